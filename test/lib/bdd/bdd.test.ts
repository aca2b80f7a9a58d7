import fc from "fast-check";
import { expect, test } from "vitest";
import { Bdd, FALSE, not, TRUE } from "../../../lib/bdd/bdd.ts";
import { countOf, coverOf, sizeOf, supportOf } from "../../../lib/bdd/queries.ts";
import { equal } from "../../../lib/bdd/words.ts";
import { product, queens } from "../../support/bdd-problems.ts";
import { refusalText } from "../../support/netlists.ts";

const VARIABLES = [0, 1, 2, 3, 4];
const ROWS = [...Array(2 ** VARIABLES.length).keys()];
const onesOf = (row) => new Set(VARIABLES.filter((variable) => (row >> variable) & 1));
const tableOf = (bdd, f) => ROWS.map((row) => bdd.evaluate(f, onesOf(row)));
const withBit = (row, variable, value) => (row & ~(1 << variable)) | (value << variable);

/** Each operation on BDDs, and on truth tables. */
const OPERATIONS = [
  [(bdd, f, g) => bdd.and(f, g), (row, f, g) => f[row] && g[row]],
  [(bdd, f, g) => bdd.or(f, not(g)), (row, f, g) => f[row] || !g[row]],
  [(bdd, f, g) => bdd.xor(f, g), (row, f, g) => f[row] !== g[row]],
  [(bdd, f, g, h) => bdd.ite(f, g, h), (row, f, g, h) => (f[row] ? g[row] : h[row])],
  [(bdd, f, g, h, v) => bdd.exists(f, [v]), (row, f, g, h, v) => f[withBit(row, v, 0)] || f[withBit(row, v, 1)]],
  [(bdd, f) => bdd.forall(f, [3, 1]), (row, f) => [0, 2, 8, 10].every((bits) => f[(row & ~10) | bits])],
  [
    (bdd, f, g, h) =>
      bdd.compose(
        f,
        new Map([
          [2, g],
          [0, h],
        ]),
      ),
    (row, f, g, h) => f[withBit(withBit(row, 2, g[row]), 0, h[row])],
  ],
];
const steps = fc.array(fc.array(fc.nat(999), { minLength: 6, maxLength: 6 }), { maxLength: 60, size: "max" });

/** Applies random operations to a pool of functions, and holds each result to its truth table. */
function exercise(bdd, program, pool, between = () => {}) {
  const tables = pool.map((f) => tableOf(bdd, f));
  for (const [operation, target, variable, ...picks] of program) {
    const [symbolic, plain] = OPERATIONS[operation % OPERATIONS.length];
    const operands = (items) => [...picks.map((pick) => items[pick % pool.length]), variable % VARIABLES.length];
    const slot = VARIABLES.length + (target % 4);
    [pool[slot], tables[slot]] = [symbolic(bdd, ...operands(pool)), ROWS.map((row) => plain(row, ...operands(tables)))];
    between();
  }
  expect(pool.map((f) => tableOf(bdd, f))).toEqual(tables);
  expect(new Set(pool).size).toBe(new Set(tables.map(String)).size);
}
const poolOf = (bdd) => [...VARIABLES.map((variable) => bdd.variable(variable)), TRUE, FALSE, TRUE, FALSE];

test("every operation agrees with truth tables and stays canonical, with a collection after each", () => {
  fc.assert(
    fc.property(steps, fc.shuffledSubarray(VARIABLES), (program, order) => {
      const bdd = new Bdd({ order });
      const pool = poolOf(bdd);
      bdd.collecting(
        (keep) => pool.forEach((f) => keep(f)),
        (tidy) => exercise(bdd, program, pool, () => tidy(true)),
      );
    }),
  );
});

test("counts, supports, witnesses and covers agree with truth tables", () => {
  fc.assert(
    fc.property(steps, (program) => {
      const bdd = new Bdd();
      const pool = poolOf(bdd);
      exercise(bdd, program, pool);
      for (const f of pool.slice(VARIABLES.length)) {
        const table = tableOf(bdd, f);
        expect(countOf(bdd, f, VARIABLES.length)).toBe(BigInt(table.filter(Boolean).length));
        expect(supportOf(bdd, f)).toEqual(
          VARIABLES.filter((v) => ROWS.some((row) => table[row] !== table[row ^ (1 << v)])),
        );
        expect(bdd.evaluate(f, bdd.witness(f))).toBe(f !== FALSE);
        const cubes = coverOf(bdd, f, 200);
        const covered = (row) => cubes.some((cube) => [...cube].every(([v, value]) => onesOf(row).has(v) === value));
        expect(ROWS.map(covered)).toEqual(table);
      }
    }),
  );
});

test("a collection frees its own garbage, and nothing that its caller holds", () => {
  const bdd = new Bdd();
  const held = queens(bdd, 5);
  const before = bdd.nodeCount;
  bdd.collecting(
    () => {},
    (tidy) => {
      product(bdd, 6);
      tidy(true);
    },
  );
  expect([bdd.nodeCount, countOf(bdd, held, 25)]).toEqual([before, 10n]);
});

test("eight queens have 92 solutions, in a table that their garbage would overflow", () => {
  const bdd = new Bdd({ nodeLimit: 50_000 });
  expect(countOf(bdd, queens(bdd, 8), 64)).toBe(92n);
  expect(() => queens(new Bdd({ nodeLimit: 5000 }), 8)).toThrow("more than 5000 BDD nodes");
});

test("reordering rescues a bad order, and older functions keep their meaning", () => {
  const WIDTH = 24;
  const word = (bdd, first) => Array.from({ length: WIDTH }, (_, bit) => bdd.variable(first + bit));
  const same = (bdd) => equal(bdd, word(bdd, 0), word(bdd, WIDTH));
  expect(refusalText(() => same(new Bdd({ nodeLimit: 200_000 })))).toContain("[bdd-limit]");

  fc.assert(
    fc.property(steps, steps, (before, after) => {
      const bdd = new Bdd({ nodeLimit: 200_000 });
      const pool = poolOf(bdd);
      exercise(bdd, before, pool);
      const tables = pool.map((f) => tableOf(bdd, f));
      const f = bdd.reordering(() => same(bdd));
      expect(countOf(bdd, f, 2 * WIDTH)).toBe(2n ** BigInt(WIDTH));
      expect(sizeOf(bdd, [f])).toBeLessThan(40_000);
      expect(pool.map((g) => tableOf(bdd, g))).toEqual(tables);
      exercise(bdd, after, pool);
    }),
    { numRuns: 2 },
  );
});

test("variables can be introduced anywhere, and older functions stay as they are", () => {
  const bdd = new Bdd({ order: [0, 1] });
  const both = () => bdd.and(bdd.variable(0), bdd.variable(1));
  const before = both();
  bdd.introduce([2, 1, 3], "root");
  bdd.introduce([4], 0);
  bdd.introduce([5], "leaves");
  expect([bdd.order, both()]).toEqual([[2, 3, 0, 4, 1, 5], before]);
  expect(bdd.witness(bdd.and(before, bdd.variable(4)))).toEqual(new Set([0, 4, 1]));
});
