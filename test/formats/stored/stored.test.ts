// Files that users may have stored. Never write these again: add a new one for each new version.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readTechnology } from "../../../formats/technology/read.ts";
import { moskit } from "../../support/cli.ts";
import { contentOf, readBack } from "../helpers.ts";

const bytesOf = (extension) => readFileSync(join(import.meta.dirname, `version-1.${extension}`));
const WHOLE = JSON.parse(bytesOf("json"));
WHOLE.nodes.sort((a, b) => (a.name < b.name ? -1 : 1));

test.each(["ntk", "json", "graphml"])("version 1 of .%s opens whole", async (extension) => {
  expect(contentOf(await readBack(bytesOf(extension)))).toEqual(WHOLE);
});

test.each([
  ["sim", ["capacitance"], ["x", "y"]],
  ["sp", ["capacitance"], ["bulk"]],
  ["v", [], ["bulk"]],
])("version 1 of .%s opens with all that it holds", async (extension, nodeFields, transistorFields) => {
  const pick = (records, keys) => records.map((record) => keys.map((key) => record[key]));
  const held = ({ name, nodes, transistors }) => [
    name,
    pick(nodes, ["name", "aliases", "input", "port", ...nodeFields]),
    pick(transistors, ["type", "gate", "source", "drain", "width", "length", ...transistorFields]),
  ];
  expect(held(contentOf(await readBack(bytesOf(extension))))).toEqual(held(WHOLE));
});

test("version 1 of a technology opens whole", () => {
  const bytes = readFileSync("test/formats/technology/version-1.json");
  expect(readTechnology({ name: "stored.json", bytes })).toMatchObject(JSON.parse(bytes));
});

test("version 1 of a vector file gives its rows", () => {
  const { status, stdout } = moskit([
    "sim",
    "examples/gates/nand.ntk",
    "--vectors",
    "test/formats/vectors/version-1.vec",
  ]);
  expect([status, stdout.match(/^[01X ]+$/gm)]).toEqual([0, ["00 10", "01 10", "1X XX", "11 01"]]);
});
