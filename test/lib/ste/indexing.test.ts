import fc from "fast-check";
import { expect, test } from "vitest";
import { refusalText } from "../../support/netlists.ts";
import { inverter, LATCH, proofOf, proofText } from "../../support/proofs.ts";
import { networkText } from "../../support/random-networks.ts";

const AND3 = `i i0 ; i i1 ; i i2 ; s 1 m0 ; s 1 m1 ; s 1 n ; s 1 y ; d 1 n n Vdd ;
  n 2 i0 n m0 ; n 2 i1 m0 m1 ; n 2 i2 m1 Gnd ; ${inverter("n", "y")}`;
const HEAD = "var x[2]\nvar a, b, c\nassert t {\ngiven {i0, i1, i2} is {a, b, c}\n";
/** Melham and Jones, section 4.1. */
const RELATION = "relate !a when x == 0\nrelate !b when x == 1\nrelate !c when x == 2\n";
const ALL_ONES = "relate a && b && c when x == 3\n";
const and3 = (body) => `${HEAD}${body} }`;

test("the AND gate of Melham and Jones is proved with two variables", () => {
  expect(proofText(AND3, and3(`index a, b, c\n${RELATION}${ALL_ONES}expect y is a & b & c`))).toBe(`t: proved
  checked: the relation covers all values that the assumptions allow
  run: with 2 index bits for 3 bits
  inferred: the assertion as written`);
});

test("a relation must cover all that the assumptions allow", () => {
  const body = `index a, b, c\n${RELATION}relate x != 3\nexpect y is 0\n`;
  expect(refusalText(() => proofOf(AND3, and3(body)))).toContain("no index stands for a = 1, b = 1, c = 1");
  expect(proofOf(AND3, and3(`${body}assume !(a && b && c)`)).verdict).toBe("proved");
});

test.each([`${RELATION}${ALL_ONES}`, ""])("%#: a failure is told in the user's variables", (relation) => {
  const result = proofOf(AND3, and3(`index a, b, c\n${relation}expect y is a & b`));
  expect([result.verdict, result.counterexample]).toEqual(["failed", { a: "1", b: "1", c: "0" }]);
});

test("too coarse a relation gives no false failure", () => {
  const result = proofOf(AND3, and3(`index a, b, c\n${RELATION}expect y is a & b & c`));
  expect([result.verdict, result.reason]).toEqual(["unknown", expect.stringContaining("leaves too much X")]);
});

test.each([
  ["index a, b, c\nexpect y is a & b & c", "proved"],
  ["index a, b\nexpect y is {a, b, c} == 7", "proved"],
  ["index a, b, c\nassume !b\nexpect y is 0", "proved"],
  ["index a, b, c\ngiven i0 is b\nexpect y is a & b & c", "vacuous"],
  ["index a, b, c\nexpect y is 1 when a && b && !(a && c) && c", "vacuous"],
  ["index a, b, c\nstate on { given {i0, i1, i2} is {a, b, c}\nexpect y is a & b & c\nnext on }", "proved"],
])("automatically, %s is %s", (body, verdict) => {
  expect(proofOf(AND3, and3(body)).verdict).toBe(verdict);
});

test("an indexed value outlasts a repeat", () => {
  const body = "var x\nassert t { index x\ngiven {clk, d} is {1'b1, x}\nrepeat { given clk is 0\nexpect q is !x } }";
  expect(proofOf(LATCH, body).verdict).toBe("proved");
});

test.each([
  ["index x\nexpect y is 0", "no claim or assumption mentions x"],
  ["index x[0]\nexpect y is x", "takes whole variables"],
  ["relate a\nexpect y is 0", 'needs an "index"'],
  ["{ index a } when b\nexpect y is 0", 'cannot stand under "when"'],
  ["index a\nexpect exists w { y is w & a }", 'an expected "exists" cannot mention'],
  ["index a\nexpect y is b / a", "divides by zero when a = 0"],
])("%s is refused", (body, message) => {
  expect(refusalText(() => proofOf(AND3, and3(body)))).toContain(message);
});

const formulaOver = (leaves) =>
  fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 3, depthSize: "medium" },
      fc.constantFrom(...leaves),
      tie("formula").map((f) => `!(${f})`),
      fc.tuple(tie("formula"), fc.constantFrom("&", "|", "^"), tie("formula")).map((parts) => `(${parts.join(" ")})`),
      fc.tuple(tie("formula"), tie("formula"), tie("formula")).map(([f, g, h]) => `(${f} ? ${g} : ${h})`),
    ),
  })).formula;

const NAMES = ["a", "b", "c"];
const ASSIGNMENTS = [...Array(8).keys()].map((bits) => NAMES.map((_, at) => (bits >> at) & 1));
/** These formulas mean the same in JavaScript. */
const valueOf = (formula, values) => Number(new Function(...NAMES, `return ${formula}`)(...values));

/** A sum of the prime products of a formula, in NOR gates: it gives 0 or 1 whenever X on its inputs allows. */
function circuitOf(formula) {
  const cubes = [...Array(27).keys()].map((code) => NAMES.map((_, at) => Math.floor(code / 3 ** at) % 3));
  const within = (cube) => ASSIGNMENTS.filter((values) => cube.every((bit, at) => bit === 2 || bit === values[at]));
  const products = cubes.filter((cube) => within(cube).every((values) => valueOf(formula, values)));
  const nor = (y, gates) => `s 1 ${y} ; d 1 ${y} ${y} Vdd ; ${gates.map((gate) => `n 2 ${gate} ${y} Gnd ;`).join(" ")}`;
  const literals = (cube) => cube.flatMap((bit, at) => (bit === 2 ? [] : [`${bit ? "n" : "i"}${at}`]));
  return [
    ...NAMES.map((_, at) => `i i${at} ; ${nor(`n${at}`, [`i${at}`])}`),
    ...products.map((cube, at) => nor(`p${at}`, literals(cube))),
    nor(
      "none",
      products.map((_, at) => `p${at}`),
    ),
    nor("s0", ["none"]),
  ].join(" ");
}

const formula = formulaOver(NAMES);
const targets = fc.subarray(NAMES, { minLength: 1 });

test("a derived relation proves exactly the formulas that a circuit without hazards computes", () => {
  fc.assert(
    fc.property(formula, fc.option(formula), fc.option(formula), targets, (wanted, other, assumed, indexed) => {
      const counted = ASSIGNMENTS.filter((values) => valueOf(assumed ?? "1", values));
      const holds = counted.every((values) => valueOf(wanted, values) === valueOf(other ?? wanted, values));
      for (const [built, isRight] of [
        [wanted, true],
        [other ?? wanted, holds],
      ]) {
        const body = `index ${indexed.join(", ")}\nassume ${assumed ?? 1}\nexpect s0 is ${wanted}`;
        const { verdict } = proofOf(circuitOf(built), and3(body));
        if (counted.length === 0) expect(verdict).toBe("vacuous");
        else expect(verdict === "proved").toBe(isRight);
      }
    }),
  );
});

test("indexing never proves, or fails, what the assertion as written does not", () => {
  const relations = fc.array(fc.tuple(formula, fc.integer({ min: 0, max: 3 })), { maxLength: 3 });
  const circuits = fc.oneof(networkText(), formula.map(circuitOf));
  const seen = new Set();
  fc.assert(
    fc.property(
      circuits,
      fc.tuple(formula, formula, formula, formula),
      targets,
      relations,
      (text, formulas, indexed, parts) => {
        const [later, wanted, guard, assumed] = formulas;
        const body = `given {i0, i1, i2} is {a, ${later}, c} at 1\nassume a || ${assumed}\nexpect s0 is ${wanted} at 1 when ${guard}\n`;
        const relation = parts.map(([condition, index]) => `relate ${condition} when x == ${index}\n`).join("");
        const { verdict, counterexample } = proofOf(text, and3(`${body}index ${indexed.join(", ")}\n${relation}`));
        const pinned = Object.entries(verdict === "failed" ? counterexample : {}).map(
          (pair) => `assume ${pair.join(" == ")}\n`,
        );
        if (verdict !== "unknown") expect(proofOf(text, and3(body + pinned.join(""))).verdict).toBe(verdict);
        seen.add(`${verdict} ${parts.length > 0}`);
      },
    ),
    { numRuns: 2 * fc.readConfigureGlobal().numRuns },
  );
  expect([...seen]).toEqual(expect.arrayContaining(["proved true", "proved false", "failed true", "failed false"]));
});
