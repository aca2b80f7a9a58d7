import { expect, test } from "vitest";
import { moskit } from "../support/cli.ts";

/** An inverter with a tap on each rail, on the GDSII layers of a process. */
function inverter({ active, poly, pImplant, nImplant, nwell, contact, metal }) {
  const box = (layer, ...corners) => {
    const [left, bottom, right, top] = corners.map((microns) => microns * 100);
    return layer ? `L L${layer}D0; B ${right - left} ${top - bottom} ${(left + right) / 2} ${(bottom + top) / 2};` : "";
  };
  const half = (y, implant, tapImplant, rail) => [
    [box(active, -4, y, 10, y + 4), box(implant, 0, y - 1, 11, y + 5), box(tapImplant, -5, y - 1, 0, y + 5)],
    [box(contact, -3, y + 1, -1, y + 3), box(contact, 7, y + 1, 9, y + 3), box(metal, -4, y, 0, y + 4)],
    `94 ${rail} -200 ${100 * (y + 2)} L${metal}D0;`,
  ];
  return [
    [half(0, nImplant, pImplant, "VSS"), half(12, pImplant, nImplant, "VDD"), box(nwell, -6, 10, 12, 18)],
    [box(poly, 4, -2, 6, 18), box(metal, 7, 0, 9, 16), `94 a 500 800 L${poly}D0; 94 y 800 800 L${metal}D0; E`],
  ]
    .flat(Infinity)
    .join("\n");
}

test.each([
  ["sg13g2", { active: 1, poly: 5, pImplant: 14, nwell: 31, contact: 6, metal: 8 }],
  ["gf180mcu", { active: 22, poly: 30, pImplant: 31, nImplant: 32, nwell: 21, contact: 33, metal: 34 }],
])("the example technology %s extracts an inverter", (name, layers) => {
  const words = ["extract", "--tech", `examples/technologies/${name}.json`, "--to", "json"];
  const { stdout, stderr } = moskit(words, { input: inverter(layers) });
  expect(stderr).toBe("");
  const summary = ({ type, gate, source, drain, bulk, width, length }) =>
    [type, gate, ...[source, drain].sort(), bulk, width, length].join(" ");
  expect(JSON.parse(stdout).transistors.map(summary).sort()).toEqual(["n a Gnd y Gnd 4 2", "p a Vdd y Vdd 4 2"]);
});
