import fc from "fast-check";
import { expect, test } from "vitest";
import { bruteForceStep } from "../../support/brute-force.ts";
import { circuit } from "../../support/netlists.ts";
import { NAND, proofOf } from "../../support/proofs.ts";
import { networkText } from "../../support/random-networks.ts";

test.each([
  ["proved", "given {a, b} is v\n expect y is v != 3", undefined],
  ["failed", "given {a, b} is v\n expect y is v < 2", { v: "10" }],
  ["unknown", "given a is v[0]\n expect y is 1", { v: "01" }],
  ["vacuous", "given {a, b} is v\n given y is 1\n expect y is 1", { v: "11" }],
  ["vacuous", "given a is v[0]\n given a is v[1]\n expect a is v[0]", { v: "01" }],
  ["proved", "given a is v[0]\n expect y is 1 when !v[0]", undefined],
  ["unknown", "timing step\n given a is 0\n expect y is 1", {}],
  ["proved", "timing step\n given a is 0\n expect y is 1 at 1", undefined],
])("a NAND gate gives %s for: %s", (verdict, body, counterexample) => {
  const result = proofOf(NAND, `var v[2]\nassert t { ${body} }`);
  expect([result.verdict, result.counterexample]).toEqual([verdict, counterexample]);
});

test("a ring oscillator goes to X", () => {
  const ring = "i go ; s 1 y ; s 1 m ; d 1 y y Vdd ; n 2 go y m ; n 2 y m Gnd ;";
  expect(proofOf(ring, "assert t { given go is 0\n given go is 1 at 1\n expect y is 1 at 1 }").verdict).toBe("unknown");
});

test("the verdict equals exhaustive ternary simulation, on random networks", () => {
  const VALUES = {
    0: () => 0,
    1: () => 1,
    "v[0]": (v) => v & 1,
    "v[1]": (v) => v >> 1,
    "^v": (v) => (v ^ (v >> 1)) & 1,
  };
  const value = fc.constantFrom(...Object.keys(VALUES));
  const row = fc.array(fc.option(value, { freq: 8 }), { minLength: 3, maxLength: 3 });
  const seen = new Set();
  fc.assert(
    fc.property(networkText(), fc.array(row, { minLength: 1, maxLength: 4 }), value, (text, rows, wanted) => {
      const netlist = circuit(text);
      const outcomes = [0, 1, 2, 3].map((v) => {
        let state = [1, 0, 2, 2, 2, 2, 2, 2, 2];
        for (const inputs of rows) {
          inputs.forEach((input, index) => (state[2 + index] = input === null ? 2 : VALUES[input](v)));
          state = bruteForceStep(netlist, state);
        }
        const actual = state[netlist.names.find("s0")];
        return actual === 2 ? "unknown" : actual === VALUES[wanted](v) ? "proved" : "failed";
      });
      const givens = rows.flatMap((inputs, time) =>
        inputs.map((input, index) => (input === null ? "" : `given i${index} is ${input} at ${time}\n`)),
      );
      const { verdict, counterexample } = proofOf(
        text,
        `var v[2]\ntiming step\nassert t {\n${givens.join("")} expect s0 is ${wanted} at ${rows.length} }`,
      );
      expect(verdict).toBe(["failed", "unknown", "proved"].find((worst) => outcomes.includes(worst)));
      if (counterexample) expect(outcomes[parseInt(counterexample.v ?? "0", 2)]).toBe(verdict);
      seen.add(verdict);
    }),
  );
  expect(seen.size).toBe(3);
});
