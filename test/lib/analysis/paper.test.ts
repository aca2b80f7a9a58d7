// The examples of Bryant's "Boolean Analysis of MOS Circuits".
import { expect, test } from "vitest";
import { analysed, assignments } from "../../support/formulas.ts";
import { circuit } from "../../support/netlists.ts";

const X = 2;
const NMOS_NAND = "i a ; i b ; s 1 out ; s 1 m ; d 1 out out Vdd ; n 2 a out m ; n 2 b m Gnd ;";
const CMOS_NAND = "i a ; i b ; s 1 out ; s 1 m ; p 2 a Vdd out ; p 2 b Vdd out ; n 2 a out m ; n 2 b m Gnd ;";
const FIGURE_3 = `${CMOS_NAND.replaceAll("out", "q")} i c ; i d ; s 1 r ; p 2 c q r ; n 3 d r Gnd ;`;

/** T = (a b + c) (d + e f) from `out` to `foot`. */
const pulldown = (foot) =>
  `i a ; i b ; i c ; i d ; i e ; i f ; s 1 m1 ; s 1 m2 ; s 1 m3 ; n 3 a out m1 ; n 3 b m1 m2 ; n 3 c out m2 ;
   n 3 d m2 ${foot} ; n 3 e m2 m3 ; n 3 f m3 ${foot} ;`;
const DUAL = `s 1 u1 ; s 1 u2 ; p 3 a Vdd u1 ; p 3 b Vdd u1 ; p 3 c u1 out ; p 3 d Vdd u2 ; p 3 e u2 out ; p 3 f u2 out ;`;
const transmission = ({ a, b, c, d, e, f }) => ((a && b) || c) && (d || (e && f));

/** The ternary extension of NOT T, which is monotonic. */
function staticGate(values) {
  const reading = (unknown) =>
    transmission(
      Object.fromEntries(Object.entries(values).map(([name, value]) => [name, value === X ? unknown : value])),
    );
  return reading(0) ? 0 : reading(1) ? X : 1;
}

const matches = (rows, values) =>
  rows.some((row) => [..."abcdr"].every((name, column) => row[column] === "-" || Number(row[column]) === values[name]));

test.each([NMOS_NAND, CMOS_NAND])("a NAND gate takes two operations and gives table 1", (text) => {
  const nand = analysed(circuit(text), ["out"]);
  expect([nand.kept, nand.operations]).toEqual([["out"], 2]);
  const table = assignments(["b", "a"]).map((values) => nand.step(values).out);
  expect(table).toEqual([1, 1, 1, 1, 0, X, 1, X, X]);
});

test.each([
  ["nMOS", `s 1 out ; d 2 out out Vdd ; ${pulldown("Gnd")}`],
  ["CMOS", `s 1 out ; ${pulldown("Gnd")} ${DUAL}`],
])("a static %s gate's formulas are those of its pulldown and the dual, and nothing more", (_, text) => {
  const gate = analysed(circuit(text), ["out"]);
  expect([gate.kept, gate.operations]).toEqual([["out"], 10]);
  for (const values of assignments([..."abcdef"])) expect(gate.step(values).out).toBe(staticGate(values));
});

test("a domino gate has the static function after the clock goes 0, 1 or 0, X, 1", () => {
  const gate = analysed(circuit(`i k ; s 2 out ; s 1 foot ; p 3 k Vdd out ; n 3 k foot Gnd ; ${pulldown("foot")}`), [
    "out",
  ]);
  expect(gate.kept).toEqual(["out"]);

  expect(gate.operations).toBeLessThanOrEqual(10 + 7);
  for (const values of assignments([..."abcdef"])) {
    for (const clock of [
      [0, 1],
      [0, X, 1],
    ]) {
      const out = clock.reduce((out, k) => gate.step({ ...values, k, out }).out, X);
      expect(out).toBe(staticGate(values));
    }
  }
});

test.each([
  [{}, ["---1-", "--1-0", "110--", "11--0"]],
  [{ restoring: true }, ["---1-", "--1-0", "11--0"]],
])("figure 3 with %o gives the paper's tables", (variant, zeros) => {
  const network = analysed(circuit(FIGURE_3), ["q", "r"], variant);
  const ones = ["--101", "0-00-", "-000-", "0--01", "-0-01"];
  for (const values of assignments([..."abcdqr"])) {
    const { a, b, c, d } = values;
    const [mayBeOne, mayBeZero] = [a !== 1 || b !== 1, (a !== 0 && b !== 0) || (c !== 1 && d !== 0)];
    expect(network.step(values), JSON.stringify(values)).toMatchObject({
      q: mayBeOne && mayBeZero ? X : Number(mayBeOne),
      r: matches(zeros, values) ? 0 : matches(ones, values) ? 1 : X,
    });
  }
});

test("figure 3 needs no more than the 18 operations of figure 4, and the NAND gate's inner node is not essential", () => {
  const { kept, operations } = analysed(circuit(FIGURE_3), ["q", "r"]);
  expect([kept, operations]).toEqual([["q", "r"], 16]);
});

test("figure 5 gives the paper's formulas for stale charge", () => {
  const text = "i in ; i a ; i b ; i c ; s 2 p ; s 1 q ; s 1 r ; n 1 a in p ; n 1 b p q ; n 1 c q r ;";
  const network = analysed(circuit(text), ["p", "q", "r"], { decay: true });
  for (const gates of assignments([..."abc"])) {
    const [[a0], [b0, b1], [c0, c1]] = [gates.a, gates.b, gates.c].map((gate) => [gate !== 1, gate !== 0]);
    for (const flags of assignments(["p*", "q*", "r*"], [0, 1])) {
      const [p, q, r] = [flags["p*"], flags["q*"], flags["r*"]];
      expect(network.step({ ...gates, ...flags })).toMatchObject({
        "p*": a0 & p,
        "q*": (a0 & b1 & p) | (b0 & q) | (b0 & c1 & r),
        "r*": (a0 & b1 & c1 & p) | (b0 & c1 & q) | (b0 & r) | (c0 & r),
      });
    }
  }
});
