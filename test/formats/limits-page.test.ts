import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";

const PAGE = readFileSync("docs/limits.md", "utf8");
const STATED = Array.from(PAGE.matchAll(/\| ([^|]+) <!-- (\S+) (\w+) -->/g), ([, stated, file, name]) => [
  name,
  file,
  stated,
]);

test.each(STATED)("docs/limits.md gives the value of %s in %s", (name, file, stated) => {
  const definition = new RegExp(`(?:const ${name} = |  ${name}: \\[)([^;,]*)`).exec(readFileSync(file, "utf8"))?.[1];
  const arithmetic = stated.replaceAll(",", "").replace("^", "**").replace("MiB", "* 2 ** 20");
  expect(runInNewContext(arithmetic)).toBe(runInNewContext(definition));
});
