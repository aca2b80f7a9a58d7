import fc from "fast-check";
import { expect, test } from "vitest";
import { generateTests } from "../../../lib/fault/generation/generate.ts";
import { FAULT_MODELS } from "../../../lib/fault/models.ts";
import { tableAccess, tableStimulus } from "../../../lib/fault/stimulus.ts";
import { NONE } from "../../../lib/netlist/netlist.ts";
import { FastEngine } from "../../../lib/sim/fast/fast-engine.ts";
import { PlainEngine } from "../../../lib/sim/plain-engine.ts";
import { ScalarRunner } from "../../../lib/sim/vectors.ts";
import { readVectors } from "../../../formats/vectors/read.ts";
import { corpusSim, corpusSource } from "../../support/corpus-netlists.ts";
import { circuit } from "../../support/netlists.ts";
import { testWith } from "../../support/outside.ts";
import { dice, faultsOfEveryKind } from "../../support/random-faults.ts";
import { networkText } from "../../support/random-networks.ts";
import { serialOutcomes } from "../../support/serial-faults.ts";

const rowsOf = (ports, bits) => {
  const count = bits.length / ports.inputs.length;
  return { count, inputs: Uint8Array.from(bits), expected: new Uint8Array(count * ports.outputs.length).fill(2) };
};

/** The outputs are those of `sim`, and the faults said to be detected are those that serial simulation detects. */
function expectConfirmed(access, ports, faults, { rows, verdicts }, options = {}) {
  const { netlist } = access;
  const simulated = new ScalarRunner(netlist, ports, new PlainEngine(netlist)).run(rows);
  expect(simulated).toEqual({ outputs: rows.expected, oscillations: [] });
  const outcomes = serialOutcomes(tableStimulus(access, ports, rows), faults, options);
  expect(verdicts.map((verdict) => verdict === "detected")).toEqual(
    outcomes.map(({ status }) => status === "detected"),
  );
}

function forRandomCircuits(check) {
  const verdicts = new Set();
  const property = fc.property(
    networkText({ storage: 4, transistors: 9 }),
    fc.nat(),
    fc.boolean(),
    (text, seed, clocked) => {
      const netlist = circuit(text);
      const [i0, i1, i2, s0, s1] = ["i0", "i1", "i2", "s0", "s1"].map((name) => netlist.names.find(name));
      const ports = { inputs: clocked ? [i0, i1] : [i0, i1, i2], outputs: [s0, s1], clock: clocked ? i2 : NONE };
      const access = tableAccess(netlist, ports);
      const random = dice(seed);
      for (const verdict of check(access, ports, faultsOfEveryKind(access, random, { each: 3 }), random))
        verdicts.add(verdict);
    },
  );
  fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 5) });
  return verdicts;
}

test("tests are confirmed by serial simulation, and proofs by trying every short test and long random ones", () => {
  const verdicts = forRandomCircuits((access, ports, faults, { below }) => {
    const generated = generateTests(access, ports, faults, { mostRows: 2, randomRows: 4 * below(3) });
    expectConfirmed(access, ports, faults, generated);
    const detects = (bits, ...kinds) => {
      const claimed = faults.filter((_, at) => kinds.includes(generated.verdicts[at]));
      const outcomes = serialOutcomes(tableStimulus(access, ports, rowsOf(ports, bits)), claimed);
      return claimed.filter((_, at) => outcomes[at].status === "detected");
    };
    const width = 2 * ports.inputs.length;
    for (let bits = 0; bits < 2 ** width; bits++)
      expect(
        detects(
          Array.from({ length: width }, (_, at) => (bits >> at) & 1),
          "no-test",
        ),
      ).toEqual([]);
    expect(
      detects(
        Array.from({ length: 30 * width }, () => below(2)),
        "undetectable",
      ),
    ).toEqual([]);
    return generated.verdicts;
  });
  expect([...verdicts]).toEqual(expect.arrayContaining(["detected", "undetectable", "no-test"]));
});

test("tests made with initialisation variables detect their faults from every first state", () => {
  forRandomCircuits((access, ports, faults) => {
    const initialised = [ports.outputs[0], access.netlist.names.find("s2")];
    const generated = generateTests(access, ports, faults, { mostRows: 2, randomRows: 0, initialised });
    expectConfirmed(access, ports, faults, generated, { initialised });
    return [];
  });
});

function corpusCase(name, model) {
  const netlist = corpusSim(`netlists/iscas/${name}.sim`);
  const { ports } = readVectors(corpusSource(`netlists/iscas/${name}.vec`), netlist);
  const access = tableAccess(netlist, ports);
  return [access, ports, FAULT_MODELS.get(model)(access.netlist, ports.outputs)];
}

testWith("corpus")("real circuits are settled fault by fault: with flip-flops, and with open transistors", () => {
  for (const [name, model, left] of [
    ["s27", "stuck-at", ["no-test"]],
    ["c17", "stuck-open", []],
    ["c17", "stuck-closed", ["undetectable"]],
  ]) {
    const problem = corpusCase(name, model);
    const generated = generateTests(...problem, { randomRows: 0 });
    expectConfirmed(...problem, generated, { Engine: FastEngine });
    expect([...new Set(generated.verdicts)].filter((verdict) => verdict !== "detected")).toEqual(left);
  }
});

testWith("corpus")("what does not fit the limit is given up, not called undetectable, and random rows stand in", () => {
  const problem = corpusCase("c432", "node");
  const generated = generateTests(...problem, { nodeLimit: 500, randomRows: 16 });
  expectConfirmed(...problem, generated, { Engine: FastEngine });
  expect(new Set(generated.verdicts)).toEqual(new Set(["detected", "aborted"]));
});
