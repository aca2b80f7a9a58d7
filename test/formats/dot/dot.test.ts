import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { writeDot } from "../../../formats/dot/write.ts";
import { circuit, hostWith, refusalText } from "../../support/netlists.ts";
import { isPresent } from "../../support/presence.ts";

const NAME = 'q"\\N<';
const CHAIN = circuit(`i a ; s 1 b ; s 1 c ; s 1 ${NAME} ; n 1 a b Gnd ; n 1 b c Gnd ; n 1 c ${NAME} Gnd ;`);
const draw = (options) => [...writeDot(CHAIN, hostWith(), options)].join("");

test.each([
  [{ around: ["a"], depth: 1 }, 1],
  [{ around: ["a"] }, 2],
  [{}, 3],
])("%j draws %i transistors, and does not spread through a supply", (options, count) => {
  expect(draw(options).match(/shape=box/g)).toHaveLength(count);
});

test("an unknown centre is refused", () => {
  expect(refusalText(() => draw({ around: ["nowhere"] }))).toContain("--around nowhere: there is no such node");
});

test.runIf(isPresent("dot"))("Graphviz shows a name as it is", () => {
  expect(execFileSync("dot", ["-Tsvg"], { input: draw({}), encoding: "utf8" })).toContain(">q&quot;\\N&lt;</text>");
});
