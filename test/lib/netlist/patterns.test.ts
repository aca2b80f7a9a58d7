import fc from "fast-check";
import { expect, test } from "vitest";
import { globMatcher, nodesMatching } from "../../../lib/netlist/patterns.ts";
import { circuit } from "../../support/netlists.ts";

test("a glob matches what its regular expression does", () => {
  const text = (letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 6 });
  fc.assert(
    fc.property(text("a/*?"), text("a/"), (glob, name) => {
      const expression = new RegExp(`^${glob.replaceAll("?", ".").replaceAll("*", ".*")}$`);
      expect(globMatcher(glob)(name)).toBe(expression.test(name));
    }),
  );
});

test("many stars do not make the search explode", () => {
  expect(globMatcher(`${"*a".repeat(50)}b`)("a".repeat(1000))).toBe(false);
});

test("brackets are literal, and aliases, vectors and other cases match", () => {
  const netlist = circuit("s 1 d[3] ; s 1 d3 top ; s 1 u/d[12] ; s 1 a*b ; s 1 axb ; v both d3 axb ;");
  const found = (pattern) => nodesMatching(netlist, pattern).map((node) => netlist.names.of(node));
  expect(["d[3]", "*d[*]", "t?p", "D?", "a\\*b", "both", "none"].map(found)).toEqual([
    ["d[3]"],
    ["d[3]", "u/d[12]"],
    ["d3"],
    ["d3"],
    ["a*b"],
    ["d3", "axb"],
    [],
  ]);
});
