import { expect, test } from "vitest";
import { SpiceLibrary } from "../../../formats/spice/library.ts";
import { readSpice } from "../../../formats/spice/read.ts";
import { isInput, isPort } from "../../../lib/netlist/netlist.ts";
import { withSupplies } from "../../../lib/netlist/supplies.ts";
import { hostWith, refusalText, sourceOf, transistorLines } from "../../support/netlists.ts";
import { messagesOf } from "../helpers.ts";

const INV = ".subckt inv a y w=1u\nM1 y a mid 0 nfet w={w}\n.ends\n";
const FILES = {
  "cells.sp": `${INV}.subckt spare a\nM1 a a a a pfet\n.ends\n.end\n`,
  "corners.lib":
    ".lib slow\n.param k=1\n.endl\n.lib fast\n.param k=2\n.lib corners.lib common\n.endl\n.lib common\n.param j=3\n.endl",
  "lib/cells.sp": INV,
  "self.sp": ".include self.sp",
};
const read = (text, options, host = hostWith(FILES)) => withSupplies(readSpice(sourceOf(text), host, options));

test.each([
  ["M1 d g s b nfet", ["n g s d"]],
  ["Mux of 2 to 1 inputs\nM1 d g s b PMOS", ["p g s d"]],
  ["XOR gate\nm1 d g s dfet", ["d g s d"]],
  ["* t\nM1 d g\n* between\n\n   + s b ; why\n+ nch $ because\nM2 D G S b nch // so", ["n g s d", "n g s d"]],
  ["M1 a\\[1\\] g$1 0 0 n", ["n g$1 Gnd a[1]"]],
  ["M1 d g s b nfet m=2 nf=4", ["n g s d", "n g s d"]],
  [".model fast pmos(level=1)\n.model load nmos vto=-3\nM1 d g s b fast\nM2 d g s b load", ["p g s d", "d g s d"]],
  [
    "X0 d g s b sky130_fd_pr__pfet_01v8_hvt w=1 l=0.15\nX1 d g s b nfet_03v3\nX2 d g s b sg13_lv_nmos",
    ["p g s d", "n g s d", "n g s d"],
  ],
  [`${INV}XI1 p q / inv\nXI2 (q r) INV`, ["n p XI1/mid q", "n q XI2/mid r"]],
  [`${INV}X1 p q inv topography=normal`, ["n p X1/mid q"]],
  [`${INV}XI1 / inv $PINS y=q a=p`, ["n p XI1/mid q"]],
  [`${INV}XI1 inv $PINS\n+ y=q a=p`, ["n p XI1/mid q"]],
  [`${INV}X1 p X1/mid inv\nX1 p q inv`, ["n p X1/mid#2# X1/mid", "n p X1/mid#3# q"]],
  [`.global mid\n${INV}X1 p q inv\nX2 q r inv`, ["n p mid q", "n q mid r"]],
  [".subckt c a\nM1 a a vdd! b p\n.ends\nX1 q c", ["p q Vdd q"]],
  [".include 'cells.sp'\n.subckt top p q\nX1 p q inv m=2\n.ends", ["n p X1/mid q", "n p X1/mid q"]],
  [".subckt top a\n.subckt in b\nM1 b b b b n\n.ends\nX1 a in\n.ends", ["n a a a"]],
  ["M1 d g s b n\nR1 d e 50\nRs e f short\nL1 f h 1n\nV1 h i 0\nM2 i g s b n", ["n g s d", "n g s d"]],
  ["M1 y a 0 0 n\nR1 vdd y 10k", ["n a Gnd y", "d y y Vdd"]],
  ["M1 d g s b n\nX0 b d ndiode_h\nXR1 s sub! / ptap1 r=22\nX2 d e b mrdn_hv\nM2 e g sub! b n", ["n g s d", "n g s d"]],
  [".param k=2\n.if (k==1)\nM1 a a a a n\n.elseif (k > 1)\nM1 b b b b n\n.else\nM1 c c c c n\n.endif", ["n b b b"]],
  ["Ring oscillator with 5 stages\nM1 d g s b n", ["n g s d"]],
  ["Rload vdd y 10k\nM1 y a 0 0 n", ["d y y Vdd", "n a Gnd y"]],
  ["M$1 x\\x20y \\\\xc3\\xa9 \\$0 b NMOS", ["n é $0 x y"]],
  [
    ".SUBCKT t 1\n* net 1 IN\n* net 2 VSS\n* device instance $1 r0 *1 0,0 NMOS\nM$1 3 1 2 2 NMOS\n.ENDS",
    ["n IN Gnd 3"],
  ],
  ["* SPICE2 file created from t.ext\nM1 10 11 12 12 nfet\n** u/a == 11", ["n u/a 12 10"]],
  ["* net 1 is the output\nM1 1 2 3 3 n", ["n 2 3 1"]],
  [`*.GLOBAL mid:P\n${INV}X1 p q inv`, ["n p mid q"]],
  [".lib $PDK_ROOT/gone.lib tt\nM1 d g s b n\nXQ1 c b e sky130_fd_pr__pnp_05v5_W3p40L3p40", ["n g s d"]],
  [".include lib\\cells.sp\nX1 p q inv", ["n p X1/mid q"]],
  ["M1 d g s b n\n.data sweep a b\n1 2\n.enddata", ["n g s d"]],
  ["M1 d g s b n\n.control\nmeas x y\n.endc\n.tran 1n 1u\n.end", ["n g s d"]],
])("%j", (text, expected) => {
  expect(transistorLines(read(text))).toEqual(expected);
});

test.each([
  ["M1 d g s b n W = 1.5U", 1.5],
  ["M1 d g s b n w=650000u", 0.65],
  ["M1 d g s b n w=0.65", 0.65],
  ["M1 d g s b n 1u 1mil", 25.4],
  ["M1 d g s b n w=4u nf=2", 4],
  [".option scale=0.01u\nM1 d g s b n w=300", 3],
  [".option scale=10m\nX1 d g s b sky130_fd_pr__nfet_01v8 w=42 l=15", 0.42],
  ["M1 d g s b n ic=1,2,3 w=5u", 5],
  ["M1 d g s b n w=2d-6", 2],
  ["M1 d g s b n w=(((1 + (2 == 2)) * 1u))", 2],
  ["M1 d g s b n w={(7 \\ 2 + nint(2.5) + sqr(2) + ternary_fcn(1 <> 1, 9, 1)) * 1u}", 10],
  [".subckt top a params:w=3u\nM1 a a a a n w=w\n.ends", 3],
  [".options defw=4um\nM1 d g s b n", 4],
  [".param a = 2 * b + 1u  b=1u\nM1 d g s b n w='a * 2'", 6],
  [".func twice(x) {2*x}\nM1 d g s b n w={max(twice(1u), 1u) * (1 > 2 ? 5 : 2**2)}", 8],
  [".lib corners.lib fast\nM1 d g s b n w={k*j*1u}", 6],
  [`${INV}.subckt top a params: w=3u\nX1 a a inv w={w*2}\n.ends`, 6],
])("%j is %f micrometres wide", (text, width) => {
  expect(read(text).transistors.width[0]).toBeCloseTo(width);
});

const doubling = Array.from({ length: 40 }, (_, n) => `.subckt c${n + 1} p\nX1 p c${n}\nX2 p c${n}\n.ends\n`).join("");

test.each([
  ["* t\nX1 y a nowhere", "test:2:1: error: subcircuit nowhere is not defined"],
  ["X1 d g s b nmos_stack", "subcircuit nmos_stack is not defined"],
  [".subckt a p\nX1 p a\n.ends", "test:2:1: error: subcircuit a calls itself"],
  [".subckt a p\nX1 p b\n.ends\n.subckt b p\nX1 p a\n.ends", "subcircuit a calls itself"],
  [`${INV}X1 a inv`, "subcircuit inv takes 2 nodes, not 1"],
  ["M1 d g s b hv7", "pass --model hv7=n, p or d"],
  [FILES["cells.sp"], "nothing calls inv, spare; choose one with --top"],
  [".subckt a p\nM1 p p p p n", "subcircuit a has no .ends"],
  ["M1 d g s b n\n.control\nrun", "this block has no .endc"],
  [".include self.sp", "self.sp includes itself"],
  ["* t\nM1 d g s b n\nw = 1u", 'is a "+" missing?'],
  [".include gone.sp", "cannot find the included file gone.sp"],
  [".lib corners.lib typical", "corners.lib has no section typical"],
  [".param a={a+1}\nM1 d g s b n w=a", "defined by itself"],
  ["M1 d g s b n w=wide", "the parameter wide is not defined"],
  ["M1 d g s b n m=1e9", "must be from 0 to"],
  [`.subckt c0 p\nM1 p p p p n\n.ends\n${doubling}`, "expands to more than"],
])("refusal %#", (text, message) => {
  expect(refusalText(() => read(text))).toContain(message);
});

test("the user's model map comes first", () => {
  const netlist = read("X1 d g s b my_hv_7\nM2 d g s b nfet\nX3 d g fuse", {
    model: ["my_hv_*=p", "nfet=d", "fuse=ignore"],
  });
  expect(transistorLines(netlist)).toEqual(["p g s d", "d g s d"]);
});

test("capacitors add up, sources make inputs, and what is dropped is counted", () => {
  const host = hostWith();
  const cell = ".subckt c a\nC1 a 0 10f\nD1 a 0 dio\n.ends\n";
  const netlist = read(`${cell}X1 y c\nX2 y c\nC2 y z 1p\nVin z 0 pulse(0 5 1n)\nR1 z q 1`, {}, host);
  expect(netlist.nodes.capacitance[netlist.names.find("y")]).toBeCloseTo(1.02);
  expect(isInput(netlist, netlist.names.find("q"))).toBe(true);
  expect(messagesOf(host)).toEqual(["joined the ends of 1 resistor or short", "dropped 2 diodes, 1 source"]);
});

test("xschem's comments give the ports of a circuit whose .subckt line is a comment too", () => {
  const netlist = read("**.subckt t a y\n*.ipin a\n*.opin y\nM1 y a net1 0 n\nV1 0 k 5\nC1 y y 1p\n**.ends\n.end");
  const having = (has) => [...netlist.names].filter((_, node) => has(netlist, node));
  expect([having(isPort), having(isInput)]).toEqual([
    ["y", "a", "k"],
    ["a", "Gnd", "k"],
  ]);
  expect(netlist.nodes.capacitance[0]).toBeNaN();
});

test("a library of device models that is missing is warned of", () => {
  const host = hostWith();
  read(".lib /pdk/sky130.lib.spice tt\nM1 d g s b n", {}, host);
  expect(messagesOf(host)).toEqual(["cannot find the library /pdk/sky130.lib.spice, so its models are not read"]);
});

test("a library gives any of its cells, with ports, bulks and cell names", () => {
  const library = new SpiceLibrary(sourceOf(FILES["cells.sp"]), hostWith());
  expect(library.names).toEqual(["inv", "spare"]);
  const netlist = library.flatten("INV");
  expect([...netlist.names].filter((_, node) => isPort(netlist, node))).toEqual(["a", "y"]);
  expect([netlist.name, netlist.cellNames, netlist.names.of(netlist.transistors.bulk[0])]).toEqual([
    "inv",
    ["inv"],
    "Gnd",
  ]);
});
