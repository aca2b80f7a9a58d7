import fc from "fast-check";
import { expect, test } from "vitest";
import { readSpecification } from "../../../formats/ste/read.ts";
import { Bdd } from "../../../lib/bdd/bdd.ts";
import { PlainEngine } from "../../../lib/sim/plain-engine.ts";
import { prove } from "../../../lib/ste/prove.ts";
import { definite, scalarOf } from "../../../lib/ste/rails.ts";
import { SymbolicNetwork } from "../../../lib/ste/symbolic-network.ts";
import { circuit, refusalText, sourceOf } from "../../support/netlists.ts";
import { inverter, LATCH, NAND, proofOf, proofText } from "../../support/proofs.ts";
import { networkText } from "../../support/random-networks.ts";

const verdictOf = (statements, body) => proofOf(statements, `var v[2]\nvar x\nassert t { ${body} }`).verdict;
const MEMORY = "s 1 m[0] ; s 1 m[1] ; s 1 m[2] ;";
/** y is a AND NOT a, with a glitch when a rises. */
const HAZARD = `i a ; s 1 b ; s 1 y ; s 1 m ; ${inverter("a", "b")} p 1 a Vdd y ; p 1 b Vdd y ; n 1 a y m ; n 1 b m Gnd ;`;
const SHIFTER = `i a ; s 1 b ; s 1 c ; s 1 d ; ${inverter("a", "b")} ${inverter("b", "c")} ${inverter("c", "d")}`;

test.each([
  ["proved", NAND, "assume v != 3\n given {a, b} is v\n expect y is 1"],
  ["vacuous", NAND, "assume v > 3\n given {a, b} is v\n expect y is 1"],
  ["vacuous", NAND, "expect y is 1 when v == 4"],
  ["vacuous", NAND, "assume x\n expect y is 1 when !x"],
  ["vacuous", NAND, "given Vdd is x\n expect Gnd is 0"],
  ["proved", NAND, "assume v != 3\n given {a, b} is v\n given y is 1\n expect y is 1"],
  ["failed", NAND, "given a is 0\n expect y is 1\n expect y is 0"],
  ["proved", LATCH, "given s is x\n given clk is 0 at 0..3\n expect q is !x at 3"],
  ["unknown", LATCH, "given s is x\n given clk is 0 at 0..2\n expect q is !x at 3"],
  ["vacuous", LATCH, "given s is x\n given {clk, d} is 3\n expect q is !x"],
  ["proved", LATCH, "drive s is x\n given {clk, d} is 3\n expect q is !x"],
  ["proved", LATCH, "drive s is x\n given {clk, d} is 3 at 0..1\n expect q is 0 at 1"],
  ["proved", MEMORY, "assume v < 3\n given m[v] is x\n expect m[v] is x at 1"],
  ["unknown", MEMORY, "given m[v[0]] is x\n expect m[v[1]] is x"],
  ["proved", MEMORY, "given m[v[0]] is x\n expect exists w { m[w] is x }"],
  ["unknown", MEMORY, "given m[v[0]] is x\n expect exists w { m[w + 1] is x }"],
  ["failed", MEMORY, "given m[1:0] is v\n expect exists w { m[1:0] is {w, w} }"],
  ["unknown", MEMORY, "given exists w { m[w] is 1 }\n expect m[0] is 1"],
  ["proved", MEMORY, "given m[0] is 1\n given exists w { m[1:0] is {w, w} }\n expect m[1] is 1"],
  ["failed", NAND, "given exists w { a is w } at 0..1\n expect exists u { a is u at 0..1 }"],
  ["failed", MEMORY, "given exists w { m[0] is w }\n repeat { given m[0] is 1 }\n expect m[0] is 1"],
  ["proved", HAZARD, "given a is 0\n given a is 1 at 1\n expect y is 1 at 0..1"],
  ["failed", HAZARD, "given a is 0\n given a is 1 at 1\n expect y is 1 throughout 1"],
  ["proved", HAZARD, "given a is 1\n given a is 0 at 1\n expect y is 1 throughout 1"],
  ["proved", LATCH, "given {clk, d} is {1'b1, x}\n repeat { given clk is 0 }\n given clk is 0\n expect q is !x"],
  ["unknown", LATCH, "given {clk, d} is {1'b1, x}\n repeat { length 1 }\n given clk is 0\n expect q is !x"],
  ["failed", SHIFTER, "timing step\n given a is 0 at 0..3\n repeat { given a is 1 }\n expect d is 1"],
  ["proved", NAND, "given {a, b} is v\n expect y is 3 / v != 1 || v == 2 when v != 0"],
  ["proved", NAND, "given a is 0\n expect y is v == 0 ? 1 : v / v"],
])("%#: the verdict is %s", (verdict, statements, body) => {
  expect(verdictOf(statements, body)).toBe(verdict);
});

test.each([
  ["expect y is 1 / v", "divides by zero when v = 00"],
  ["expect y is 1 when 2 % v", "divides by zero when v = 00"],
  ["expect m[v] is 1", 'there is no node or vector m[3]; keep the index in range with "when" or "assume"'],
  ["expect m is 1", "there is no node or vector m; give a range, as in m[1:0]"],
  ["expect yy is 1", "test:3:19: error: there is no node or vector yy; did you mean y?"],
])("%s is refused", (body, message) => {
  expect(refusalText(() => verdictOf(`s 1 y ; ${MEMORY}`, body))).toContain(message);
});

test("an expectation that never applies is pointed out, unless a loop made others of it that do", () => {
  const body = "given a is 0\n for i in 0..1 { expect y is 1 when i }\n expect y is 0 when 0";
  const { verdict, warnings } = proofOf(NAND, `assert t { ${body} }`);
  expect([verdict, warnings.map(({ position }) => position.line)]).toEqual(["proved", [3]]);
});

test("a functional block's output holds no charge", () => {
  const netlist = circuit("s 1 out ;");
  const blocks = [{ name: "rom", module: "rom", argument: "", inputs: [], outputs: [netlist.names.find("out")] }];
  const [assertion] = readSpecification(sourceOf("assert t { given out is 1\n expect out is 1 at 1 }"));
  expect([netlist, { ...netlist, blocks }].map((each) => prove(each, assertion).verdict)).toEqual([
    "proved",
    "unknown",
  ]);
});

const RING = "i go ; s 1 y ; s 1 m ; d 1 y y Vdd ; n 2 go y m ; n 2 y m Gnd ;";
test.each([
  [NAND, "given a is 1\n expect y is 1", "inputs that no given drives: b at 0"],
  [LATCH, "given clk is 1\n given clk is 0 at 1..2\n expect q is 1 at 2", "inputs that no given drives: d at 0"],
  [LATCH, "given clk is 0 at 0..2\n expect q is 1 at 2", "stored values that no given sets: s at 0"],
  [
    "i a ; s 1 y ; n 1 a y Vdd ; n 1 a y Gnd ;",
    "given a is 1\n expect y is 1",
    "drivers of equal strength that disagree: y at 0",
  ],
  [RING, "given go is 0\n given go is 1 at 1\n expect y is 1 at 1", "nodes that do not settle: y at 1"],
])("%#: an X is traced to its source", (statements, body, source) => {
  expect(proofText(statements, `assert t { ${body} }`)).toContain(`the X comes from ${source}`);
});

test("a node goes to X only under the assignments for which it oscillates", () => {
  const body = "given go is 0\n given go is x at 1\n expect y is 1 at 1";
  expect(proofText(RING, `var x\nassert t { ${body} }`)).toContain("unknown exactly when x");
});

test("the latch of Seger and Bryant's figure 5 has the trajectory that they print", () => {
  const load = (from, to) => `d 1 ${to} ${to} Vdd ; n 2 ${from} ${to} Gnd ;`;
  const latch = `i n1 ; s 1 n2 ; i n3 ; s 1 n4 ; s 1 n5 ; ${load("n1", "n2")} n 2 n3 n2 n4 ; ${load("n4", "n5")}`;
  const { run } = proofOf(latch, "timing step\nassert t { given {n1, n3} is 3 at 0..1\n expect n5 is 1 at 4 }");
  const values = Array(7).fill(2);
  const states = run.moments.map(({ changed, after }) => {
    changed.forEach((node, at) => (values[node] = after[at]));
    return values
      .slice(2)
      .map((value) => "01X"[value])
      .join("");
  });
  expect(states).toEqual(["1X1XX", "1010X", "X0X01", "XXXX1", "XXXXX"]);
});

test("set, force, release and step follow the plain engine under every assignment", () => {
  const action = fc.tuple(
    fc.constantFrom("set", "force", "release", "step", "step"),
    fc.integer({ min: 2, max: 8 }),
    fc.nat(5),
  );
  fc.assert(
    fc.property(networkText(), fc.array(action, { maxLength: 25, size: "max" }), (text, actions) => {
      const netlist = circuit(text);
      const bdd = new Bdd({ collectionInterval: 0 });
      const network = new SymbolicNetwork(netlist, bdd);
      const functions = [0, bdd.variable(0), bdd.variable(1)].flatMap((f) => [f, f ^ 1]);
      const worlds = [[], [0], [1], [0, 1]].map((ones) => [new Set(ones), new PlainEngine(netlist)]);
      for (const [name, node, pick] of actions) {
        network[name](node, definite(functions[pick]));
        for (const [ones, engine] of worlds) {
          engine[name](node, Number(bdd.evaluate(functions[pick], ones)));
          const constant = (f) => Number(!bdd.evaluate(f, ones));
          const rails = [...netlist.nodes.flags.keys()].map((each) => network.railsOf(each));
          const values = rails.map(({ high, low }) => scalarOf({ high: constant(high), low: constant(low) }));
          expect(values).toEqual(rails.map((_, each) => engine.value(each)));
        }
      }
    }),
  );
});

test("what is proved of phases and iterations holds in two-valued runs, and what fails does not", () => {
  const row = fc.array(fc.constantFrom("0", "1", "x", "!x", null), { minLength: 3, maxLength: 3 });
  const valueOf = (text, x) => ({ 0: 0, 1: 1, x, "!x": 1 - x })[text];
  const givens = (inputs) =>
    inputs.map((input, at) => (input ? `given i${at} is ${input}\n` : "")).join("") + "length 1\n";
  const noise = fc.infiniteStream(fc.nat(1));
  const seen = new Set();
  fc.assert(
    fc.property(
      networkText(),
      row,
      row,
      row,
      fc.constantFrom("0", "1", "x"),
      noise,
      (text, first, loop, last, wanted, bits) => {
        const body = `${givens(first)} repeat { ${givens(loop)} }\n ${givens(last)} expect s0 is ${wanted}`;
        const { verdict, counterexample, repetitions } = proofOf(text, `var x\nassert t { ${body} }`);
        seen.add(verdict);
        const netlist = circuit(text);
        const outcome = (x, count) => {
          const engine = new PlainEngine(netlist);
          for (let node = 5; node < 9; node++) engine.set(node, bits.next().value);
          for (const inputs of [first, ...Array(count).fill(loop), last]) {
            inputs.forEach((input, at) => engine.set(2 + at, valueOf(input, x) ?? bits.next().value));
            engine.settle(300);
          }
          return engine.value(netlist.names.find("s0")) ^ valueOf(wanted, x);
        };
        if (verdict === "proved")
          for (const x of [0, 1]) expect([0, 1, 2, 5].map((count) => outcome(x, count))).toEqual([0, 0, 0, 0]);
        if (verdict === "failed") expect(outcome(Number(counterexample.x ?? 0), repetitions)).toBe(1);
      },
    ),
    { numRuns: 400 },
  );
  expect(seen.size).toBe(3);
});

test("the short cut through the first phase ends where unit steps do", () => {
  const constraints = fc.array(fc.tuple(fc.integer({ min: 2, max: 8 }), fc.nat(3)), { maxLength: 5 });
  fc.assert(
    fc.property(networkText({ transistors: 12 }), constraints, (text, pairs) => {
      const bdd = new Bdd();
      const given = new Map(pairs.map(([node, pick]) => [node, definite(bdd.variable(pick >> 1) ^ (pick & 1))]));
      const [quick, plain] = [true, false].map((descends) => {
        const network = new SymbolicNetwork(circuit(text), bdd);
        network.constrain(given);
        if (descends) network.descend();
        network.settle();
        return [network.conflict, ...network.snapshot()];
      });
      expect(quick).toEqual(plain);
    }),
  );
});
