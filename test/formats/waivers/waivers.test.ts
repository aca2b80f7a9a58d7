import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readWaivers } from "../../../formats/waivers/read.ts";
import { refusalText, sourceOf } from "../../support/netlists.ts";

const STORED = readFileSync(new URL("version-1.waivers", import.meta.url), "utf8");

test.each([
  ["as stored", STORED],
  ["with a byte-order mark and CRLF", `\uFEFF${STORED.replaceAll("\n", "\r\n")}`],
  ["in UTF-16, with tabs and no last newline", Buffer.from(STORED.trimEnd().replaceAll(" ", "\t"), "utf16le")],
])("a file of version 1 reads %s", (_, content) => {
  expect(readWaivers(sourceOf(content))).toMatchObject({
    severities: new Map([["unconnected-port", "note"]]),
    waivers: [
      {
        rule: "unused-node",
        nodes: ["spare*", "dbg[3]"],
        cells: [],
        reason: "kept for a metal fix",
        position: { line: 5 },
      },
      { rule: "ratio", nodes: [], cells: ["pad_*"], reason: "simulated in SPICE at every corner" },
    ],
  });
});

test.each([
  ["", 'test: error: a waiver file begins with the line "moskit-waivers 1"'],
  ["moskit-waivers 2", "test:1:16: error: this release reads waiver files up to version 1"],
  ["moskit-waivers 1\nwaive ratio node a", "test:2:1: error: a waiver needs a reason"],
  ["moskit-waivers 1\nwaive ratio node", 'test:2:13: error: a name must follow "node"'],
  ["moskit-waivers 1\nwaive ratio a because b", 'test:2:13: error: unexpected "a"'],
  ["moskit-waivers 1\nwaive ration because b", 'test:2:7: error: there is no rule "ration"; did you mean ratio?'],
  ["moskit-waivers 1\nseverity ratio loud", "test:2:16: error: write severity RULE error|warning|note|off"],
  ["moskit-waivers 1\nignore ratio", 'test:2:1: error: a line begins with "waive" or "severity"'],
])("%j is refused", (text, message) => {
  expect(refusalText(() => readWaivers(sourceOf(text)))).toContain(message);
});
