import fc from "fast-check";
import { expect, test } from "vitest";
import { firstFault } from "../../../formats/json/locate.ts";
import { readJson } from "../../../formats/json/read.ts";
import { refusalText, sourceOf } from "../../support/netlists.ts";

const file = (nodes, transistors = "") =>
  `{"format": "moskit-netlist", "version": 1,\n"nodes": [${nodes}],\n"transistors": [${transistors}]}`;

test.each([
  ['{"version": 2}', "test:1:13: error: version: 2 needs a newer moskit"],
  ['{"nodes": [1,]}', "test:1:14: error: expected a value"],
  ['{"nodes": [1', 'expected "," or "]"; the file may be cut short'],
  [file('{"name": "a"}, {"name": 7}'), "test:2:35: error: nodes[1].name: expected string, not 7"],
  [file('{"name": "a", "sise": 2}'), "nodes[0].sise: there is no such field"],
  [file("{}"), "test:2:11: error: nodes[0].name: this field is missing"],
  [file('{"name": "a"}, {"name": "b", "aliases": ["a"]}'), "nodes[1]: the name a is declared twice"],
  [
    file('{"name": "a"}', '{"type": "n", "gate": "a", "source": "a", "drain": "b"}'),
    "test:3:68: error: transistors[0].drain: node b is not",
  ],
  ['{"a": 1,}', 'JSON has no comma before "}"'],
  ["// why\n{}", "JSON has no comments"],
  ['{"a": NaN}', "expected a value, not NaN"],
  ['{"a": "C:\\pdk"}', "a backslash in it be doubled"],
])("%j is refused", (text, message) => {
  expect(refusalText(() => readJson(sourceOf(text)))).toContain(message);
});

test("a fault is found in just the texts that JSON.parse refuses", () => {
  const parses = (text) => {
    try {
      return JSON.parse(text) !== undefined;
    } catch {
      return false;
    }
  };
  fc.assert(
    fc.property(fc.json({ maxDepth: 3 }), fc.nat(30), fc.nat(2), (json, at, cut) => {
      const text = json.slice(0, at) + json.slice(at + cut);
      expect(firstFault(text) === undefined).toBe(parses(text));
    }),
  );
});
