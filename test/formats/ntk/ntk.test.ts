import fc from "fast-check";
import { expect, test } from "vitest";
import { readNtk } from "../../../formats/ntk/read.ts";
import { writeNtk } from "../../../formats/ntk/write.ts";
import { NetlistBuilder } from "../../../lib/netlist/builder.ts";
import { withSupplies } from "../../../lib/netlist/supplies.ts";
import { messagesOf } from "../helpers.ts";
import { hostWith, refusalText, sourceOf, transistorLines } from "../../support/netlists.ts";

const read = (text, files) => readNtk(sourceOf(text), hostWith(files));
const CELL = "c inv in out g ; s 1 mid ; n 2 #1 mid g ; N 2 IN out #4 ; . ";
const DOUBLING = Array.from({ length: 40 }, (_, n) => `c c${n + 1} ; h c${n} a ; h c${n} b ; .`).join(" ");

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
  ["s 101 a ; .", 'expected a size from 1 to 100, not "101"'],
  ["s 0 a ; .", "a node of size 0, which holds no charge, has no meaning"],
  ["i a #1 ; n Z 1 #1 #1 #1 ; .", "a zero-delay transistor (Z) has no meaning"],
  ["i a #1 ; n U > 1 #1 #1 #1 ; .", "a one-way transistor (>) has no meaning"],
  ['| moskit-ntk 1 ; | finding {"rule":"open","nodes":3} ; .', "this finding is damaged"],
  [`c c0 ; s 1 a ; . ${DOUBLING} h c40 x ; .`, "expands to more than"],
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

test("Electric's open declarations and undeclared supplies are read, with a note", () => {
  const host = hostWith();
  const cell = "| Cell lib:pull{sch} ;\nc pull g d ;\ns 1 net@0\nn 2 g net@0 GND ;   | nmos@0;\n.\n";
  const netlist = readNtk(sourceOf(`${cell}i GND ;\ni a ;\ns 1 net@1\nh pull pull@0 a net@1 ;\n.\n`), host);
  expect(transistorLines(netlist)).toEqual(["n a pull.pull@0/net@0 GND"]);
  expect(messagesOf(host)).toEqual([expect.stringContaining("Electric")]);
});

test("COSMOS's supplies, numbers and case are read, with a note", () => {
  const host = hostWith();
  const text = "+ high #1 ;\n- low #2 ;\ni p #4 ;\nS 2 P #3 ;\nn U 1 #4 #3 #2 ;\np 1 #4 #1 #3 ;\n.";
  expect(transistorLines(withSupplies(readNtk(sourceOf(text), host)))).toEqual(["n p P Gnd", "p p Vdd P"]);
  expect(messagesOf(host)).toEqual([expect.stringContaining("COSMOS")]);
});

test("unknown attributes and text after the end are reported", () => {
  const host = hostWith();
  readNtk(sourceOf("i a ; /colour red ; . . i b ;"), host);
  expect(messagesOf(host)).toEqual(['the text after the closing "." is not read', "dropped the attributes /colour"]);
});

test("where names would make the file huge, transistors refer to nodes by number", () => {
  const long = "u/".repeat(50_000);
  const netlist = read(`i a ; s 1 ${long} ; ${"n 1 a #2 #2 ; /bulk #2 ; ".repeat(400)} .`);
  const text = [...writeNtk(netlist)].join("");
  expect(text).toContain("\nn 1 a #2 #2 ; /bulk #2 ;\n");
  expect(transistorLines(read(text))[399]).toBe(`n a ${long} ${long}`);
});

test("a measurement that comes late belongs to its own column alone", () => {
  const { nodes, transistors } = read(
    `i a ; i b ; ${"n 1 a b b ; /w 2 ; ".repeat(70_000)} n 1 a b b ; /y 3 ; s 1 c ; /c 4 ; .`,
  );
  const known = (column) => [...column.entries()].filter(([, value]) => !Number.isNaN(value));
  const columns = [transistors.x, transistors.y, transistors.resistance, nodes.x, nodes.y, nodes.capacitance];
  expect(columns.map(known)).toEqual([[], [[70_000, 3]], [], [], [], [[2, 4]]]);
});
