import fc from "fast-check";
import { expect, test } from "vitest";
import { assignSizes, assignStrengths } from "../../../lib/assign/manual.ts";
import { circuit, refusalText } from "../../support/netlists.ts";
import { sized } from "./circuits.ts";

const strengths = (netlist, rule) => [...assignStrengths(netlist, rule).netlist.transistors.strength];
const group = (ratios) => sized({ devices: ratios.map((ratio) => `n a y Gnd ${ratio}`) });

test("nmos weakens only depletion transistors on an input, and cmos nothing", () => {
  const netlist = sized({ inputs: "a", devices: ["d y y Vdd", "d y a y", "d y y z", "n a y Gnd", "p a y Vdd"] });
  expect(strengths(netlist, "nmos")).toEqual([1, 1, 2, 2, 2]);
  expect(strengths(netlist, "cmos")).toEqual([1, 1, 1, 1, 1]);
});

test("each group is clustered by itself, and a first factor of 0 makes all alike", () => {
  const netlist = sized({ devices: ["d y y Vdd 0.25", "n a y Gnd 1", "d z z Vdd 1", "n y z Gnd 4", "n a z Gnd 5"] });
  expect(strengths(netlist, { k1: 4, k2: 4 })).toEqual([1, 2, 1, 2, 2]);
  expect(strengths(netlist, { k1: 0, k2: 0 })).toEqual([1, 1, 1, 1, 1]);
});

test("stated resistances count before geometry", () => {
  const netlist = circuit("s 1 y ; n 1 y y Gnd ; /r 10 /w 9 /l 1 ; n 1 y y Vdd ; /r 1 /w 1 /l 1 ;");
  expect(strengths(netlist, { k1: 3, k2: 3 })).toEqual([1, 2]);
});

test("a group has a finding just when no partition at all is valid", () => {
  const factor = fc.integer({ min: 2, max: 5 });
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 4 }),
      factor,
      factor,
      (ratios, k1, k2) => {
        const isValid = (ranks) =>
          ratios.every((x, i) =>
            ratios.every((y, j) => (ranks[i] === ranks[j] ? x <= y * k2 : ranks[i] < ranks[j] || x >= y * k1)),
          );
        const everyRanking = Array.from({ length: 4 ** ratios.length }, (_, code) =>
          ratios.map((_, at) => (code >> (2 * at)) & 3),
        );
        const { netlist, findings } = assignStrengths(group(ratios), { k1, k2 });
        expect(findings.map(({ rule }) => rule)).toEqual(everyRanking.some(isValid) ? [] : ["no-clustering"]);
        expect(isValid(netlist.transistors.strength)).toBe(findings.length === 0);
      },
    ),
  );
});

test("sizes cluster by capacitance among nodes that may share charge", () => {
  const netlist = sized({
    devices: ["n g a b", "n g b c", "n g c d"],
    capacitances: { a: 0.3, b: 0.1, c: 0.12, g: 9 },
  });
  const { size } = assignSizes(netlist, { k1: 2.5, k2: 2.5 }).netlist.nodes;
  expect([..."abcdg"].map((name) => size[netlist.names.find(name)])).toEqual([3, 2, 2, 1, 1]);
});

test("ratios without measurements are refused", () => {
  const bare = sized({ devices: ["n a y Gnd"] }, NaN);
  expect(refusalText(() => assignStrengths(bare, { k1: 3, k2: 3 }))).toMatch(/1 transistor has no width and length/);
  expect(refusalText(() => assignSizes(bare, { k1: 3, k2: 3 }))).toMatch(/the netlist has none/);
});
