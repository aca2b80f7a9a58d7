import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readSpecification } from "../../../formats/ste/read.ts";
import { statementText } from "../../../formats/ste/statement.ts";
import { Refusal } from "../../../lib/diagnostics/finding.ts";
import { refusalText, sourceOf } from "../../support/netlists.ts";
import { LATCH, proofOf, proofText } from "../../support/proofs.ts";
import { claimOn, claimText, INPUTS, pairsOf, Runs, smallCircuit, STORAGE } from "../../support/real-runs.ts";
import { VALUES_OF_V, worst } from "../../support/real-runs.ts";

/** Semicolons stand for line ends. */
const lines = (text) => text.replaceAll(";", "\n");
const read = (text) => readSpecification(sourceOf(lines(text)))[0];
const edgesOf = (text) => {
  const { states, starts } = read(text).graph;
  const names = (numbers) =>
    numbers
      .map((state) => states[state].name)
      .sort()
      .join(", ");
  return [`> ${names(starts)}`, ...states.map(({ name, next }) => `${name} > ${names(next)}`.trim()).sort()];
};

const TWO_LATCHES =
  "i a ; i b ; i clk ; s 1 p ; s 1 q ; s 1 y ; n 2 clk a p ; n 2 clk b q ; d 1 y y Vdd ; n 2 p y Gnd ; n 2 q y Gnd ;";

test("paths that meet keep their own states, even through a later cycle", () => {
  const graph = `assert t { next one, other
    state one { given {clk, a} is 3; next hold }
    state other { given {clk, b} is 3; next hold }
    state hold { given clk is 0; expect y is 0; next hold } }`;
  expect(proofText(TWO_LATCHES, lines(graph))).toBe("t: proved");
});

test("a counterexample names its path", () => {
  const graph = `var x; assert t { given {clk, d} is {1'b1, x}
    state hold { given clk is 0; expect q is !x; next hold, clear }
    state clear { given {clk, d} is 2; next hold } }`;
  expect(proofText(LATCH, lines(graph))).toBe(`t: failed: at time 3, q is 1, not 0, when x = 1
  the path is start -> hold -> clear -> hold
  failed exactly when x`);
});

test("a contradiction on one path is never a proof", () => {
  const graph = `assert t { given {clk, d} is 3; next fine, odd
    state fine { given clk is 0; expect q is 0 }
    state odd { given {clk, s} is 0 } }`;
  expect(proofOf(LATCH, lines(graph))).toMatchObject({ verdict: "vacuous", path: ["start", "odd"], node: "s" });
});

test("the statement of a graph lists its states", () => {
  expect(
    statementText(read("assert t { state a { given x is 1; expect y is 0; next a } }")).split("\n").slice(1),
  ).toEqual(["along every path from a:", "in a, over phases 0:", "  if   x = 1 at 0", "  then y = 0 at 0", "  next a"]);
});

const MAIN = "define main { state fetch { next fetch, got }; event got { next run }; state run };";
const OPERAND =
  "{ next wait, take; state wait { next wait, take }; state take { next fill, got }; state fill { next fill, got }; event got }";

test("the machines of Jain, Nelson and Bryant compile to its figure 10", () => {
  const text = `${MAIN} define A ${OPERAND}; define B ${OPERAND}; define T { y is 1 }
    assert t { operation main until got; pre A, B; post T; never A in fill, B in fill }`;
  const short = (line) => line.replace(/fetch\+A\.(\w)\w+\+B\.(\w)\w+/g, "$1$2").replace("run+T.start", "T");
  expect(edgesOf(text).map(short)).toEqual([
    "> tt, tw, wt, ww",
    "ft > T",
    "fw > ft, fw",
    "tf > T",
    "tt > T",
    "tw > ft, fw",
    "wf > tf, wf",
    "wt > tf, wf",
    "ww > tt, tw, wt, ww",
    "T >",
  ]);
});

test("in a pipeline, a postcondition follows the events of the next operation", () => {
  const text = `define main { state F { next p }; event p { next D }; state D { next q }; event q { next E }; state E }
    define register { event q { next read }; state read { r is 1 } }
    assert t { operation main until p; pre register; post register }`;
  expect(edgesOf(text)).toEqual([
    "> F",
    "D > E+register.read",
    "E+register.read > register.read",
    "F > D",
    "register.read >",
  ]);
});

test("without a nominal end, the postcondition follows the whole operation", () => {
  const text =
    "var g; define main { length 2 }; define is(x) { y is x }; assert t { operation main; pre is(0) when g; post is(1) }";
  const [first, second] = read(text).graph.states.map(({ leaf }) => leaf);
  expect([first.length, first.givens[0].guard.kind, first.expects, second.expects.length]).toEqual([
    2,
    "variable",
    [],
    1,
  ]);
});

test.each([
  ["assert t { state a { expect y is 1; next b } }", "there is no state or event b"],
  ["assert t { state a { expect y is 1 }; state b }", "no path leads to b"],
  ["assert t { state a { expect y is 1 }; state a }", "there is already a state or an event a"],
  ["assert t { state a { expect y is 1; next e }; event e { next e } }", "e can follow itself"],
  ["assert t { event e { expect y is 1 } }", "takes no time"],
  ["assert t { state a { expect y is 1; then; length 1 } }", 'cannot mix "then" or "repeat" with states'],
  ["assert t { repeat { state a { expect y is 1 } } }", 'cannot stand in a "repeat"'],
  ["assert t { state a { state b } }", "cannot stand in a state"],
  ["var g; assert t { state a { expect y is 1; { next a } when g } }", 'cannot stand under "at", "when"'],
  ["assert t { state a { given exists w { y is w }; expect y is 1 } }", "cannot be repeated"],
  ["state a", "belongs in an assertion"],
  ["define T { y is 1 }; assert t { post T }", 'needs an "operation"'],
  ["assert t { operation main }", 'main is not the name of a "define"'],
  [`${MAIN} assert t { operation main until run }`, "main has no event run"],
  [`${MAIN} assert t { operation main; expect y is 1 }`, "belong in its machines"],
  [
    `${MAIN} define T { event e { next a }; state a { y is 1 } }; assert t { operation main; post T }`,
    "but main has none",
  ],
  [`${MAIN} define T { y is 1 }; assert t { operation main; post T; never T in fill }`, "T has no state fill"],
  [`${MAIN} define T { y is 1 }; assert t { operation main; post T; never T in start }`, "can never all finish"],
  [
    `${MAIN} define T { next a, b; state a { y is 1 }; state b { y is 0 } }; assert t { operation main; post T; never T in b }`,
    "takes state b of T",
  ],
  [
    "define M { state a { next e }; event e { next a, b }; state b }; define T { y is 1 }; assert t { operation M until e; post T }",
    "twice",
  ],
  [
    "define M { state a { next e, b }; event e; state b }; define T { y is 1 }; assert t { operation M until e; post T }",
    "without passing",
  ],
  [
    `${MAIN} define A ${OPERAND}; define T { y is 1 }; assert t { operation main; for i in 1..30 { pre A }; post T }`,
    "combine in over",
  ],
])("%s is refused", (text, message) => {
  expect(refusalText(() => read(text))).toContain(message);
});

test("a mapping with lines lost or moved is read or refused, and never crashes the reader", () => {
  const all = readFileSync("examples/proofs/unit.ste", "utf8").split("\n");
  const line = fc.nat(all.length - 1);
  fc.assert(
    fc.property(fc.array(fc.tuple(line, line), { minLength: 1, maxLength: 3 }), (changes) => {
      const damaged = changes.reduce((text, [at, from]) => text.with(at, all[from]), all);
      try {
        readSpecification(sourceOf(damaged.join("\n")));
      } catch (error) {
        expect(error).toBeInstanceOf(Refusal);
      }
    }),
  );
});

test("the keywords of graphs are free as names of nodes", () => {
  const text = "nodes state(i) = q[i]; assert t { given { next is 1; index[0] is 1; state(2) is 0 }; expect pre is 1 }";
  expect(read(text).stages[0].givens).toHaveLength(3);
});

/** The verdict over the real runs along all paths, which exploring their states finds exactly. */
function exhaustive(text, timing, states, v) {
  const runs = new Runs(text, timing);
  const reached = states.map(() => new Map());
  const verdicts = [];
  for (const work = [[0, runs.starts]]; work.length > 0;) {
    const [at, arriving] = work.pop();
    const { givens, expects, next } = states[at];
    const fresh = runs.enter(arriving, pairsOf(givens, v)).filter((state) => !reached[at].has(state.join("")));
    for (const state of fresh) reached[at].set(state.join(""), state);
    verdicts.push(runs.verdictOn(fresh, pairsOf(expects, v)));
    if (fresh.length > 0) work.push(...next.map((to) => [to, runs.leave(fresh)]));
  }
  return worst(verdicts);
}

/** The last state expects something, and each can be reached from an earlier one. */
const graphs = (cycles) =>
  fc
    .array(
      fc.record({
        givens: fc.uniqueArray(claimOn(INPUTS), { minLength: 1, selector: ({ node }) => node }),
        parent: fc.nat(),
        others: fc.array(fc.nat(), { maxLength: 2 }),
      }),
      { minLength: 2, maxLength: 5 },
    )
    .chain((drafts) =>
      claimOn(STORAGE).map((wanted) =>
        drafts.map(({ givens, others }, at) => {
          const children = [...drafts.keys()].filter((child) => child > 0 && drafts[child].parent % child === at);
          const more = others.map((other) => other % drafts.length).filter((to) => cycles || to > at);
          return {
            givens,
            expects: at === drafts.length - 1 ? [wanted] : [],
            next: [...new Set([...children, ...more])],
          };
        }),
      ),
    );

const claimsText = ({ givens, expects }, time = 0) =>
  [...givens.map(claimText("given", time)), ...expects.map(claimText("expect", time))].join("");
const graphText = (timing, states) =>
  `var v[2]\ntiming ${timing}\nassert t {\n${states
    .map(
      (state, at) => `state s[${at}] {\n${claimsText(state)}${state.next.map((to) => `next s[${to}]\n`).join("")}}\n`,
    )
    .join("")}}`;
const timings = fc.constantFrom("phase", "step");

test("a graph is never proved if a real run refutes it, nor failed unless one does", () => {
  const seen = new Set();
  fc.assert(
    fc.property(smallCircuit, timings, graphs(true), fc.boolean(), (text, timing, states, refine) => {
      const { verdict } = proofOf(text, graphText(timing, states), { collectionInterval: 0, refine });
      const truth = worst(VALUES_OF_V.map((v) => exhaustive(text, timing, states, v)));
      if (verdict !== "unknown") expect(verdict).toBe(truth);
      seen.add(verdict);
    }),
  );
  expect(seen.size).toBe(3);
});

test("a graph without cycles has the worst verdict of its paths", () => {
  fc.assert(
    fc.property(smallCircuit, timings, graphs(false), (text, timing, states) => {
      const pathsFrom = (at) =>
        at === states.length - 1 ? [[at]] : states[at].next.flatMap(pathsFrom).map((path) => [at, ...path]);
      const verdicts = pathsFrom(0).map((path) => {
        const claims = path.map((at, time) => claimsText(states[at], time)).join("");
        return proofOf(text, `var v[2]\ntiming ${timing}\nassert t {\n${claims}}`).verdict;
      });
      expect(proofOf(text, graphText(timing, states)).verdict).toBe(worst(verdicts));
    }),
  );
});
