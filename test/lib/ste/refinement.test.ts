import fc from "fast-check";
import { expect, test } from "vitest";
import { resultText } from "../../../formats/ste/report.ts";
import { AT_REST, REAL_COUNTEREXAMPLE, REAL_RUNS } from "../../../lib/ste/refinement/basis.ts";
import { inverter, LATCH, NAND, proofOf } from "../../support/proofs.ts";
import { claimOn, claimText, INPUTS, pairsOf, Runs, smallCircuit, STORAGE } from "../../support/real-runs.ts";
import { VALUES_OF_V, worst } from "../../support/real-runs.ts";

/** NTK wants nodes before the transistors that name them. */
const nodesFirst = (statements) =>
  [true, false]
    .flatMap((isNode) => statements.match(/[^;]+;/g).filter((each) => /^\s*[is] /.test(each) === isNode))
    .join(" ");
const proofWith = (options) => (statements, body) =>
  proofOf(nodesFirst(statements), `var v[2]\nassert t {\n${body} }`, { collectionInterval: 0, ...options });
const refined = proofWith({ refine: true });
const distrusted = proofWith({ vacuity: true });
const addedBy = ({ added = [] }) => added.map(({ nodes, time }) => `${nodes}@${time}`).join(" ");

const nand = (a, b, y) =>
  `s 1 ${y} ; s 1 ${y}m ; p 1 ${a} Vdd ${y} ; p 1 ${b} Vdd ${y} ; n 1 ${a} ${y} ${y}m ; n 1 ${b} ${y}m Gnd ;`;
const not = (a, y) => `s 1 ${y} ; ${inverter(a, y)}`;
/** y is 1 whatever its node is, once that is 0 or 1. */
const tautology = (node) => `${not(node, "inverse")} ${nand(node, "inverse", "y")}`;
const FLIP_FLOP = `i set ; i reset ; ${nand("set", "qb", "q")} ${nand("reset", "q", "qb")}`;
const RING = `i go ; ${nand("go", "r2", "r0")} ${not("r0", "r1")} ${not("r1", "r2")}`;
const MUX = `i a ; i b ; i s ; ${not("s", "sb")} s 1 y ; n 2 s a y ; n 2 sb b y ;`;

test.each([
  ["a tautology", `i a ; ${tautology("a")}`, "expect y is 1", "proved", "a@0"],
  ["a missing input", NAND, "given a is 1\n expect y is 1", "failed", "b@0"],
  ["control before data", MUX, "given b is 0\n expect y is 0", "failed", "s@0 a@0"],
  ["a value taken earlier", LATCH, "given clk is 1\n given clk is 0 at 1..3\n expect q is 1 at 3", "failed", "d@0"],
  ["a stored charge", LATCH, "given clk is 0 at 0..1\n expect q is 1 at 1", "failed", "s@0"],
  ["a static latch", `${FLIP_FLOP} ${tautology("q")}`, "given {set, reset} is 3\n expect y is 1", "proved", "q@0"],
  ["a driven node", LATCH, "given clk is 0\n drive s is 0 when v[0]\n expect q is 1", "failed", "s@0"],
  ["unit steps", `i a ; ${not("a", "b")} ${not("b", "y")}`, "timing step\n expect y is 1 at 3", "failed", "a@1"],
  ["a glitch", `i a ; ${tautology("a")}`, "given a is 1 at 1\n expect y is 1 throughout 1", "failed", "a@0"],
  ["a fight", "i a ; s 1 y ; n 1 a Vdd y ; n 1 a Gnd y ; p 1 a Vdd y ;", "expect y is 1", "unknown", "a@0"],
])("refinement settles %s", (_, statements, body, verdict, added) => {
  expect(proofWith({})(statements, body).verdict).toBe("unknown");
  const result = refined(statements, body);
  expect([result.verdict, addedBy(result)]).toEqual([verdict, added]);
});

test.each([
  ["a ring that an input starts", RING, "expect r0 is 1"],
  [
    "a ring that a stored value starts",
    `${FLIP_FLOP} ${RING.replace("i go ;", not("q", "go"))}`,
    "given {set, reset} is 3\n expect r0 is 1",
  ],
  ["a stored value that a fight decides", `s 1 f ; n 1 Vdd Vdd f ; n 1 Vdd Gnd f ; ${tautology("f")}`, "expect y is 1"],
  ["a start that is watched", `${FLIP_FLOP} ${tautology("q")}`, "given {set, reset} is 3\n expect y is 1 throughout 0"],
])("case splits do not prove %s", (_, statements, body) => {
  expect(refined(statements, body).verdict).toBe("unknown");
});

test("an input may change from one repetition to the next, but not outside them", () => {
  const gate = `i a ; ${tautology("a")}`;
  expect(refined(gate, "expect y is 1\n repeat { given a is 0\n expect y is 1 }").verdict).toBe("proved");
  expect(refined(gate, "repeat { expect y is 1 }").verdict).toBe("unknown");
  const result = refined(LATCH, "given {clk, d} is 2\n repeat { given d is 1\n expect q is 1 }");
  expect(result).toMatchObject({ verdict: "failed", repetitions: 1, counterexample: { "clk@1": "1" } });
});

const BITS = [...Array(32).keys()];
/** c31 is 1 if a and b share a 1, and y is always 1. Only interleaved variables keep its BDDs small. */
const OVERLAP = [
  ...BITS.flatMap((at) => [`i a[${at}] ; i b[${at}] ;`, nand(`a[${at}]`, `b[${at}]`, `g${at}`)]),
  ...BITS.flatMap((at) => [not(at > 0 ? `c${at - 1}` : "Gnd", `n${at}`), nand(`g${at}`, `n${at}`, `c${at}`)]),
  tautology("c31"),
].join(" ");

test("an added word is interleaved with the word that it meets", () => {
  const specification = "var w[32]\nassert t { given a[31:0] is w\n expect y is 1 }";
  const result = proofOf(nodesFirst(OVERLAP), specification, { refine: true, nodeLimit: 50_000 });
  expect([result.verdict, addedBy(result)]).toEqual(["proved", "b[31:0]@0"]);
});

test("when the BDDs outgrow their limit, one assignment may still fail, and otherwise the verdict stays unknown", () => {
  const resultOf = (claim) =>
    proofOf(nodesFirst(OVERLAP), `assert t { expect ${claim} }`, { refine: true, nodeLimit: 200 });
  expect(resultOf("c31 is 0").verdict).toBe("failed");
  expect(resultText(resultOf("y is 1"))).toMatch(/^t: unknown[^]*the BDDs outgrew the limit/);
});

test("the report lists what was added, and what was inferred", () => {
  expect(resultText(refined(`i a ; ${tautology("a")}`, "expect y is 1"))).toBe(`t: proved
  added variables for a at 0
  run: 2 symbolic simulations
  inferred: the added variables take every value, so this is the verdict of the assertion as written
`);
});

test.each([
  ["a pass", `i a ; ${tautology("a")} ${not("y", "z")}`, "given y is 0\n expect z is 1", "proved", "vacuous"],
  ["a failure", `i a ; ${tautology("a")} ${not("y", "z")}`, "given y is 0\n expect z is 0", "failed", "vacuous"],
  ["a stored value", LATCH, "given s is v[0]\n expect q is !v[0]", "proved", "proved"],
  ["a latch that cannot be", FLIP_FLOP, "given {q, qb} is 0\n expect q is 0", "vacuous", "vacuous"],
  [
    "a repeated given",
    `i a ; ${tautology("a")}`,
    "length 1\n repeat { given y is 0\n expect y is 0 }",
    "proved",
    "vacuous",
  ],
])("the search for real runs judges %s", (_, statements, body, plain, verdict) => {
  expect([proofWith({})(statements, body).verdict, distrusted(statements, body).verdict]).toEqual([plain, verdict]);
});

test("a given that only a fight allows keeps its verdict, with a warning", () => {
  const result = distrusted("s 1 f ; n 1 Vdd Vdd f ; n 1 Vdd Gnd f ;", "given f is 1\n expect f is 1");
  expect([result.verdict, result.warnings.map(({ rule }) => rule)]).toEqual(["proved", ["ste-vacuity"]]);
});

/** For each value of v, the verdict over all real runs, or undefined if there is none. */
function exhaustive(text, timing, rows, wanted, atRest) {
  const runs = new Runs(text, timing);
  return VALUES_OF_V.map((v) => {
    let states = runs.enter(runs.starts, pairsOf(rows[0], v));
    if (atRest) states = states.filter((state) => runs.isAtRest(state));
    for (const row of rows.slice(1)) states = runs.enter(runs.leave(states), pairsOf(row, v));
    return states.length > 0 ? runs.verdictOn(states, pairsOf([wanted], v)) : undefined;
  });
}

const bodyOf = (timing, rows, wanted) =>
  `timing ${timing}\n${rows.flatMap((row, time) => row.map(claimText("given", time))).join("")}` +
  claimText("expect", rows.length - 1)(wanted);
const rowsOn = (nodes) =>
  fc.array(fc.uniqueArray(claimOn(nodes), { maxLength: 2, selector: ({ node }) => node }), {
    minLength: 1,
    maxLength: 3,
  });

test("in unit steps, refinement gives the verdict of exhaustive simulation", () => {
  const seen = new Set();
  fc.assert(
    fc.property(smallCircuit, rowsOn(INPUTS), claimOn(STORAGE), (text, rows, wanted) => {
      const { verdict, added } = refined(text, bodyOf("step", rows, wanted));
      expect(verdict).toBe(worst(exhaustive(text, "step", rows, wanted)));
      if (added) seen.add(verdict);
    }),
  );
  expect(seen).toContain("failed");
});

test.each(["phase", "step"])("in %s timing, real runs bear out all that refinement and vacuity say", (timing) => {
  const seen = new Set();
  const rows = rowsOn([...INPUTS, ...INPUTS, ...STORAGE]);
  fc.assert(
    fc.property(smallCircuit, rows, claimOn(STORAGE), fc.boolean(), (text, rows, wanted, vacuity) => {
      const result = proofWith({ refine: true, vacuity })(text, bodyOf(timing, rows, wanted));
      const { verdict, counterexample, basis = [], added } = result;
      const truths = exhaustive(text, timing, rows, wanted, basis.includes(AT_REST));
      const shown = truths[parseInt(counterexample?.v ?? "0", 2)];
      if (verdict === "proved") expect(worst(truths)).toBe("proved");
      if (verdict === "vacuous") expect(shown).toBeUndefined();
      if (basis.includes(REAL_COUNTEREXAMPLE)) expect(shown).toBe("failed");
      if (basis.includes(REAL_RUNS)) expect(exhaustive(text, timing, rows, wanted)).not.toContain(undefined);
      if (added) seen.add(verdict);
    }),
    { numRuns: 2 * fc.readConfigureGlobal().numRuns },
  );
  expect([...seen]).toEqual(expect.arrayContaining(["proved", "failed", "vacuous"]));
});
