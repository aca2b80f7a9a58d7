import { expect, test } from "vitest";
import { readSpecification } from "../../../formats/ste/read.ts";
import { Bdd } from "../../../lib/bdd/bdd.ts";
import { ExpressionEvaluator } from "../../../lib/ste/expression.ts";
import { sourceOf } from "../../support/netlists.ts";

test.each([
  ["a + b", 4, (a, b) => a + b],
  ["a - b", 5, (a, b) => a - b],
  ["a * b", 6, (a, b) => a * b],
  ["{a * b}", 6, (a, b) => (a * b) & 7],
  ["(a + b) >> 1", 3, (a, b) => ((a + b) & 7) >> 1],
  ["(a + b + 0) >> 1", 3, (a, b) => (a + b) >> 1],
  ["a << b", 8, (a, b) => a << b],
  ["a / (b | 1)", 3, (a, b) => Math.floor(a / (b | 1))],
  ["a % (b | 1)", 3, (a, b) => a % (b | 1)],
  [
    "{a < b, a <= b, a > b, a >= b, a == b}",
    5,
    (a, b) => 16 * (a < b) + 8 * (a <= b) + 4 * (a > b) + 2 * (a >= b) + (a === b),
  ],
  ["a ? ~b : -b", 4, (a, b) => (a ? ~b : -b)],
  [
    "{&a, |b, !a || b[2:1] != 2'd1 && a[0]}",
    3,
    (a, b) => 4 * (a === 7) + 2 * (b > 0) + Number(!a || (b >> 1 !== 1 && a % 2 === 1)),
  ],
  ["{2{a}} ^ 6'h2a & b", 6, (a, b) => (9 * a) ^ (0x2a & b)],
])("%s, assigned to %i bits, follows Verilog for all values", (text, width, reference) => {
  const [{ variables, stages }] = readSpecification(sourceOf(`var a[3], b[3]\nassert t { expect y is ${text} }`));
  const bdd = new Bdd();
  const word = new ExpressionEvaluator(bdd).assigned(stages[0].expects[0].value, width);
  for (let both = 0; both < 64; both++) {
    const ones = new Set(variables.flatMap(({ bits }) => bits).filter((_, bit) => (both >> bit) & 1));
    const actual = word.reduce((sum, bit, index) => sum + (bdd.evaluate(bit, ones) << index), 0);
    expect(actual).toBe(reference(both & 7, both >> 3) & (2 ** width - 1));
  }
});
