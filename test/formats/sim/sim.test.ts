import { expect, test } from "vitest";
import { readSim } from "../../../formats/sim/read.ts";
import { supplyFindings } from "../../../lib/netlist/supplies.ts";
import { hostWith, refusalText, sourceOf, transistorLines } from "../../support/netlists.ts";
import { contentOf, messagesOf } from "../helpers.ts";

const FILES = {
  "part.sim": "n a b c 2 4",
  "self.sim": "@ self.sim",
  "chip.al": "= b other\n= other third\n= gone lost",
};
const read = (text, host = hostWith(FILES)) => readSim(sourceOf(text), host);

test.each([
  ["| units: 50 tech: nmos format: MIT\ne a b c 4 8 2 -6", { length: 2, width: 4, x: 1, y: -3 }],
  ["| units: 100 format: SU\nn a b c 2 6 1 1 g=S_sub s=A_1,P_6 d=A_3,P_2", { length: 2, width: 6, bulk: "sub" }],
  ["| units: 100 format: LBL\nn a b c sub 2 6", { length: 2, width: 6, bulk: "sub" }],
  ["n a\u00a0b c", {}],
  ["n a b c 150n 0.5u", { length: 0.15, width: 0.5 }],
  [
    "| units: 0.5\nx a b c sub s=1,2 l=30 w=130 x=0 y=0 sky130_fd_pr__nfet_01v8",
    { length: 0.15, width: 0.65, bulk: "sub" },
  ],
  ["| units: 100\n@ part", { length: 2, width: 4 }],
])("%j", (text, fields) => {
  expect(contentOf(read(text)).transistors).toMatchObject([
    { type: "n", gate: "a", source: "b", drain: "c", ...fields },
  ]);
});

test("r, C and = records are read, and R, N and A records are counted", () => {
  const host = hostWith();
  const netlist = read(
    "n a b c\nr c d 50\nr Vdd b 20k\nC b d 20\nC b GND 5\n= b two three\nR b 5\nN b 1 2 3 4\nA b x",
    host,
  );
  expect(transistorLines(netlist)).toEqual(["n a b c", "d b b Vdd"]);
  expect(contentOf(netlist).nodes).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ name: "b", aliases: ["two", "three"], capacitance: 0.025 }),
      expect.objectContaining({ name: "c", aliases: ["d"], capacitance: 0.02 }),
    ]),
  );
  expect(messagesOf(host)).toContain("dropped 1 lumped resistance, 1 node area, 1 attribute");
});

test("an alias file is found beside the netlist, or given as a library", () => {
  const beside = readSim(sourceOf("n a b c", "chip.sim"), hostWith(FILES));
  const given = readSim(sourceOf("n a b c"), hostWith(), { libraries: [sourceOf(FILES["chip.al"], "chip.al")] });
  for (const { names } of [beside, given]) expect([...names]).toEqual(["a", "b", "c", "other", "third"]);
});

test.each([
  ["n a vss b\nn a GND c", ["joined vss, GND as the supply Gnd"]],
  ["n a Vdd b\n= Vdd GND", ["Vdd and GND are one net"]],
  ["n a GND b 1 1 g=S_VNB", []],
])("the supplies of %j are reported as %j", (text, messages) => {
  expect(supplyFindings(read(text)).map((finding) => finding.message)).toEqual(messages);
});

test.each([
  ["n a b c\nn a b\n", "test:2:6: error: the line ends"],
  ["n a b c 2 wide", 'test:1:11: error: expected a number, not "wide"'],
  ["q a b c", '"q" does not begin a .sim record'],
  ["@ self.sim", "self.sim includes itself"],
  ["| moskit-sim 2", "needs a newer moskit"],
])("%j is refused", (text, message) => {
  expect(refusalText(() => read(text))).toContain(message);
});

test("a capacitor from a node to itself adds nothing, as in IRSIM", () => {
  expect(read("n a b c\nC a a 50\nC a b 20").nodes.capacitance[0]).toBe(0.02);
});
