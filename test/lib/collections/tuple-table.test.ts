import fc from "fast-check";
import { expect, test } from "vitest";
import { TupleTable } from "../../../lib/collections/tuple-table.ts";

test("tuples are numbered as a map of their texts numbers them, and -0 is 0", () => {
  const real = fc.constantFrom(0, -0, 1, -1, 0.5, 2 ** 32, 2 ** 33, 1e-9);
  fc.assert(
    fc.property(fc.array(fc.tuple(real, real, real), { maxLength: 300, size: "max" }), (tuples) => {
      const table = new TupleTable(3);
      const texts = [...new Set(tuples.map(String))];
      const numbers = tuples.map((tuple) => {
        table.key.set(tuple);
        return table.intern();
      });
      expect(numbers).toEqual(tuples.map((tuple) => texts.indexOf(String(tuple))));
    }),
    { numRuns: 30 },
  );
});
