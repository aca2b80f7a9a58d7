import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readMethods } from "../../../formats/rules/methods.ts";
import { readRules } from "../../../formats/rules/read.ts";
import { assign } from "../../../lib/assign/assign.ts";
import { inputNodes } from "../../../lib/netlist/ports.ts";
import { readNetlist } from "../../../tools/edge/netlist-io.ts";
import { hostWith, refusalText, sourceOf } from "../../support/netlists.ts";

const STORED = readFileSync("test/formats/rules/version-1.json", "utf8");
const fileOf = (...rules) => sourceOf(JSON.stringify({ version: 1, rules }), "r.json");

async function applied(source) {
  const latch = await readNetlist(sourceOf(readFileSync("examples/jam-latch/latch.sp"), "latch.sp"), {}, hostWith());
  return assign(latch, readMethods({}), readRules(source));
}

test.each([
  ["as stored", Buffer.from(STORED)],
  ["with a byte-order mark and CRLF", Buffer.from(`\ufeff${STORED.replaceAll("\n", "\r\n")}`)],
  ["in UTF-16", Buffer.from(`\ufeff${STORED}`, "utf16le")],
])("a file of version 1 keeps its meaning, %s", async (_, bytes) => {
  const { netlist, findings } = await applied({ name: "r.json", bytes });
  expect(findings).toEqual([]);
  expect(inputNodes(netlist).map((node) => netlist.names.of(node))).toEqual(["clk", "clkb"]);
  expect(["d", "x", "q"].map((name) => netlist.nodes.size[netlist.names.find(name)])).toEqual([7, 8, 1]);
  expect([...netlist.transistors.strength]).toEqual([5, 5, 7, 6, 5, 9, 1, 1]);
});

test("a rule or a pattern that matches nothing is a warning with its place", async () => {
  const { findings } = await applied(
    fileOf(
      { nodes: ["x", "clkc"], size: 2 },
      { transistors: { cell: "ram*" }, strength: 1 },
      { transistors: { type: "d" }, strength: 1 },
      { transistors: { gate: "q" }, strength: 1 },
    ),
  );
  expect(findings.map(({ message }) => message)).toEqual([
    "rule 1 of r.json matches only in part: no node is named clkc; did you mean clk, clkb?",
    "rule 2 of r.json matches no transistor: no cell matches ram*",
    "rule 3 of r.json matches no transistor",
  ]);
  expect(findings[0]).toMatchObject({ rule: "unused-rule", severity: "warning", position: { line: 1, column: 23 } });
});

test.each([
  [{ nodes: "a" }, 'a rule for "nodes" sets "size" or "input"'],
  [{ nodes: "a", input: true, size: 2 }, "an input has no size"],
  [{ strength: 2 }, 'either "nodes" or "transistors"'],
  [{ transistors: {}, size: 2 }, 'a rule for "transistors" sets "strength"'],
  [{ transistors: {}, strength: 101 }, 'rules[0].strength: expected 1 to 100, "weakest" or "strongest"'],
  [{ transistors: { gates: "a" }, strength: 1 }, "rules[0].transistors.gates: there is no such field"],
  [{ transistors: { ratio: { min: 2, max: 1 } }, strength: 1 }, '"min" is above "max"'],
  [{ nodes: [], size: 1 }, "the list cannot be empty"],
])("%j is refused", (rule, message) => {
  expect(refusalText(() => readRules(fileOf(rule)))).toMatch(/^r\.json:1:\d+: error: /);
  expect(refusalText(() => readRules(fileOf(rule)))).toContain(message);
});

test("a missing or later version is refused, and so is a cut file", () => {
  const refusal = (text) => refusalText(() => readRules(sourceOf(text)));
  expect(refusal('{"rules": []}')).toContain("version: this field is missing");
  expect(refusal('{"version": 2, "rules": []}')).toContain("needs a newer moskit");
  expect(refusal(STORED.slice(0, -3))).toContain("cut short");
});

test("methods are read as the manual writes them", () => {
  expect(readMethods({ strength: "ratio:3.5", size: "RATIO:3,4" })).toEqual({
    strength: { k1: 3.5, k2: 3.5 },
    size: { k1: 3, k2: 4 },
  });
  expect(refusalText(() => readMethods({ size: "nmos" }))).toContain("--size nmos: expected auto, keep, ratio:K1");
  expect(refusalText(() => readMethods({ strength: "ratio:0.5" }))).toContain("a factor is at least 1");
});
