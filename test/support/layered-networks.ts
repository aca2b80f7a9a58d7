// Random networks without feedback, from the inputs i0 to i2 to the node s0. Many have a plain function.
import fc from "fast-check";

export const inverter = (from, to) => `s 1 ${to} ; p 1 ${from} Vdd ${to} ; n 1 ${from} Gnd ${to} ;`;

/** Cells of several styles, each reading any of the nodes before it. */
const CELLS = [
  (y, a) => inverter(a, y),
  (y, a, b) =>
    `s 1 ${y} ; s 1 ${y}m ; p 1 ${a} Vdd ${y} ; p 1 ${b} Vdd ${y} ; n 1 ${a} ${y} ${y}m ; n 1 ${b} ${y}m Gnd ;`,
  (y, a, b) => `s 1 ${y} ; d 1 ${y} Vdd ${y} ; n 2 ${a} ${y} Gnd ; n 2 ${b} ${y} Gnd ;`,
  (y, a, b, c) => `s 1 ${y} ; n 1 ${a} ${b} ${y} ; p 1 ${a} ${c} ${y} ;`,
  (y, a, b) => `s 1 ${y} ; p 1 ${a} Vdd ${y} ; n 1 ${b} Gnd ${y} ;`,
];
export const layeredText = fc
  .array(fc.tuple(fc.nat(CELLS.length - 1), fc.nat(), fc.nat(), fc.nat()), { minLength: 4, maxLength: 4 })
  .map((cells) => {
    const nodes = ["i0", "i1", "i2", "s3", "s2", "s1", "s0"];
    const statements = cells.map(([style, ...picks], k) =>
      CELLS[style](nodes[3 + k], ...picks.map((pick) => nodes[pick % (3 + k)])),
    );
    return `i i0 ; i i1 ; i i2 ; ${statements.join(" ")}`;
  });
