import fc from "fast-check";
import { expect, test } from "vitest";
import { decimal, rounded } from "../../formats/numbers.ts";

test("a measurement is written as its rounded value", () => {
  const value = fc.oneof(
    fc.double(),
    fc.integer().map((digits) => digits * 0.001),
    fc.nat(9999).map((digits) => digits * 1e-5),
  );
  fc.assert(fc.property(value, (value) => void expect(decimal(value)).toBe(String(rounded(value)))));
});
