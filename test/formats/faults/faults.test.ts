import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readFaultList } from "../../../formats/faults/read.ts";
import { readTemplate } from "../../../formats/faults/template.ts";
import { writeFaultList } from "../../../formats/faults/write.ts";
import { circuit, refusalText, sourceOf } from "../../support/netlists.ts";
import { dice, faultsOfEveryKind } from "../../support/random-faults.ts";
import { networkText } from "../../support/random-networks.ts";

const NAND = circuit(
  "i a ; i b ; s 1 y ; s 1 m# ; p 1 a Vdd y ; p 1 a y Vdd ; p 1 b Vdd y ; n 1 a y m# ; n 1 b m# Gnd ;",
);
const [VDD, A, B, Y, M] = ["Vdd", "a", "b", "y", "m#"].map((name) => NAND.names.find(name));
const read = (text, netlist = NAND) => readFaultList(sourceOf(text), netlist);

test("version 1 is read", () => {
  expect(read(readFileSync("test/formats/faults/version-1.faults"))).toEqual([
    { defects: [{ kind: "stuck", node: A, value: 0 }] },
    { defects: [{ kind: "stuck-input", node: A, value: 1, into: Y }] },
    { defects: [{ kind: "stuck-open", transistor: 4 }] },
    { defects: [{ kind: "stuck-closed", transistor: 1 }] },
    { defects: [{ kind: "short", node: Y, other: B, strength: 1 }], place: { x: 1.5, y: -2 } },
    { defects: [{ kind: "open", node: A, transistors: [0, 3], strength: 2 }] },
    {
      defects: [
        { kind: "stuck", node: Y, value: 1 },
        { kind: "short", node: M, other: VDD },
      ],
      during: [
        [2, 2],
        [4, 8],
      ],
    },
  ]);
});

test("any list survives being written, whatever the nodes are called", () => {
  const names = fc.shuffledSubarray(["and", "into", "finger", "#1", "a b", "50%", "%41", "near", "3", "é\n"], {
    minLength: 4,
  });
  fc.assert(
    fc.property(networkText(), names, fc.nat(), (text, spellings, seed) => {
      const plain = circuit(text);
      const renaming = [0, 1, 2, 3].map((at) => [plain.names.find(`s${at}`), [spellings[at]]]);
      const netlist = { ...plain, names: plain.names.renamed(new Map(renaming)) };
      const faults = faultsOfEveryKind({ netlist, observed: [] }, dice(seed), { patterns: 9, each: 2 });
      expect(read([...writeFaultList(netlist, faults)].join(""), netlist)).toEqual(faults);
    }),
  );
});

test.each([
  [
    "stuck-at-2 a",
    '1: error: expected one of stuck-at-0, stuck-at-1, stuck-open, stuck-closed, short, open, not "stuck-at-2"',
  ],
  ["stuck-at-0 yy", '12: error: there is no node "yy"; did you mean y?'],
  ["stuck-at-0 # a", "12: error: expected a node"],
  ["stuck-at-0 a b", '14: error: expected the end of the line, not "b"'],
  ["stuck-at-0 Vdd", "12: error: Vdd is a supply, which cannot be stuck"],
  ["stuck-at-0 m# into y", "12: error: m# is not an input of the subnetwork of y"],
  ["stuck-at-0 a and stuck-at-1 a", "18: error: this is already stuck in this fault"],
  ["stuck-open p a Vdd y", '12: error: 2 transistors fit; add "finger 1" to name the first'],
  ["stuck-open p a Vdd y finger 3", '29: error: expected a number from 1 to 2, not "3"'],
  ["stuck-open n a Vdd y", "12: error: there is no transistor with this gate, source and drain"],
  ["short y y", "7: error: both ends of this short are y"],
  ["short y a strength 0", '20: error: expected a number from 1 to 100, not "0"'],
  ["open y", '7: error: expected "at" and a transistor that the open cuts off'],
  ["open y at n b m# Gnd", "11: error: this transistor is not on y"],
  ["short y a during 5..3", '18: error: expected patterns from 1, as 3 or 5..9, not "5..3"'],
  ["short y a near 1", "17: error: expected y in micrometres"],
])("%s is refused", (line, message) => {
  expect(refusalText(() => read(`moskit-faults 1\n${line}`))).toBe(`test:2:${message} [fault-list]`);
});

test("a list must say its version, and not a later one", () => {
  expect(refusalText(() => read("stuck-at-0 a"))).toContain('begins with the line "moskit-faults 1"');
  expect(refusalText(() => read("moskit-faults 2"))).toContain("install a newer moskit");
});

const template = (rows) => readTemplate(sourceOf(`# inputs: a b\n# outputs: y\n${rows}`), NAND).template;

test("in a template, each ? is a new variable, and a letter is the same one throughout", () => {
  expect(template("0 ?\nd_d # both\n\n?X\n1d")).toEqual({
    rows: [
      [0, 3],
      [4, 4],
      [5, 2],
      [1, 4],
    ],
    variableCount: 3,
  });
});

test.each([
  ["0*", 'test:3:2: error: "*" is not 0, 1, X, ? or a variable\'s letter'],
  ["01 1", "test:3: error: the header names 2 inputs, but the row gives 3; leave outputs out"],
  ["01\n# clock: b", "test:4: error: header lines must precede the first row"],
  ["??\n".repeat(1001), "test:1003: error: a template may have at most 1000 rows"],
])("template %#: refused", (rows, message) => {
  expect(refusalText(() => template(rows))).toBe(`${message} [template]`);
});
