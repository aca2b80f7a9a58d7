import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { junitXml } from "../../../formats/findings/junit.ts";
import { markerDatabase } from "../../../formats/findings/lyrdb.ts";
import { parseXml } from "../../../formats/xml.ts";
import { scratch } from "../../support/cli.ts";
import { sourceOf } from "../../support/netlists.ts";
import { testWith } from "../../support/outside.ts";

const AWKWARD = `it's <a> & "b\\c"; $é`;

test("JUnit XML counts the outcomes and keeps text as text", () => {
  const cases = [{ name: "fine" }, { name: AWKWARD, outcome: "failure", message: AWKWARD, details: "one\ntwo" }];
  const root = parseXml(
    sourceOf(
      junitXml("all", [
        { name: "a", cases },
        { name: "b", cases: [{ name: "c", outcome: "skipped" }] },
      ]),
    ),
  );
  expect(root.attributes).toEqual({ name: "all", tests: "3", failures: "1", errors: "0", skipped: "1" });
  expect(root.children[0].children[1]).toMatchObject({
    attributes: { name: AWKWARD, classname: "a" },
    children: [{ name: "failure", attributes: { message: AWKWARD }, text: "one\ntwo" }],
  });
});

const LOAD_MARKERS = `
import json, pya
markers = pya.ReportDatabase("")
markers.load("markers.lyrdb")
def shown(value):
    return value.string() if value.is_string() else [value.box().center().x, value.box().center().y]
print(json.dumps([[markers.cell_by_id(item.cell_id()).name(), markers.category_by_id(item.category_id()).name(),
                   *map(shown, item.each_value())] for item in markers.each_item()]))
`;

testWith("klayout")("KLayout loads the markers, each with its text and place", () => {
  const findings = [
    { rule: "floating-gate", severity: "error", message: AWKWARD, nodes: [], place: { x: -1.25, y: 3 } },
    { rule: "ratio", severity: "warning", message: "no place", nodes: [] },
  ];
  const markers = [...markerDatabase(findings, { topCell: "my-top.1", description: AWKWARD })].join("");
  const cwd = scratch({ "markers.lyrdb": markers, "load.py": LOAD_MARKERS });
  const { stdout, stderr } = spawnSync("klayout", ["-b", "-r", "load.py"], { cwd, encoding: "utf8" });
  expect(JSON.parse(stdout || JSON.stringify(stderr))).toEqual([
    ["my-top.1", "floating-gate", AWKWARD, [-1.25, 3]],
    ["my-top.1", "ratio", "no place"],
  ]);
});
