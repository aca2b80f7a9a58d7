// Small files that stand for enormous jobs. Each is run as a user would run it, with little memory.
import { expect, test } from "vitest";
import { moskit } from "../../support/cli.ts";
import * as g from "../../support/gds.ts";

const extract = (input) =>
  moskit(["extract"], { input, env: { ...process.env, NODE_OPTIONS: "--max-old-space-size=200" } });

const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");
const FET = "DS 0; L ND; B 10 4 5 2; L NP; B 2 8 5 2; DF;";
const PAD = "DS 0; L NM; B 2 2 0 0; DF;";
const doubled = (leaf, levels, transform) =>
  `${leaf} ${lines(levels, (n) => `DS ${n + 1}; C ${n}; C ${n} ${transform(n)}; DF;`)} E`;
const apart = (n) => (n % 2 ? `T 0 ${20 * 2 ** (n >> 1)}` : `T ${20 * 2 ** (n >> 1)} 0`);

const array = (cell, side) => g.aref(g.sname(cell), g.colrow(side, side), g.xy(0, 0, 100 * side, 0, 0, 100 * side));
const square = (name, layer) => g.structure(name, g.rectangle(layer, 0, 0, 9, 9));
const gds = (...elements) =>
  g.library(1e-9, square("pad", 49), square("logo", 63), g.structure("top", g.rectangle(51, 0, 0, 9, 9), ...elements));

test.each([
  ["shapes when flattened", doubled(FET, 40, apart)],
  ["transistors", doubled(FET, 26, (n) => `T 0 ${4 * 2 ** n}`)],
  ["transistors", `${FET} DS 1; 93 1000 20 1000 20; C 0; DF; 93 9 20000 9 20000; C 1; E`],
  ["labels when flattened", doubled("DS 0; L NM; B 2 2 0 0; 94 a 9 9 NM; DF;", 26, apart)],
  ["nets in its instances", doubled(PAD, 27, apart)],
  ["slanted or magnified", doubled(FET, 24, (n) => `R 3 4 ${apart(n)}`)],
  ["5000000 instances", gds(array("pad", 2000), array("pad", 1500))],
  ["shapes when flattened", gds(array("pad", 32767))],
  ["2^36 database units", `DS 1 ${2 ** 40} 1; L ND; P 0 0 ${2 ** 40} 5 7 ${2 ** 39}; DF; C 1; E`],
  ["on top of one another", `L NC; ${lines(30_000, () => "B 2 2 0 0;")} E`],
  ["on top of one another", `L NM; ${lines(300, (n) => `R 9000 ${(n % 173) * 7} ${(n * 37) % 1013};`)} E`],
  ["too many DD commands", `${lines(10_000, (n) => `DS ${n}; DF;`)} ${lines(10_000, () => "DD 99999;")} E`],
])("%# is refused: %s", (message, input) => {
  const { status, stderr } = extract(input);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("an array of fill on a layer without nets is not expanded", () => {
  expect(extract(gds(array("logo", 10_000))).status).toBe(0);
});
