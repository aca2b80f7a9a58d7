import fc from "fast-check";
import { expect, test } from "vitest";
import { PlainEngine } from "../../../lib/sim/plain-engine.ts";
import { bruteForceStep } from "../../support/brute-force.ts";
import { circuit } from "../../support/netlists.ts";
import { networkInState, ternary } from "../../support/random-networks.ts";

test("every step equals brute-force enumeration of the X transistors, while nodes are being set", () => {
  const settings = fc.array(fc.tuple(fc.integer({ min: 2, max: 8 }), ternary), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(networkInState(), settings, ({ text, values }, changes) => {
      const netlist = circuit(text);
      const engine = new PlainEngine(netlist);
      values.forEach((value, node) => engine.set(node, value));
      let expected = values;
      for (const [node, value] of changes) {
        engine.step();
        expected = bruteForceStep(netlist, expected);
        expect(expected.map((_, node) => engine.value(node))).toEqual(expected);
        engine.set(node, (expected[node] = value));
      }
    }),
  );
});

test("a forced node drives its neighbours, and keeps its charge only until the circuit takes it back", () => {
  const netlist = circuit("s 1 a ; s 1 b ; d 1 a a Vdd ; n 2 Vdd a b ;");
  const [a, b] = ["a", "b"].map((name) => netlist.names.find(name));
  const engine = new PlainEngine(netlist);
  engine.force(a, 0);
  engine.settle(10);
  expect(engine.value(b)).toBe(0);
  engine.release(a);
  engine.settle(10);
  expect(engine.value(b)).toBe(1);
});
