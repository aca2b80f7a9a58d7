// The examples of Schuster and Bryant, and of Cho and Bryant.
import { expect, test } from "vitest";
import { readFaultList } from "../../../formats/faults/read.ts";
import { readTemplate } from "../../../formats/faults/template.ts";
import { Bdd, FALSE, not } from "../../../lib/bdd/bdd.ts";
import { FaultyCircuits } from "../../../lib/fault/faulty-circuits.ts";
import { generateTests } from "../../../lib/fault/generation/generate.ts";
import { firstInputVariable, goalsOf, testFunctions } from "../../../lib/fault/generation/test-functions.ts";
import { Grader } from "../../../lib/fault/grader.ts";
import { createLaneMachine } from "../../../lib/fault/lanes/lane-machine.ts";
import { settle } from "../../../lib/fault/machine.ts";
import { FAULT_MODELS } from "../../../lib/fault/models.ts";
import { tableAccess, tableStimulus } from "../../../lib/fault/stimulus.ts";
import { Wirer } from "../../../lib/fault/wiring.ts";
import { NONE } from "../../../lib/netlist/netlist.ts";
import { inputNodes, outputNodes } from "../../../lib/netlist/ports.ts";
import { FastEngine } from "../../../lib/sim/fast/fast-engine.ts";
import { exampleNetlist, recorded } from "../../support/fault-examples.ts";
import { valueOf } from "../../support/formulas.ts";
import { circuit, sourceOf } from "../../support/netlists.ts";
import { responses, serialOutcomes } from "../../support/serial-faults.ts";

const faultsOf = (netlist, ...lines) => readFaultList(sourceOf(["moskit-faults 1", ...lines].join("\n")), netlist);
const inverter = (from, to) => `p 1 ${from} Vdd ${to} ; n 1 ${from} ${to} Gnd ;`;
const nand = (a, b, y) =>
  `s 1 ${y}_ ; p 1 ${a} Vdd ${y} ; p 1 ${b} Vdd ${y} ; n 1 ${a} ${y} ${y}_ ; n 1 ${b} ${y}_ Gnd ;`;

const RAM = circuit(`i pc ; i in ; i dataBar ; i w1 ; i w2 ; i r1 ; i r2 ;
  s 2 bus ; s 1 data ; s 1 m1 ; s 1 m2 ; s 1 c1 ; s 1 c2 ;
  d 1 data data Vdd ; n 2 dataBar data Gnd ; n 1 in data bus ; n 2 pc Vdd bus ;
  n 1 w1 bus m1 ; n 2 m1 c1 Gnd ; n 2 r1 bus c1 ; n 1 w2 bus m2 ; n 2 m2 c2 Gnd ; n 2 r2 bus c2 ;`);

test("Schuster and Bryant, figures 5 and 6: writing 0 into the two-cell RAM, with r1 or m2 stuck at 1", () => {
  const observed = ["bus", "m2", "data", "m1"].map((name) => RAM.names.find(name));
  const wiring = new Wirer({ netlist: RAM, forced: [], observed }).wire(
    faultsOf(RAM, "stuck-at-1 r1", "stuck-at-1 m2"),
  );
  const machine = createLaneMachine();
  // Lane 0 is the reference sequence.
  const circuits = new FaultyCircuits(machine, wiring, (fault, word) => (word === 0 ? 2 << fault : 0));
  const after = (values) => {
    for (const [name, value] of Object.entries(values)) circuits.set(RAM.names.find(name), value);
    settle(machine, 100);
    const letter = (node, lane) => "01X"[valueOf(...[0, 1].map((rail) => (machine.rail(node, rail, 0) >> lane) & 1))];
    return [0, 1, 2].map((lane) => observed.map((node) => letter(node, lane)).join(""));
  };
  const low = { pc: 0, in: 0, w1: 0, w2: 0, r1: 0, r2: 0, c1: 0, c2: 0, data: 0 };
  expect(after({ ...low, m1: 1, m2: 1, bus: 1, dataBar: 1 })).toEqual(["1101", "0101", "1101"]);
  expect(after({ in: 1, w2: 1 })).toEqual(["0001", "0001", "X101"]);
});

test("Schuster and Bryant: a stuck write line or precharge gives only X, which is at most a soft detection", async () => {
  const pulse = (...names) =>
    [1, 0].map((value) => `set ${names.map((name) => `${name}:${value}`).join(" ")}\nphase\n`).join("");
  const writeAndRead = (bar) =>
    `set dataBar:${bar}\nphase\n${pulse("in", "w1")}${pulse("pc")}set r1:1\nphase\nverify bus:${bar}\nset r1:0\n`;
  const stimulus = await recorded(RAM, `set pc:0 in:0 w1:0 w2:0 r1:0 r2:0\n${writeAndRead(0)}${writeAndRead(1)}`);
  const faults = faultsOf(RAM, "stuck-at-0 w1", "stuck-at-1 pc", "stuck-at-0 m1");
  const statuses = (options) =>
    new Grader(stimulus).grade(stimulus, faults, options).outcomes.map(({ status }) => status);
  expect(statuses({})).toEqual(["soft", "soft", "detected"]);
  expect(statuses({ initialised: [RAM.names.find("m1")] })[0]).toBe("detected");
});

/** The test functions of some faults, and the set that is generated from them. */
function experimentOn(netlist, templateText, lines, initialisedNames = []) {
  const { ports, template } = readTemplate(sourceOf(templateText), netlist);
  const [access, faults] = [tableAccess(netlist, ports), faultsOf(netlist, ...lines)];
  const initialised = initialisedNames.map((name) => netlist.names.find(name));
  const experiment = { ports, template, initialised };
  const bdd = new Bdd();
  const functions = testFunctions(bdd, new Wirer(access).wire(faults), experiment);
  const { rows, verdicts } = generateTests(access, ports, faults, {
    templates: [template],
    initialised,
    randomRows: 0,
  });
  const stimulus = tableStimulus(access, ports, rows);
  return {
    goals: functions.map((f) => goalsOf(bdd, f, experiment)),
    /** "-01" is not a2 and a3. */
    cube: (bits) =>
      [...bits].reduce((all, bit, at) => {
        const variable = bdd.variable(firstInputVariable(experiment) + at);
        return bit === "-" ? all : bdd.and(all, bit === "1" ? variable : not(variable));
      }, not(FALSE)),
    rows: rows.inputs.join("").match(new RegExp(`.{${ports.inputs.length}}`, "g")),
    outputs: (fault) => [...responses(stimulus, faults[fault])].map(([, , value]) => "01X"[value]).join(""),
    verdicts,
  };
}

test("Cho and Bryant, figure 4: three faults of a NAND gate have the test set {11, 10}", () => {
  const netlist = circuit(`i in1 ; i in2 ; s 1 out ; ${nand("in1", "in2", "out")}`);
  const faults = ["stuck-at-0 in1 into out", "stuck-at-1 in2 into out", "stuck-at-1 out"];
  const { goals, cube, rows } = experimentOn(netlist, "# inputs: in1 in2\n# outputs: out\n??", faults);
  expect(goals).toEqual([[cube("11")], [cube("10")], [cube("11")]]);
  expect(rows.sort()).toEqual(["10", "11"]);
});

test("Cho and Bryant, figure 7: a stuck feedback input needs the three cycles 0, 1, 1", () => {
  // The gate's output is taken into a master and a slave, which the clock's pulse moves on.
  const netlist = circuit(`i in ; i clk ; s 1 out ; s 1 master ; s 1 a ; s 1 slave ; s 1 state ;
    ${nand("in", "state", "out")} p 1 clk out master ; ${inverter("master", "a")} n 1 clk a slave ; ${inverter("slave", "state")}`);
  const withRows = (count) =>
    experimentOn(netlist, `# inputs: in\n# outputs: out\n# clock: clk\n${"?\n".repeat(count)}`, [
      "stuck-at-1 state into out",
    ]);
  for (const count of [1, 2]) expect(withRows(count)).toMatchObject({ goals: [[FALSE]], verdicts: ["no-test"] });
  const { goals, cube, rows, outputs } = withRows(3);
  expect(goals).toEqual([[cube("011")]]);
  expect([rows.join(""), outputs(), outputs(0)]).toEqual(["011", "101", "100"]);
});

test("Cho and Bryant, figure 8: a stuck clock is detected by {11, 01}, but only with an initialisation variable", () => {
  const netlist = circuit(
    `i in1 ; i in2 ; i phi ; s 1 p ; s 1 y ; s 1 out ; n 1 phi in1 p ; ${nand("p", "in2", "y")} ${inverter("y", "out")}`,
  );
  const given = (names) =>
    experimentOn(netlist, "# inputs: in1 in2 phi\n# outputs: out\n??1", ["stuck-at-0 phi"], names);
  expect(given([])).toMatchObject({ goals: [[FALSE]], verdicts: ["no-test"] });
  const { goals, cube, rows, verdicts } = given(["p"]);
  expect(goals).toEqual([[cube("11"), cube("01")]]);
  expect([rows.sort(), verdicts]).toEqual([["011", "111"], ["detected"]]);
});

test("Cho and Bryant, table 1: twelve patterns cover a 74181 of 240 transistors, which computes what its data sheet says", () => {
  const netlist = exampleNetlist("alu");
  const ports = { inputs: inputNodes(netlist), outputs: outputNodes(netlist), clock: NONE };
  const access = tableAccess(netlist, ports);
  const faults = FAULT_MODELS.get("stuck-at")(access.netlist, ports.outputs);
  const { rows } = generateTests(access, ports, faults);
  expect([netlist.transistors.count, rows.count]).toEqual([240, 12]);
  const outcomes = serialOutcomes(tableStimulus(access, ports, rows), faults);
  expect(outcomes.filter(({ status }) => status !== "detected")).toEqual([]);

  // prettier-ignore
  const logic = (a, b) => [~a, ~(a | b), ~a & b, 0, ~(a & b), ~b, a ^ b, a & ~b, ~a | b, ~(a ^ b), b, a & b, 15, a | ~b, a | b, a];
  // prettier-ignore
  const sums = (a, b, n = ~b & 15) => [
    a, a | b, a | n, 15, a + (a & n), (a | b) + (a & n), a + n, (a & n) + 15,
    a + (a & b), a + b, (a | n) + (a & b), (a & b) + 15, a + a, (a | b) + a, (a | n) + a, a + 15,
  ];
  const count = 2 ** 14;
  const inputs = new Uint8Array(14 * count).map((_, at) => (Math.floor(at / 14) >> (at % 14)) & 1);
  const table = tableStimulus(access, ports, { count, inputs, expected: new Uint8Array(8 * count) });
  const words = new Uint8Array(count);
  for (const [row, node, value] of responses(table, {}, { Engine: FastEngine }))
    words[row] |= value << ports.outputs.indexOf(node);
  const wrong = [...words.keys()].filter((row) => {
    const [a, b, s, m, cn] = [row & 15, (row >> 4) & 15, (row >> 8) & 15, (row >> 12) & 1, row >> 13];
    const sum = sums(a, b)[s] + 1 - cn;
    const f = (m ? logic(a, b)[s] : sum) & 15;
    return (words[row] & 0xcf) !== (f | (Number(sum < 16) << 6) | (Number(f === 15) << 7));
  });
  expect(wrong).toEqual([]);
});
