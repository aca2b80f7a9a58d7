import fc from "fast-check";
import { expect, test } from "vitest";
import { readVectors } from "../../../formats/vectors/read.ts";
import { applyProgram, BITS } from "../../../lib/analysis/program.ts";
import { AutomaticRunner } from "../../../lib/sim/automatic-runner.ts";
import { batchRunnerFor } from "../../../lib/sim/batch/batch-runner.ts";
import { compileLanes } from "../../../lib/sim/batch/lanes.ts";
import { PlainEngine } from "../../../lib/sim/plain-engine.ts";
import { ScalarRunner, wrongRows } from "../../../lib/sim/vectors.ts";
import { corpusSim, corpusSource } from "../../support/corpus-netlists.ts";
import { inverter, layeredText } from "../../support/layered-networks.ts";
import { circuit } from "../../support/netlists.ts";
import { testWith } from "../../support/outside.ts";
import { tally } from "../../support/pass-networks.ts";
import { networkText } from "../../support/random-networks.ts";

function portsOf(netlist, inputs, outputs) {
  const nodes = (names) => names.split(" ").map((name) => netlist.names.find(name));
  return { inputs: nodes(inputs), outputs: nodes(outputs), clock: -1 };
}

const rowsOf = (ports, values) => ({ count: values.length / ports.inputs.length, inputs: Uint8Array.from(values) });
const scalar = (netlist, ports, rows) => new ScalarRunner(netlist, ports, new PlainEngine(netlist)).run(rows);
const randomValues = (length, values) =>
  fc.sample(fc.array(fc.constantFrom(...values), { minLength: length, maxLength: length }), 1)[0];

const MUX = `i a ; i b ; i s ; ${inverter("s", "t")} s 1 y ; n 1 s a y ; p 1 t a y ; n 1 t b y ; p 1 s b y ;`;

test.each([
  ["random networks", networkText({ transistors: 6 })],
  ["random layers of gates and switches", layeredText],
])("wherever it is offered for %s, the batch runner gives the scalar runner's rows", (_, texts) => {
  const offered = { ternary: 0, binary: 0, never: 0 };
  const [ternary, binary] = [randomValues(3 * 150, [0, 1, 2]), randomValues(3 * 150, [0, 1])];
  fc.assert(
    fc.property(texts, fc.constantFrom("i0 i1 i2", "i0 i1", "i0 i1 s3"), (text, inputs) => {
      const netlist = circuit(text);
      const ports = portsOf(netlist, inputs, "s0");
      const batch = batchRunnerFor(netlist, ports);
      offered[!batch ? "never" : batch.takesUnknowns ? "ternary" : "binary"]++;
      if (!batch) return;
      const rows = rowsOf(ports, batch.takesUnknowns ? ternary : binary);
      expect(batch.run(rows)).toEqual(scalar(netlist, ports, rows));
    }),
    { numRuns: 3 * fc.readConfigureGlobal().numRuns },
  );
  expect(Math.min(...Object.values(offered))).toBeGreaterThan(0);
});

test("a Tally network runs in batch, and counts", () => {
  const netlist = circuit(tally(6));
  const ports = portsOf(netlist, "x0 x1 x2 x3 x4 x5", "t6_0 t6_1 t6_2 t6_3 t6_4 t6_5 t6_6");
  const table = Array.from({ length: 64 }, (_, row) => ports.inputs.map((_, bit) => (row >> bit) & 1));
  const counts = table.map((bits) => ports.outputs.map((_, count) => Number(bits.filter(Boolean).length === count)));
  expect([...batchRunnerFor(netlist, ports).run(rowsOf(ports, table.flat())).outputs]).toEqual(counts.flat());
});

test.each([
  ["a dynamic latch", "s 1 y ; n 1 a b y ;"],
  [
    "a static latch",
    "s 1 y ; s 1 z ; d 1 y y Vdd ; d 1 z z Vdd ; n 2 a y Gnd ; n 2 z y Gnd ; n 2 b z Gnd ; n 2 y z Gnd ;",
  ],
  [
    "an oscillator that no output sees",
    `${inverter("b", "y")} s 1 o ; s 1 m ; d 1 o o Vdd ; n 2 a o m ; n 2 o m Gnd ;`,
  ],
])("%s is left to the scalar runner", (_, text) => {
  const netlist = circuit(`i a ; i b ; ${text}`);
  expect(batchRunnerFor(netlist, portsOf(netlist, "a b", "y"))).toBeUndefined();
});

test("when an X makes stored charge matter, the scalar runner takes over with the charge that earlier rows left", () => {
  const netlist = circuit(MUX);
  const ports = portsOf(netlist, "a b s", "y");
  const blocks = [
    [...randomValues(3 * 600, [0, 1]), 1, 1, 0],
    [1, 1, 2, 0, 0, 2],
  ].map((values) => rowsOf(ports, values));
  const runner = new AutomaticRunner(netlist, ports, () => blocks);
  runner.run(blocks[0]);
  expect(runner.isBatch).toBe(true);
  expect([...runner.run(blocks[1]).outputs]).toEqual([1, 2]);

  const piped = new AutomaticRunner(netlist, ports);
  piped.run(blocks[0]);
  expect([...piped.run(blocks[1]).outputs]).toEqual([1, 2]);
});

test("compiled lanes compute what the interpreter does, across function boundaries", () => {
  const [inputCount, length] = [12, 1000];
  const picks = fc.sample(fc.nat(), 3 * length);
  // Each operation reads an input too, or most would soon be constant.
  const program = {
    inputCount,
    isAnd: Uint8Array.from({ length }, (_, at) => picks[at] & 1),
    left: Int32Array.from({ length }, (_, at) => picks[length + at] % (inputCount + at)),
    right: Int32Array.from({ length }, (_, at) => 4 + (picks[2 * length + at] % (inputCount - 4))),
    results: Int32Array.from({ length: 1500 }, (_, at) => ((7 * at) % 500) * 2),
  };
  const machine = compileLanes(program);
  machine.inputs.set(fc.sample(fc.noBias(fc.nat(255)), 16 * (inputCount - 4)), 16 * 4);
  machine.run();
  for (let byte = 0; byte < 16; byte++) {
    const expected = applyProgram(program, BITS, (register) => machine.inputs[16 * register + byte]);
    expect(program.results.map((_, result) => machine.results[16 * result + byte])).toEqual(expected);
  }
});

testWith("corpus")("the ISCAS circuits run in batch, Xs included, and give Icarus's outputs", () => {
  for (const name of ["c432", "c880", "c6288"]) {
    const netlist = corpusSim(`netlists/iscas/${name}.sim`);
    const { ports, rows } = readVectors(corpusSource(`netlists/iscas/${name}.vec`), netlist);
    const batch = batchRunnerFor(netlist, ports);
    expect([batch.takesUnknowns, wrongRows(rows, batch.run(rows).outputs)]).toEqual([true, []]);
    const uncertain = rowsOf(ports, randomValues(20 * ports.inputs.length, [0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 2]));
    expect(batch.run(uncertain)).toEqual(scalar(netlist, ports, uncertain));
  }
});
