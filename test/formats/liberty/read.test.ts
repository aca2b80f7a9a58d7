import fc from "fast-check";
import { expect, test } from "vitest";
import { readLiberty } from "../../../formats/liberty/read.ts";
import { Refusal } from "../../../lib/diagnostics/finding.ts";
import { Behaviour } from "../../../lib/ste/cells/behaviour.ts";
import { refusalText, sourceOf } from "../../support/netlists.ts";

const gate = (text) => `/* one gate */ library (test) {
  capacitive_load_unit (1, pf);
  cell ("G") { area : 2
    pin (A, B, C) { direction : input; } // three at once
    pin (Y) { direction : "output"; function : "${text}";
      timing () { values ("1, 2", \\
        "3, 4"); } } } }`;
const read = (text) => readLiberty(sourceOf(text));

function truthTable([cell]) {
  const behaviour = new Behaviour(cell);
  return [0, 1, 2, 3, 4, 5, 6, 7].map((row) => behaviour.value(cell.outputs[0].value, behaviour.next(row)));
}

test.each([
  ["A B + C", (a, b, c) => (a & b) | c],
  ["A * B' | !C", (a, b, c) => (a & !b) | !c],
  ["A & B ^ C", (a, b, c) => a & (b ^ c)],
  ["(A+B)'(C)", (a, b, c) => !(a | b) & c],
  ["A !B \\\n + 0", (a, b) => a & !b],
])("the function %s has Liberty's precedence", (text, reference) => {
  const expected = [0, 1, 2, 3, 4, 5, 6, 7].map((row) => reference(row & 1, (row >> 1) & 1, row >> 2));
  expect(truthTable(read(gate(text)))).toEqual(expected);
});

test("the JSON form reads like the text", () => {
  const input = { direction: "input" };
  const pins = { A: input, B: input, C: input, Y: { direction: "output", function: "A B + C" } };
  expect(truthTable(read(JSON.stringify({ G: { pins } })))).toEqual(truthTable(read(gate("A B + C"))));
});

test("a state table with edges and paired symbols is a flip-flop", () => {
  const [cell] = read(`cell (F) { pin (D, CK) { direction : input; } pin (Q) { direction : output; internal_node : IQ; }
    statetable ("D CK", "IQ") { table : "H/L R : - : H/L, \\
      - ~R : - : N"; } }`);
  const behaviour = new Behaviour(cell);
  let signals;
  const values = [1, 3, 2, 0, 2, 3].map((inputs) =>
    behaviour.value(cell.outputs[0].value, (signals = behaviour.next(inputs, signals))),
  );
  expect(values).toEqual([2, 1, 1, 1, 0, 0]);
});

test("a function of something unknown is never checked as if it were understood", () => {
  expect(read(gate("A + Z"))[0].unsupported).toBe("a function reads Z, which is no input and no state");
  expect(read(gate("Y"))[0].unsupported).toContain("reads Y");
});

test.each([
  [gate("A +"), 'test:5:48: error: expected a name, not the end, in "A +"'],
  [gate("(A"), 'expected ")"'],
  [gate("A").slice(0, -2), "test:1:16: error: this library is not closed; the file may be cut short"],
  ["library (x) { }", "there is no cell in this library"],
  ["library (x) { /* ", "this comment is not closed"],
  ["a () {".repeat(300), "groups nest more than 200 deep"],
  ["library(l) { include_file(more.lib); }", "include_file is not read"],
  ['{ "G": 3 }', "test:1:8: error: G: expected Object, not 3"],
])("%#: a mistake is refused at its place", (text, message) => {
  expect(refusalText(() => read(text))).toContain(message);
});

test("a damaged file is read or refused, and never crashes the reader", () => {
  const text = gate("A B + C'");
  const place = fc.nat(text.length);
  fc.assert(
    fc.property(place, fc.nat(9), place, fc.nat(9), (at, cut, from, length) => {
      try {
        read(text.slice(0, at) + text.slice(from, from + length) + text.slice(at + cut));
      } catch (error) {
        expect(error).toBeInstanceOf(Refusal);
      }
    }),
    { numRuns: 500 },
  );
});
