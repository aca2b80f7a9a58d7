import { expect, test } from "vitest";
import { members } from "../../../lib/collections/groups.ts";
import { partitionOf } from "../../../lib/netlist/partition.ts";
import { inputNodes, withPortInputs } from "../../../lib/netlist/ports.ts";
import { shapesOf } from "../../../lib/netlist/shapes.ts";
import { usualRail } from "../../../lib/netlist/supplies.ts";
import { circuit, transistorLines } from "../../support/netlists.ts";

const inverter = (a, y) => `s 1 ${y} ; p 1 ${a} Vdd ${y} ; n 1 ${a} ${y} Gnd ;`;
const port = (name) => `s 1 ${name} ; /port 1 ;`;

test("channels join nodes into subnetworks, and inputs part them", () => {
  const netlist = circuit("i a ; s 1 x ; s 1 y ; s 1 z ; n 1 z x y ; n 1 x y a ; n 1 x a z ;");
  const { count, nodes } = partitionOf(netlist);
  const groups = Array.from({ length: count }, (_, index) =>
    [...members(nodes, index)].map((node) => netlist.names.of(node)),
  );
  expect(groups).toEqual([["x", "y"], ["z"]]);
});

test("equal subnetworks share a shape", () => {
  const netlist = circuit(`i a ; ${inverter("a", "b")} ${inverter("b", "c")} s 1 d ; p 2 c Vdd d ; n 1 c d Gnd ;`);
  expect([...shapesOf(netlist).shapeOf]).toEqual([0, 0, 1]);
});

test("supplies are joined under their usual names, which stay as aliases", () => {
  const netlist = circuit("s 1 VPWR ; s 1 vssd1 ; s 1 u1/vdd ; n 1 u1/vdd VPWR vssd1 ;");
  expect(transistorLines(netlist)).toEqual(["n u1/vdd Vdd Gnd"]);
  expect(netlist.names.allOf(netlist.vdd)).toEqual(["Vdd", "VPWR"]);
});

test.each([
  ["vdd", "vdd! VCC vccd1 AVDD iovdd VDDIO VPWR VDPWR VNW VDDARRAY! u1/vdd!"],
  ["gnd", "GND vss vssa2 DGND IOVSS VGND VNB VPW gnd_core!"],
  [undefined, "vdd_ok VDDARRAY gnd2 u1/vdd nvdd clk!"],
])("the usual names of %s are %s", (rail, names) => {
  for (const name of names.split(" ")) expect([name, usualRail(name)]).toEqual([name, rail]);
});

test.each([
  ["only drives gates", `${port("a")} ${port("y")} p 1 a Vdd y ; n 1 a y Gnd ;`, ["a"]],
  ["feeds a pass transistor", `${port("d")} ${port("en")} s 1 s ; n 1 en d s ; ${inverter("s", "y")}`, ["d", "en"]],
  [
    "is the foot of a precharged chain",
    `${port("a")} ${port("c")} s 1 s ; n 1 c a s ; p 1 c Vdd s ; ${inverter("a", "y")}`,
    ["a", "c"],
  ],
  ["drives an open drain", `${port("a")} ${port("y")} n 1 a y Gnd ;`, ["a"]],
])("a port that %s is an input", (_, statements, expected) => {
  const netlist = withPortInputs(circuit(statements));
  expect(inputNodes(netlist).map((node) => netlist.names.of(node))).toEqual(expected);
});
