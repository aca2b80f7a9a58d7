import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { transistorLines } from "../support/netlists.ts";
import { readBack } from "./helpers.ts";

const PAGE = readFileSync("docs/formats.md", "utf8");

test.each(["ntk", "sim", "spice", "verilog", "json"])("the manual's %s example is an inverter", async (language) => {
  const [, text] = new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "m").exec(PAGE);
  expect(transistorLines(await readBack(text))).toEqual(["p a Vdd y", "n a Gnd y"]);
});
