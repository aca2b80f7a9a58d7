import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readNtk } from "../../formats/ntk/read.ts";
import { Io } from "../../tools/edge/io.ts";
import { loadUserModule } from "../../tools/edge/user-module.ts";
import { moskit, ROOT, scratch } from "../support/cli.ts";
import { hostWith, sourceOf, transistorLines } from "../support/netlists.ts";
import { corpus, testWith } from "../support/outside.ts";

const QUASI = "examples/quasi-static/quasi.ts";
const netlistOf = ({ stdout }) => readNtk(sourceOf(stdout), hostWith());

test("figure 9-2 has 19 nodes and 24 transistors, with the manual's names", () => {
  const { nodes, transistors, names } = netlistOf(moskit(["ndl", QUASI]));
  expect([nodes.count, transistors.count]).toEqual([19, 24]);
  expect([...names]).toEqual(expect.arrayContaining(["reg/storebar", "and2.2/outBar", "and2.1/nand/middle[1]"]));
});

testWith("corpus")("figure 9-2 is the network that reproduces the manual's transcripts", () => {
  const input = moskit(["ndl", QUASI]).stdout;
  expect(moskit(["compare", "-", corpus("netlists/quasi/quasi.ntk"), "--exact"], { input }).status).toBe(0);
});

test("the docs' program takes its argument", () => {
  const [, program] = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/ndl.md"), "utf8"));
  const { transistors, names } = netlistOf(moskit(["ndl", "delay.ts", "8"], { cwd: scratch({ "delay.ts": program }) }));
  expect([transistors.count, [...names].at(-1)]).toEqual([32, "buffer.7/middle"]);
});

test("a program in UTF-16 imports, awaits, includes and comments, and its output can be piped", () => {
  const program = `import { comment, include, input } from "moskit"; import { name } from "./name.js";
    const text = await Promise.resolve("moskit-ntk 9 ; .");
    export default () => { console.log("hello"); comment(text); include("cell", { g: input(name) }); };`;
  const cwd = scratch({
    "my désign/top.js": Buffer.from(`\uFEFF${program}`, "utf16le"),
    "my désign/name.js": 'export const name = "a";',
    "my désign/cell.ntk": "i gnd ; i g ; s 1 y ; n 1 g y gnd ; .",
  });
  const { stdout } = moskit(["ndl", "my désign/top.js"], { cwd });
  expect(stdout).toContain("| comment: moskit-ntk 9 %3B . ;\n");
  expect(transistorLines(netlistOf(moskit(["convert"], { input: stdout })))).toEqual(["n a cell/y Gnd"]);
});

test.each([
  ["export default (: number) => {};", /^a é%\.ts:1:17: error: Unexpected ":"/],
  [
    'import { smal } from "moskit";\nexport default smal;',
    /^a é%\.ts:1:10: error: No matching export in "moskit" for import "smal"/,
  ],
  [
    'import { small } from "moskit";\nexport default () => {\n  small("");\n};',
    /^a é%\.ts:3:3: error: a node's name must be/,
  ],
  ['import { small } from "moskit";\nsmall("a");', /^a é%\.ts:2:1: error: no network is being built/],
  ['import { fail } from "./part.ts";\nexport default fail;', /^part\.ts:2:9: error: broken/],
  ["const loop = () => loop() + 1;\nexport default loop;", /^a é%\.ts:1:\d+: error: Maximum call stack/],
  ["export const chip = 1;", /^a é%\.ts: error: the default export must be/],
])("an error in %j is placed", (program, message) => {
  const cwd = scratch({
    "a é%.ts": program,
    "part.ts": 'export function fail(): void {\n  throw new Error("broken");\n}',
  });
  expect(moskit(["ndl", "a é%.ts"], { cwd })).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("a module is loaded afresh, and its files are recorded", async () => {
  const folder = scratch({ "main.ts": 'export { value } from "./part.ts";', "part.ts": "export const value = 1;" });
  const [main, part] = ["main.ts", "part.ts"].map((file) => join(folder, file));
  const io = new Io();
  expect((await loadUserModule(main, io)).exports.value).toBe(1);
  writeFileSync(part, "export const value = 2;");
  expect((await loadUserModule(main, io)).exports.value).toBe(2);
  expect([...io.filesRead]).toEqual([main, part]);
});
