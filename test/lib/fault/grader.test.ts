import fc from "fast-check";
import { expect, test } from "vitest";
import { readTableStimulus } from "../../../formats/faults/table.ts";
import { Grader } from "../../../lib/fault/grader.ts";
import { LANE_SETS } from "../../../lib/fault/machine.ts";
import { FAULT_MODELS } from "../../../lib/fault/models.ts";
import { PlainMachine } from "../../../lib/fault/plain-machine.ts";
import { FastEngine } from "../../../lib/sim/fast/fast-engine.ts";
import { corpusSim, corpusSource } from "../../support/corpus-netlists.ts";
import { circuit, sourceOf } from "../../support/netlists.ts";
import { testWith } from "../../support/outside.ts";
import { dice, faultsOfEveryKind } from "../../support/random-faults.ts";
import { networkText } from "../../support/random-networks.ts";
import { serialOutcomes } from "../../support/serial-faults.ts";

const PATTERNS = 14;

/** Mostly binary inputs, with a storage node now and then set, forced or released, and a rare power-up. */
function randomStimulus(netlist, { below, pick }) {
  const named = (prefix) => [...netlist.nodes.flags.keys()].filter((node) => netlist.names.of(node)[0] === prefix);
  const [inputs, storage] = [named("i"), named("s")];
  const [meddled, observed] = [pick(storage), [pick(storage), pick([...storage, inputs[0]])]];
  const value = () => pick([0, 1, 0, 1, 0, 1, 2]);
  const patterns = Array.from({ length: PATTERNS }, () => [
    ...(below(30) === 0 ? [["reset"]] : []),
    ...inputs.map((node) => ["set", node, value()]),
    ...(below(3) === 0 ? [[pick(["set", "force", "release"]), meddled, value()]] : []),
    ["settle"],
    ...observed.map((node) => ["observe", node, 2]),
  ]);
  const apply = (pattern, bench) => patterns[pattern].forEach(([action, ...rest]) => bench[action](...rest));
  return { netlist, forced: [meddled], observed, patternCount: PATTERNS, apply };
}

function agreesWithSerial(sizes, check, runs = 1) {
  const statuses = new Set();
  const property = fc.property(networkText(sizes), fc.nat(), (text, seed) => {
    const random = dice(seed);
    const stimulus = randomStimulus(circuit(text), random);
    const faults = faultsOfEveryKind(stimulus, random, { patterns: PATTERNS });
    const { machine, ...options } = check(stimulus, random);
    const { outcomes } = new Grader(stimulus, machine).grade(stimulus, faults, options);
    const wanted = serialOutcomes(stimulus, faults, options);
    const described = (list) => list.map((outcome, at) => JSON.stringify([faults[at], outcome]));
    expect(described(outcomes)).toEqual(described(wanted));
    for (const { status } of outcomes) statuses.add(status);
  });
  fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns * runs) });
  expect(statuses.size).toBe(4);
}

test("every kind of fault gets the verdict and the pattern of serial simulation of its edited netlist", () => {
  agreesWithSerial({ storage: 5, transistors: 10 }, (_, { below }) => ({ softLimit: 1 + below(2) }));
});

test("so it does in subnetworks large enough to share one analysis among their faults", () => {
  agreesWithSerial({ inputs: 5, storage: 9, transistors: 30 }, () => ({}), 1 / 8);
});

test("so it does without WebAssembly", () => {
  agreesWithSerial({}, () => ({ machine: new PlainMachine(LANE_SETS) }), 1 / 8);
});

test("with initialised nodes, a fault is detected exactly if it is from each of their first values", () => {
  const initialised = ({ netlist }) => ["s0", "s1"].map((name) => netlist.names.find(name));
  agreesWithSerial({}, (stimulus) => ({ initialised: initialised(stimulus) }), 1 / 4);
});

test("a short that closes a ring gives X while it oscillates, and a value again when it stops", () => {
  const netlist = circuit(`i enable ; s 1 a ; s 1 b ; s 1 c ; s 1 back ; s 1 m ;
    d 1 a a Vdd ; n 2 enable a m ; n 2 back m Gnd ; d 1 b b Vdd ; n 2 a b Gnd ; d 1 c c Vdd ; n 2 b c Gnd ; d 1 back back Vdd ;`);
  const ring = { defects: [{ kind: "short", node: netlist.names.find("c"), other: netlist.names.find("back") }] };
  const grade = (rows) => {
    const stimulus = readTableStimulus(sourceOf(`# inputs: enable\n# outputs: b\n${rows}`), netlist);
    return new Grader(stimulus).grade(stimulus, [ring]).outcomes[0].status;
  };
  expect([grade("0\n1\n0\n1"), grade("0\n1 X\n0")]).toEqual(["potential", "undetected"]);
});

testWith("corpus")("real circuits agree too, with flip-flops and with many groups of faults", () => {
  for (const name of ["s27", "c432"]) {
    const table = readTableStimulus(
      corpusSource(`netlists/iscas/${name}.vec`),
      corpusSim(`netlists/iscas/${name}.sim`),
    );
    const stimulus = { ...table, patternCount: 60 };
    const faults = faultsOfEveryKind(stimulus, dice(1), { patterns: 60, each: 30 });
    const { outcomes, mismatch } = new Grader(stimulus).grade(stimulus, faults);
    const sampled = (list) => list.filter((_, at) => at % 7 === 0 || at >= faults.length - 180);
    expect(mismatch).toBeUndefined();
    expect(sampled(outcomes)).toEqual(serialOutcomes(stimulus, sampled(faults), { Engine: FastEngine }));
  }
});

test("the default model has each subnetwork's inputs and outputs, and no inner node", () => {
  const netlist = circuit(
    "i a ; i b ; s 1 m ; s 1 y ; s 1 z ; p 1 a Vdd y ; p 1 b Vdd y ; n 1 a y m ; n 1 b m Gnd ; p 1 y Vdd z ; n 1 y z Gnd ;",
  );
  const { names } = netlist;
  const sites = FAULT_MODELS.get("stuck-at")(netlist, [names.find("z")])
    .filter(({ defects }) => defects[0].value === 0)
    .map(({ defects: [{ node, into }] }) => names.of(node) + (into ? `>${names.of(into)}` : ""));
  expect(sites).toEqual(["a", "b", "a>y", "b>y", "y", "y>z", "z"]);
});
