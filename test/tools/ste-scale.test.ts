import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { moskit, ROOT, scratch } from "../support/cli.ts";
import { inverter, LATCH } from "../support/proofs.ts";

const cwd = join(ROOT, "examples/proofs");
const netlists = new Map();
const built = (words) => {
  if (!netlists.has(words)) netlists.set(words, moskit(["ndl", ...words.split(" ")], { cwd }).stdout);
  return netlists.get(words);
};
const resultsOf = (input, words) => JSON.parse(moskit(["ste", "--json", ...words], { cwd, input }).stdout).assertions;

test.each([
  ["spurious.ts", "spurious.ste", "failed"],
  ["spurious.ts", "spurious.ste --vacuity", "vacuous"],
  ["spurious.ts broken", "spurious.ste --vacuity", "failed"],
  ["cam.ts", "cam.ste", "unknown unknown unknown"],
  ["cam.ts", "cam.ste --refine", "proved failed failed"],
  ["cam.ts broken", "cam.ste --refine --only finds_tag", "failed"],
  ["match.ts 64 broken", "match.ste", "failed"],
  ["match.ts 5", "match.ste --param ENTRIES=5 --vacuity", "proved"],
  ["unit.ts", "unit.ste --vacuity", "proved"],
  ["unit.ts broken", "unit.ste", "unknown"],
  ["unit.ts broken", "unit.ste --refine --reorder", "failed"],
])("%s against %s is %s", (program, words, verdicts) => {
  const results = resultsOf(built(program), ["-f", ...words.split(" ")]);
  expect(results.map(({ verdict }) => verdict).join(" ")).toBe(verdicts);
});

test.each([
  ["cam", "", "finds_data_later"],
  ["unit", " broken", "computes_or"],
])("the simulator reproduces the refined counterexample of %s%s", (name, fault, assertion) => {
  const folder = scratch({ "design.ntk": built(`${name}.ts${fault}`) });
  const flags = ["--refine", "--only", assertion, "--counterexamples", ".", "--json"];
  const proof = moskit(["ste", "design.ntk", "-f", join(cwd, `${name}.ste`), ...flags], { cwd: folder });
  const [{ node, expected }] = JSON.parse(proof.stdout).assertions;
  const { status, stdout, stderr } = moskit(["sim", "design.ntk", "-f", `${assertion}.src`], { cwd: folder });
  expect([status, stdout + stderr]).toEqual([
    1,
    expect.stringContaining(`${node} is ${1 - expected}, not ${expected}`),
  ]);
});

const blocksOf = (page, language) =>
  [...readFileSync(join(ROOT, `docs/${page}.md`), "utf8").matchAll(/^```(\w+)\n([^]*?)^```/gm)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);

test.each(["refinement", "indexing", "assertion-graphs"])("the commands of docs/%s.md print what it says", (page) => {
  const sessions = blocksOf(page, "console").flatMap((block) => block.split(/^(?=\$ )/m));
  const replayed = sessions.map((session) => {
    const [line, program, words] = /^\$ moskit ndl (.*) \| moskit (.*)\n/.exec(session);
    const { stdout, stderr } = moskit(words.split(" "), { cwd, input: built(program) });
    return line + stdout + stderr;
  });
  expect(replayed).toEqual(sessions);
  expect(sessions).not.toEqual([]);
});

const BUFFERED_LATCH = `i Vdd ; i Gnd ; ${LATCH.replaceAll(" d ", " in ")} s 1 out ; ${inverter("q", "out")} .\n`;
test.each([
  ["indexing", 0, () => built("match.ts 64")],
  ["indexing", 1, () => built("and.ts")],
  ["assertion-graphs", 0, () => BUFFERED_LATCH],
  ["assertion-graphs", 1, () => built("unit.ts")],
])("in docs/%s.md, assertion %i is proved", (page, index, netlist) => {
  const folder = scratch({ "page.ste": blocksOf(page, "ste")[index] });
  expect(resultsOf(netlist(), ["-f", join(folder, "page.ste")])).toMatchObject([{ verdict: "proved" }]);
});
