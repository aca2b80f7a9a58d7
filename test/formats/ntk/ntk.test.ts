import fc from "fast-check";
import { expect, test } from "vitest";
import { readNtk } from "../../../formats/ntk/read.ts";
import { writeNtk } from "../../../formats/ntk/write.ts";
import { NetlistBuilder } from "../../../lib/netlist/builder.ts";
import { hostWith, refusalText, sourceOf, transistorLines } from "../../support/netlists.ts";

const read = (text, files) => readNtk(sourceOf(text), hostWith(files));
const CELL = "c inv in out g ; s 1 mid ; n 2 #1 mid g ; N 2 IN out #4 ; . ";

test.each([
  ["i a A2 ; s 2 b ; /c 0.5 /other x ; n 1 a2 #2 #1 ; ; .", ["n a b a"]],
  ["i a ; e a b ; f a ; s 1 a ; p 1 a b b ; .", ["p a b b"]],
  ["s 1 ; d 1 #1 #1 #1 ; .", ["d 1# 1# 1#"]],
  [`${CELL} i a ; h inv x a a a ; .`, ["n a inv.x/mid a", "n a a inv.x/mid"]],
  [`${CELL} i a ; h inv . a a a ; .`, ["n a inv/mid a", "n a a inv/mid"]],
  [`${CELL} c two p ; h inv - p p p ; . i a ; h two 1 a ; .`, ["n a two.1/mid a", "n a a two.1/mid"]],
  ["| n 1 . ; i a ; m sub 7 a in ; .", ["n a sub.7/y a"]],
])("%s", (text, expected) => {
  expect(transistorLines(read(text, { "sub.ntk": "i in ; s 1 y ; n 1 in y #1 ; ." }))).toEqual(expected);
});

test.each([
  ["i a ;", 'test:1:6: error: the file ends before its closing "."; it may be cut short'],
  ["i alpha ;\nn 1 alpa alpha alpha ; .", "test:2:5: error: node alpa is not declared; did you mean alpha?"],
  ["i a ; s 1 A ; .", "the name A is declared twice"],
  ["s 0 a ; .", 'expected a size from 1 to 100, not "0"'],
  [`${CELL} i a ; h inv - a ; .`, "cell inv takes 3 nodes, not 1"],
  [`${CELL} i a ; h inv - a a a ; h inv - a a a ; .`, "the name mid is declared twice"],
  ["c a ; h a . ; . h a . ; .", "nest more than 200 deep"],
  ["m self x ; .", "self includes itself"],
  ["| moskit-ntk 2 ; .", "needs a newer moskit"],
])("%s is refused", (text, message) => {
  expect(refusalText(() => read(text, { self: "m self x ; ." }))).toContain(message);
});

test("vectors, blocks and attributes are written back", () => {
  const text =
    '| moskit-ntk 1 ;\ni a ;\ns 2 b c ; /c 0.5 ;\nn 3 a b a ; /r 10 /x 1 /y 2 ;\nv both a b ;\nb rom " x.hex 8 " u1 a ; b ;\n.\n';
  expect([...writeNtk(read(text))].join("")).toBe(text);
});

test("any names survive, and stay apart", () => {
  const name = fc.string({ unit: fc.constantFrom(...'pP#;.|/ \n%41"éÉİ'), minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.uniqueArray(name, { maxLength: 30 }), (names) => {
      const builder = new NetlistBuilder();
      for (const name of names) builder.addNode(name);
      expect([...read([...writeNtk(builder.build())].join("")).names]).toEqual(names);
    }),
  );
});
