import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { moskit, ROOT, scratch } from "../support/cli.ts";

const cwd = join(ROOT, "examples/symmetry");

function resultsOf(program, flags) {
  const input = moskit(["ndl", ...program], { cwd }).stdout;
  const { stdout } = moskit(["ste", "--json", "-f", ...flags], { cwd, input });
  return Object.fromEntries(JSON.parse(stdout).assertions.map((result) => [result.name, result]));
}

test.each(["symmetry", "lemmas"])("the example of docs/%s.md prints what it says", (page) => {
  const text = readFileSync(join(ROOT, `docs/${page}.md`), "utf8");
  const [, specification] = /^```ste\n([^]*?)^```/m.exec(text);
  const [, first, second, file, output] = /^\$ moskit (.*) \| moskit (.* (\S+))\n([^]*?)^```/m.exec(text);
  const input = moskit(first.split(" ")).stdout;
  const { stdout, stderr } = moskit(second.split(" "), { input, cwd: scratch({ [file]: specification }) });
  expect(stdout + stderr).toBe(output);
});

test.each([
  [["comparator.ts", "3"], ["WIDTH=3"]],
  [["comparator.ts", "200"], ["WIDTH=200"]],
  [
    ["cam.ts", "3", "2"],
    ["LINES=3", "WIDTH=2"],
  ],
  [
    ["cam.ts", "12", "24"],
    ["LINES=12", "WIDTH=24"],
  ],
])("%j is proved by runs of at most two variables", (program, parameters) => {
  const flags = [program[0].replace(".ts", ".ste"), ...parameters.flatMap((each) => ["--param", each])];
  const results = Object.values(resultsOf(program, flags));
  const runs = results.flatMap(({ basis = [] }) => basis.filter(({ kind }) => kind === "run").map(({ text }) => text));
  const [plain, counts] = [
    results.filter(({ basis }) => !basis),
    runs.map((text) => Number(/(\d+) var/.exec(text)[1])),
  ];
  expect(new Set(results.map(({ verdict }) => verdict))).toEqual(new Set(["proved"]));
  expect(plain.filter(({ name }) => !runs.some((text) => text.startsWith(`lemma ${name},`)))).toEqual([]);
  expect(Math.max(...counts)).toBe(2);
});

test("the SRAM's assertions hold without their plan too", () => {
  const plain = readFileSync(join(cwd, "sram.ste"), "utf8").replace(/^ +(by|cut) .*\n/gm, "");
  const { write, read, hold } = resultsOf(["sram.ts", "2"], [join(scratch({ plain }), "plain"), "--param", "BITS=2"]);
  expect([write, read, hold]).toEqual(["write", "read", "hold"].map((name) => ({ name, verdict: "proved" })));
});

test("a fault in the SRAM's decoder leaves the array symmetric, and is traced to the cell that it selects", () => {
  const { rows, read } = resultsOf(["sram.ts", "3", "aliased"], ["sram.ste"]);
  expect([rows.verdict, read.verdict, read.counterexample.r]).toEqual(["proved", "unknown", "110"]);
  expect(read.sources.map(({ node }) => node)).toContain("mem[7][0]");
});

test("a counterexample in a large design names the design's own node", () => {
  const wrong = readFileSync(join(cwd, "sram.ste"), "utf8").replace("stored(d) at 2", "stored(d ^ {r, c} == 77) at 2");
  const flags = [join(scratch({ wrong }), "wrong"), "--param", "BITS=6", "--only", "write"];
  expect(resultsOf(["sram.ts", "6"], flags).write).toMatchObject({
    verdict: "failed",
    node: expect.stringMatching(/^memb?\[1\]\[13\]$/),
    counterexample: { r: "000001", c: "001101" },
  });
});

test("a miswired cell is the witness against a symmetry", () => {
  const { rows, write } = resultsOf(["sram.ts", "3", "broken"], ["sram.ste"]);
  expect(rows.reason).toMatch(/^word\[5\] cannot move to word\[6\]: word\[5\] has 16 transistors .* word\[6\] has 17$/);
  expect(write.verdict).toBe("unknown");
});
