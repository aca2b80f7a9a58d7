// Small circuits that depend on a fight. A transistor is "type gate source drain W/L".
import { NetlistBuilder } from "../../../lib/netlist/builder.ts";
import { INPUT, PORT, TYPE_LETTERS } from "../../../lib/netlist/netlist.ts";
import { withSupplies } from "../../../lib/netlist/supplies.ts";

/** An unassigned netlist. `scale` multiplies every W/L; NaN leaves out the geometry. */
export function sized({ inputs = "", ports = "", devices, capacitances = {} }, scale = 1) {
  const builder = new NetlistBuilder();
  const nodes = new Map();
  const node = (name, flags = 0) => nodes.get(name) ?? nodes.set(name, builder.addNode(name, flags)).get(name);
  for (const name of ["Vdd", "Gnd", ...(inputs.match(/\S+/g) ?? [])]) node(name, INPUT);
  for (const name of ports.match(/\S+/g) ?? []) node(name, PORT);
  for (const [type, gate, source, drain, ratio = 1] of devices.flat().map((line) => line.split(" "))) {
    const t = builder.addTransistor(TYPE_LETTERS.indexOf(type), node(gate), node(source), node(drain));
    [builder.transistors.width[t], builder.transistors.length[t]] = [ratio * scale, scale ? 1 : NaN];
  }
  for (const [name, picofarads] of Object.entries(capacitances)) builder.addCapacitance(node(name), picofarads);
  return withSupplies(builder.build());
}

export const inverter = (a, y, n = 2) => [`n ${a} Gnd ${y} ${n}`, `p ${a} Vdd ${y} ${2 * n}`];
export const gate = (on, off, a, b, n = 2) => [`n ${on} ${a} ${b} ${n}`, `p ${off} ${a} ${b} ${n}`];

const LATCHING = "01 0, 00 0, 10 0, 11 1, 10 1, 00 1, 01 0";

/** Each takes the W/L of the part that ought to lose. A step is the inputs, then what `y` ought to be, if anything. */
export const RATIOED = {
  "a jam latch": (weak) => ({
    inputs: "d c",
    devices: [
      inverter("c", "cb"),
      inverter("d", "db", 4),
      gate("c", "cb", "db", "x", 4),
      inverter("x", "y"),
      inverter("y", "x", weak),
    ],
    steps: LATCHING,
  }),
  "a latch written by a tristate inverter": (weak) => ({
    inputs: "d c",
    devices: [
      inverter("c", "cb"),
      "n d Gnd a 4",
      "n c a x 4",
      "p d Vdd b 8",
      "p cb b x 8",
      inverter("x", "y"),
      inverter("y", "x", weak),
    ],
    steps: LATCHING,
  }),
  "a jam latch with a reset in its feedback": (weak) => ({
    inputs: "d c r",
    devices: [
      inverter("c", "cb"),
      gate("c", "cb", "d", "x"),
      inverter("x", "y"),
      [`p y Vdd x ${2 * weak}`, "p r Vdd x 2", `n y x m ${2 * weak}`, `n r m Gnd ${2 * weak}`],
    ],
    steps: "011 1, 001 1, 101 1, 111 0, 101 0, 011 1, 001 1, 000 0",
  }),
  "two jam latches in a row": (weak) => ({
    inputs: "d c",
    devices: [
      inverter("c", "cb"),
      gate("cb", "c", "d", "x", 4),
      inverter("x", "m", 4),
      inverter("m", "x", weak),
      gate("c", "cb", "m", "s", 4),
      inverter("s", "y"),
      inverter("y", "s", weak),
    ],
    steps: "00, 01 0, 11 0, 10 0, 11 1, 01 1, 00 1, 01 0",
  }),
  "a level restorer": (weak) => ({
    inputs: "d c",
    devices: [inverter("d", "db", 4), "n c db x 4", inverter("x", "y"), `p y Vdd x ${2 * weak}`],
    steps: "11 1, 01 0, 11 1",
  }),
  "a domino gate with a keeper": (weak) => ({
    inputs: "c a b",
    devices: ["p c Vdd x 4", "n a x m 6", "n b m f 6", "n c f Gnd 6", inverter("x", "y"), `p y Vdd x ${2 * weak}`],
    steps: "000 0, 100 0, 110 0, 111 1, 000 0",
  }),
  "a pseudo-nMOS NAND": (weak) => ({
    inputs: "a b",
    devices: [`p Gnd Vdd y ${2 * weak}`, "n a y m 4", "n b m Gnd 4"],
    steps: "00 1, 11 0, 10 1",
  }),
  "cascode voltage switch logic": (weak) => ({
    inputs: "a",
    devices: [inverter("a", "ab"), "n a Gnd x 2", "n ab Gnd y 2", `p x Vdd y ${2 * weak}`, `p y Vdd x ${2 * weak}`],
    steps: "0 0, 1 1, 0 0",
  }),
  "a six-transistor cell": (weak) => ({
    inputs: "d w",
    devices: [
      inverter("d", "bb", 16),
      inverter("bb", "b", 16),
      "n w b y 2",
      "n w bb x 2",
      ["n x Gnd y 4", "n y Gnd x 4", `p x Vdd y ${2 * weak}`, `p y Vdd x ${2 * weak}`],
    ],
    steps: LATCHING,
  }),
  "a set-reset latch of two inverters": (weak) => ({
    inputs: "s r",
    devices: ["n s Gnd x 2", "n r Gnd y 2", inverter("x", "y", weak), inverter("y", "x", weak)],
    steps: "10 1, 00 1, 01 0, 00 0, 10 1",
  }),
};

const nand = (a, b, y) => [`p ${a} Vdd ${y} 4`, `p ${b} Vdd ${y} 4`, `n ${a} ${y} ${y}m 4`, `n ${b} ${y}m Gnd 4`];
const crossCoupled = (type, one, other, common, ratio) => [
  `${type} ${one} ${common} ${other} ${ratio}`,
  `${type} ${other} ${common} ${one} ${ratio}`,
];

/** Circuits as their designers would size them. */
export const WORKING = {
  "a domino gate with a delayed keeper": {
    inputs: "c a",
    devices: [
      ["p c Vdd x 4", "n a x f 4", "n c f Gnd 4", "p v Vdd x 1"],
      ...[inverter("x", "y"), inverter("y", "u"), inverter("u", "v")],
    ],
    steps: "00 0, 10 0, 11 1, 00 0",
  },
  "complementary pass logic": {
    inputs: "a b",
    devices: [
      ...[inverter("a", "an", 4), inverter("an", "ap", 4), inverter("b", "bn"), inverter("z", "y")],
      ["n b an x 3", "n bn ap x 3", "n b ap z 3", "n bn an z 3", ...crossCoupled("p", "x", "z", "Vdd", 0.7)],
    ],
    steps: "00 0, 01 1, 11 0, 10 1",
  },
  "a level shifter with cascodes": {
    inputs: "a",
    devices: [
      ...[inverter("a", "b"), inverter("x", "y"), crossCoupled("p", "x", "z", "Vdd", 1)],
      ["n a i Gnd 8", "n Vdd i x 8", "n b j Gnd 8", "n Vdd j z 8"],
    ],
    steps: "0 0, 1 1, 0 0",
  },
  "a clocked comparator": {
    inputs: "c a",
    devices: [
      ...[inverter("a", "b"), inverter("u", "y"), inverter("v", "w"), crossCoupled("p", "u", "v", "Vdd", 4)],
      ["n c t Gnd 8", "n a p t 8", "n b q t 8", "n v u p 4", "n u v q 4", "p c Vdd u 2", "p c Vdd v 2"],
    ],
    steps: "00 0, 10 0, 00 0, 01 0, 11 1, 01 0",
  },
  "a sense amplifier that is switched at both supplies": {
    inputs: "d w e",
    devices: [
      ...[inverter("e", "eb"), inverter("d", "bb", 8), inverter("bb", "b", 8), inverter("v", "y")],
      ...[crossCoupled("n", "u", "v", "tail", 2), crossCoupled("p", "u", "v", "head", 2)],
      ["n w b u 4", "n w bb v 4", "n e tail Gnd 4", "p eb Vdd head 4"],
    ],
    steps: "010, 000, 001 0, 101 0, 100, 110, 100, 101 1",
  },
  "a cell with one fin to each transistor": {
    inputs: "d w",
    devices: [
      ...[inverter("d", "bb", 8), inverter("bb", "b", 8), ["n w b y 1", "n w bb x 1"]],
      ...[crossCoupled("n", "x", "y", "Gnd", 1), crossCoupled("p", "x", "y", "Vdd", 1)],
    ],
    steps: LATCHING,
  },
  "a load that a tie cell with a diode turns on": {
    inputs: "a",
    devices: ["p h Vdd h 1", "n h lo Gnd 1", "p lo Vdd y 2", "n a y Gnd 2"],
    steps: "0 1, 1 0, 0 1",
  },
  "a gate on a cross-coupled tie cell": {
    inputs: "a",
    devices: ["n hi lo Gnd 1", "p lo Vdd hi 1", nand("a", "hi", "y")],
    steps: "0 1, 1 0",
  },
  "a load of three transistors in series": {
    inputs: "a",
    devices: ["p Gnd Vdd k 2", "p Gnd k j 2", "p Gnd j y 2", "n a y Gnd 2"],
    steps: "0 1, 1 0",
  },
};

/** The steps as pairs of input values, by name, and the expected letter. */
export function stepsOf({ inputs, steps }) {
  return steps.split(", ").map((step) => {
    const [given, wanted] = step.split(" ");
    return [Object.fromEntries(inputs.split(" ").map((name, at) => [name, Number(given[at])])), wanted];
  });
}
