import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readSpecification } from "../../../formats/ste/read.ts";
import { statementText } from "../../../formats/ste/statement.ts";
import { Refusal } from "../../../lib/diagnostics/finding.ts";
import { hostWith, refusalText, sourceOf } from "../../support/netlists.ts";

const FIXTURE = readFileSync(new URL("version-1.ste", import.meta.url), "utf8");
const FILES = { "library.ste": "define clock {\n given clk is 1\n given clk is 0 at 1\n}", loop: 'include "loop"' };
const read = (text, parameters) => readSpecification(sourceOf(text), hostWith(FILES), parameters);

test("version 1 of the language keeps its meaning", async () => {
  const text = read(FIXTURE).map((assertion) => `${assertion.name}\n${statementText(assertion)}\n`);
  await expect(text.join("\n")).toMatchFileSnapshot("version-1.txt");
});

test("a parameter can be overridden, and what depends on it follows", () => {
  const [{ variables }] = read(
    "param N = 2\nparam M = N + 1\nvar a[M]\nassert t { expect y is a }",
    new Map([["N", 7n]]),
  );
  expect(variables[0].bits).toHaveLength(8);
});

test("keywords are not reserved", () => {
  const [{ stages }] = read("var length\nassert t { given {\n if is length\n for[0] is 1 }\n expect exists is 0 }");
  expect([...stages[0].givens, ...stages[0].expects].map(({ nodes }) => nodes[0].parts.join(""))).toEqual([
    "if",
    "for[0]",
    "exists",
  ]);
});

test.each([
  ["", "test: error: there is no assertion to prove"],
  ["version 2", "1:1: error: this moskit reads version 1 of the language; upgrade it to read 2"],
  ["assert t { given a is 1 }", "1:8: error: assertion t expects nothing"],
  ["assert t { for i in 0..-1 { expect a is 1 } }", "assertion t expects nothing"],
  ["var data\nassert t { expect y is dat }", "2:24: error: variable dat is not declared; did you mean data?"],
  [
    "assert t { expct y is 1 }",
    '1:12: error: expected a statement such as "given" or "expect", not "expct"; did you mean expect?',
  ],
  ["assert t { expect y is 1", '1:10: error: this "{" is not closed'],
  ["assert t { expect y is 1 at 3..1 }", "the range 3..1 runs backward"],
  ["assert t { expect y is 1 at -1 }", "a time must be from 0 to 1000000, not -1"],
  ["var a\nassert t { expect y is 1 at a }", "a time cannot depend on a variable"],
  ["assert t { expect `r{1 +}` is 1 }", '1:25: error: expected a value, not "}"'],
  ["var a[3:0]", "give the number of bits, as in a[4]"],
  ["var a, a", "a is declared twice"],
  ["var a[2]\nassert t { expect y is a[2] }", "the bit must be from 0 to 1, not 2"],
  ["for i in 7..0 { }", 'the range 7..0 runs backward; add "by -1"'],
  ["for i in 0..1 { assert t { expect y is i } }", "there is already an assertion t"],
  ["define f(x) { y is x }\nassert t { expect f }", "f takes (x)"],
  ["define f { given y is 1 }\nassert t { expect f }", '"given" cannot stand under "expect"'],
  ["define f { then }\nassert t { f at 2 }", '"then" cannot stand under'],
  ["assert t { repeat { given exists w { y is w } } }", 'a given "exists" cannot be repeated'],
  ["given y is 1", '"given" belongs in an assertion'],
  ['include "absent"', "there is no file absent to include"],
  ['include "loop"', "loop includes itself"],
  ["define f { f }\nassert t { f }", "more than 200 deep"],
  [`assert t { expect y is ${"(".repeat(5000)} }`, "more than 200 deep"],
  ["for i in 0..2000000000 { }", "the specification expands to over 5000000 tokens"],
  ["assert t { expect m[0:60000][0:60000] is 0 }", "the specification expands to over"],
  ["assert t { expect y is {60000{{60000{1'b1}}}} }", "a value can have at most 65536 bits"],
])("%#: a mistake is refused at its place", (text, message) => {
  expect(refusalText(() => read(text))).toContain(message);
});

test("a damaged file is read or refused, and never crashes the reader", () => {
  const place = fc.nat(FIXTURE.length);
  fc.assert(
    fc.property(place, fc.nat(9), place, fc.nat(9), (at, cut, from, length) => {
      try {
        read(FIXTURE.slice(0, at) + FIXTURE.slice(from, from + length) + FIXTURE.slice(at + cut));
      } catch (error) {
        expect(error).toBeInstanceOf(Refusal);
      }
    }),
    { numRuns: 500 },
  );
});
