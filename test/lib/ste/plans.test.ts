import { expect, test } from "vitest";
import { resultText } from "../../../formats/ste/report.ts";
import { resultsOf } from "../../support/exhaustive-runs.ts";
import { refusalText } from "../../support/netlists.ts";
import { inverter, LATCH, NAND } from "../../support/proofs.ts";

const HEAD = "var x, y, v[2]\n";
const resultOf = (design, text) => resultsOf(design, HEAD + text).t;
const headlineOf = (design, text) => resultText(resultOf(design, text)).split("\n")[0];
const lines = (text) => text.replaceAll(";", "\n");

const CHAIN = `i a ; s 1 b ; s 1 c ; ${inverter("a", "b")} ${inverter("b", "c")}`;
const FIRST = "assert first { given a is x; expect b is !x }";
const SECOND = "assert second { given b is x; expect c is !x }";
const ZEROS = "assert by_a { given a is 0; expect y is 1 }; assert by_b { given b is 0; expect y is 1 }";
const PAIR = `i a0 ; i a1 ; s 1 y0 ; s 1 y1 ; ${inverter("a0", "y0")} ${inverter("a1", "y1")}`;
/** The two inverters are alike, but the NAND that reads them is not symmetric. */
const STACKED = `${PAIR} s 1 z ; s 1 m ; p 1 y0 Vdd z ; p 1 y1 Vdd z ; n 1 y0 z m ; n 1 y1 m Gnd ;`;
const SWAP = "symmetry s { swap a0 with a1 }";
const ONE = "assert one { given a0 is x; expect y0 is !x }";

// prettier-ignore
test.each([
  ["reflexivity", CHAIN, FIRST, "given a is x; given c is y; expect c is y; use first"],
  ["conjunction", PAIR, `${ONE}; assert two { given a1 is y; expect y1 is !y }`, "given {a0, a1} is {x, y}; expect {y0, y1} is ~{x, y}; use one; use two"],
  ["transitivity", CHAIN, `${FIRST}; ${SECOND}`, "given a is x; expect c is x; use first; use second with x = !x"],
  ["cut", STACKED, `${ONE}; assert nand { given {y0, y1} is v; expect z is v != 3 }`, "given {a0, y1} is {x, y}; expect z is x || !y; use one; use nand with v = {!x, y}"],
  ["antecedent strengthening", NAND, ZEROS, "given {a, b} is {1'b0, x}; expect y is 1; use by_a"],
  ["consequent weakening", CHAIN, "assert all { given a is x; expect {b, c} is {!x, x} }", "given a is x; expect c is 1 when x; use all"],
  ["constraint implication, from a guard", CHAIN, "assert high { given a is x; expect b is 0 when x }", "assume x; given a is x; expect b is 0; use high"],
  ["constraint implication, to a guard", CHAIN, "assert high { assume x; given a is x; expect b is 0 }", "given a is x; expect b is 0 when x; use high"],
  ["guard conjunction", PAIR, "assert p { assume x; given a0 is x; expect y0 is 0 }; assert q { assume y; given a1 is y; expect y1 is 0 }", "assume x && y; given {a0, a1} is {x, y}; expect {y0, y1} is 0; use p; use q"],
  ["guard disjunction", NAND, ZEROS, "assume v != 3; given {a, b} is v; expect y is 1; use by_a; use by_b"],
  ["symmetry", PAIR, `${SWAP}; ${ONE}`, "given a1 is y; expect y1 is !y; use one with x = y by s"],
  ["symmetry, chosen by a variable", PAIR, `${SWAP}; ${ONE}`, "given `a{y}` is x; expect `y{y}` is !x; use one by s ** y"],
  ["a shift in time", LATCH, "assert holds { given s is x; given clk is 0 at 0..1; expect s is x throughout 1 }", "length 1; then; given s is x; given clk is 0 at 0..2; expect s is x at 2; use holds at 0..1"],
  ["unit steps", CHAIN, "timing step; assert first { given a is x; expect b is !x at 1 }; assert second { given b is x; expect c is !x at 1 }", "given a is x; expect c is x at 2; use first; use second with x = !x at 1"],
])("%s proves a goal without running it", (_, design, lemmas, goal) => {
  const { verdict, basis } = resultOf(design, lines(`${lemmas}; assert t { ${goal} }`));
  expect([verdict, basis.at(-1).kind]).toEqual(["proved", "inferred"]);
});

/** g settles on 0 whatever a does, but pulses when a rises, and that pulse discharges s. */
const PULSED = `i a ; s 1 b ; s 1 n ; s 1 m ; s 1 g ; s 1 s ; ${inverter("a", "b")}
  p 1 a Vdd n ; p 1 b Vdd n ; n 1 a n m ; n 1 b m Gnd ; ${inverter("n", "g")} n 1 g s Gnd ;`;
const RISE = "given a is 0; given s is 1; given a is 1 at 1; expect s is 1 at 1";

test("a settled value does not meet a given that a glitch would break", () => {
  const lemmas = `assert low { given a is x; expect g is 0 }; assert holds { given s is 1; given g is 0 at 0..1; expect s is 1 at 1 }`;
  const goal = `assert t { ${RISE}; use low with x = 0; use low with x = 1 at 1; use holds }`;
  expect(resultsOf(PULSED, lines(`${HEAD}${lemmas}; ${goal}`))).toMatchObject({
    low: { verdict: "proved" },
    holds: { verdict: "proved" },
    t: { verdict: "failed", node: "s", time: 1 },
  });
});

test("a captured waveform keeps its glitches", () => {
  const design = `${PULSED} i h ; s 1 r ; n 1 h r Gnd ;`;
  const symmetry = "symmetry e { capture g, h; swap g with h }";
  const { verdict, node, basis } = resultOf(
    design,
    lines(`${symmetry}; assert t { by e; cut s; given h is 0 at 0..1; ${RISE} }`),
  );
  expect([verdict, node]).toEqual(["failed", "s"]);
  expect(basis.map(({ text }) => text)).toContain(
    "a model of 9 of 10 transistors, with 0 variables and 1 captured waveform",
  );
});

test("a given on a cut node reaches gates, but does not drive through a channel", () => {
  const design = `i clk ; s 1 small ; s 2 big ; s 1 q ; n 1 clk small big ; ${inverter("small", "q")}`;
  const verdictOf = (claim) =>
    resultOf(design, lines(`assert t { cut small; timing step; given {clk, small} is 3; expect ${claim} at 1 }`))
      .verdict;
  expect(["q is 0", "big is 1"].map(verdictOf)).toEqual(["proved", "unknown"]);
});

const PARTED = "symmetry s { capture y0, y1; swap a0 with a1 }";
const LOADED =
  "i a0 ; i a1 ; s 1 y0 ; s 1 y1 ; d 1 y0 y0 Vdd ; d 1 y1 y1 Vdd ; n 2 a0 y0 Gnd ; n 2 a1 y1 Gnd ; s 1 z ; n 1 y0 z Gnd ;";
const SETTLED = "symmetry s { settled; swap a with b; rotate y }";

// prettier-ignore
test.each([
  [CHAIN, `${FIRST}; assert t { given a is x; expect c is x; use first }`, "unknown: no lemma shows that c is 0 at time 0, when x = 0"],
  [CHAIN, `${FIRST}; ${SECOND}; assert t { given a is x; expect c is x; use second with x = !x; use first }`, "unknown: second, on line 8, would show that c is 0 at time 0, but it comes before a step that it needs, when x = 0"],
  [CHAIN, `${SECOND}; assert t { given a is x; expect c is x; use second with x = !x }`, "unknown: second, on line 6, would show that c is 0 at time 0, but nothing shows that b is 1 at time 0, when x = 0"],
  [CHAIN, `${FIRST}; assert t { given a is x; expect b is !x; use first when x }`, "unknown: first, on line 6, would show that b is 1 at time 0, but its assumption or its guard is false, when x = 0"],
  [CHAIN, `${FIRST}; assert t { given a is x; expect b is x; use first }`, "failed: at time 0, b is 1, not 0, when x = 0"],
  [CHAIN, `${FIRST}; assert t { given {a, b} is {x, y}; expect b is y; use first }`, "vacuous: at time 0, the givens of b contradict each other or the circuit, when x = 0, y = 0"],
  [CHAIN, "assert wrong { given a is x; expect b is x }; assert t { given a is x; expect b is x; use wrong }", "unknown: it rests on the lemma wrong, whose verdict is failed"],
  [CHAIN, "assert t { cut b; given a is x; expect c is x }", "unknown: at time 0, c is X in the reduced model, when x = 0"],
  [PAIR, "assert t { cut y1; given a1 is 0; given a1 is x; given a0 is 0; expect y0 is 1 }", "vacuous: at time 0, the givens of a1 contradict each other or the circuit, when x = 1"],
  [PAIR, `${SWAP}; assert t { by s ** y; cut y1; given \`a{y}\` is x; repeat { given \`a{y}\` is x; expect \`y{y}\` is !x } }`, "proved"],
  [PAIR, `${SWAP}; assert t { by s; cut y1; drive y1 is x; expect y1 is x }`, "proved"],
  [STACKED, `${PARTED}; ${ONE}; assert t { given a1 is x; expect y1 is !x; use one by s }`, "proved"],
  [LOADED, `${PARTED}; ${ONE}; assert t { given a1 is x; expect y1 is !x; use one by s }`, "proved"],
  [LOADED, `${PARTED}; assert t { by s ** x; given {a0, a1} is 1; expect z is 0 }`, "proved"],
  [PULSED, "assert low { given a is 1; expect g is 0 }; assert same { given g is 0; expect g is 0 throughout 0 }; assert t { given a is 0; given a is 1 at 1; expect g is 0 throughout 1; use low at 1; use same at 1 }", "failed: during time 1, g is 1"],
  [NAND, `${SETTLED}; ${ZEROS}; assert t { given b is 0; expect y is 1; use by_a by s }`, "proved"],
  [STACKED, "symmetry t { swap a0 with a1 }", "failed: a0 cannot move to a1: y0 has 1 transistor like the n transistor with gate y0 between z and m, and y1 has 0"],
  [`${PAIR} n 1 y1 y0 Gnd ;`, "symmetry t { swap y0 with y1; swap a0 with a1 }", "failed: y0 cannot move to y1: y0 has 1 transistor like the n transistor with gate y1 between y0 and Gnd, and y1 has 0"],
  ["s 1 p ; s 2 q ;", "symmetry t { swap p with q }", "failed: p cannot move to q: p has size 1 and q has size 2"],
  [CHAIN, "symmetry t { swap a with b }", "failed: a is an input and b is not"],
  [CHAIN, "symmetry t { invert a, b, c }", "proved"],
  [CHAIN, "symmetry t { invert a, b }", "failed: a step makes c 1, but from the image of that state it makes c 0, not 1, when b = 0"],
  [NAND, "symmetry t { settled; invert a, b, y }", "failed: y is 1, but for the image of the inputs y is 1, not 0, when a = "],
  [LATCH, "symmetry t { settled; invert d, q }", "failed: the inputs do not decide q, when d = 0, clk = 0"],
])("%#: a result says why", (design, text, headline) => {
  expect(headlineOf(design, lines(text))).toContain(`t: ${headline}`);
});

test("nothing is inferred from a lemma that only refinement proves, and --vacuity says what it did not check", () => {
  const text = lines(
    "assert l { expect g is 0 }; assert t { expect g is 0; use l }; assert r { cut s; given a is 0; expect g is 0 }",
  );
  expect(resultsOf(PULSED, text, { refine: true, vacuity: true })).toMatchObject({
    l: { verdict: "proved" },
    t: { verdict: "unknown", reason: "it rests on the lemma l, which only refinement proves" },
    r: { verdict: "proved", warnings: [{ rule: "ste-unchecked" }] },
  });
});

test("a step that never applies gets a warning", () => {
  const { verdict, warnings } = resultOf(
    CHAIN,
    lines(`${FIRST}; assert t { given a is x; expect b is !x; use first; use first at 1 }`),
  );
  expect([verdict, warnings.map(({ position }) => position.line)]).toEqual(["proved", [7]]);
});

// prettier-ignore
test.each([
  [CHAIN, `${FIRST}; assert t { given a is x; drive b is x; expect b is !x; use first }`, "t drives b at time 0, and first does not"],
  [CHAIN, "assert l { drive b is x; expect c is !x }; assert t { given b is x; expect c is !x; use l }", "l drives b at time 0, and t does not"],
  [CHAIN, `${FIRST}; assert t { timing step; given a is x; expect b is !x; use first }`, 'first has another "timing" than t'],
  [CHAIN, `${FIRST}; assert t { repeat { given a is x; expect b is !x; use first } }`, 't has a "repeat"'],
  [CHAIN, "assert l { repeat { given a is 0; expect b is 1 } }; assert t { expect b is 1; use l }", 'l has a "repeat"'],
  [CHAIN, "assert l { given a is 0; expect exists w { b is w } }; assert t { expect b is 1; use l }", 'l has an "exists"'],
  [CHAIN, `${FIRST}; assert t { expect b is 1; use first }`, 'add "with x = VALUE"'],
  [CHAIN, `${FIRST}; assert t { expect b is 1; use first with z = 1 }`, "first has no variable z"],
  [CHAIN, `${FIRST}; assert t { expect b is 1; use first with x = 1, x = 0 }`, "x is given a value twice"],
  [CHAIN, `${FIRST}; assert t { expect b is 1; use firs }`, "there is no assertion firs before this; did you mean first?"],
  [CHAIN, "assert t { expect b is 1; use t }", "there is no assertion t before this"],
  [CHAIN, `${FIRST}; assert t { expect b is x; use first; cut b }`, 'it can have no "cut" or "by"'],
  [CHAIN, `${FIRST}; assert t { expect b is x; by first }`, "there is no symmetry first before this"],
  [CHAIN, "assert t { expect b is 1; cut Vdd }", "a supply cannot be"],
  [PAIR, "assert t { expect y0 is 1; cut `y{x}` }", 'the nodes of "cut" cannot depend on a variable'],
  [PAIR, "assert t { expect y0 is 1; { cut y0 } when x }", '"cut" cannot stand under'],
  [PAIR, `${SWAP}; assert t { expect y0 is 1; by s ** 2 ** 64 }`, "s has a count of over 64 bits"],
  [PAIR, "assert t { state one { expect y0 is 1; cut y1 } }", "t has a graph, so it cannot have"],
  [PAIR, "assert t { index x; given a0 is x; expect y0 is !x; cut y1 }", 't has an "index", so it cannot have'],
  [PAIR, "assert l { state one { expect y0 is 1 } }; assert t { expect y0 is 1; use l }", "l is a graph"],
  [PAIR, "swap a0 with a1", '"swap" belongs in a symmetry'],
  [PAIR, "symmetry t { settled }", "swaps, rotates and inverts nothing"],
  [PAIR, `${SWAP}; ${SWAP}`, "there is already an assertion or a symmetry s"],
  [PAIR, "symmetry t { swap a0, y0 with a1 }", "this swaps 2 nodes with 1"],
  [PAIR, "symmetry t { swap a0 with a1; rotate a1, y0 }", "a1 is moved twice"],
  [PAIR, "symmetry t { capture y0; swap y0 with y1 }", "y0 is captured, so y1, to which it moves, must be too"],
  [PAIR, `${SWAP}; assert t { by s ** x; drive y0 is 1; expect y0 is 1 }`, "s would make it depend on a variable which nodes are driven"],
  [CHAIN, "symmetry s { invert a, b, c }; assert t { by s; drive b is 1; expect c is 0 }", 'does not cover a "drive"'],
  [STACKED, `${PARTED}; assert l { given a1 is 1; expect z is 1 }; assert t { given a0 is 1; expect z is 1; use l by s }`, "s cannot move a lemma about z"],
  [STACKED, `${PARTED}; symmetry d { settled; invert a0, y0 }; assert t { by s, d; expect z is 1 }`, "d is settled, so it cannot go with a symmetry that captures"],
  [NAND, `${SETTLED}; assert t { by s; given a is 0 at 0..1; expect y is 1 at 1 }`, "it moves only assertions of one phase"],
  [NAND, `${SETTLED}; assert t { by s; given a is 0; expect y is 1 throughout 0 }`, "it moves only assertions of one phase"],
  [NAND, `${SETTLED}; assert t { by s; timing step; given a is 0; expect y is 1 }`, "it moves only assertions of one phase"],
  [NAND, `${SETTLED}; assert t { by s; given y is 0; expect y is 0 }`, "only inputs can be given, and y is none"],
  [NAND, `${SETTLED}; assert t { by s; given a is 1; expect m is 0 }`, "s is settled, and says nothing of m"],
])("%#: a step whose side condition fails is refused", (design, text, message) => {
  expect(refusalText(() => resultOf(design, lines(text)))).toContain(message);
});
