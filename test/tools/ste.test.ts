import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { moskit, ROOT, scratch } from "../support/cli.ts";
import { corpus, testWith } from "../support/outside.ts";
import { PROOF_EXAMPLES } from "../support/proof-examples.ts";
import { inverter, LATCH, NAND } from "../support/proofs.ts";

const cwd = join(ROOT, "examples");
const ntk = (statements) => `i Vdd ; i Gnd ; ${statements} .\n`;

test.each(PROOF_EXAMPLES)("the %s is proved, and its broken twin is not", (_, program, specification, verdict) => {
  const outcomes = [[], ["broken"]].map((fault) => {
    const input = moskit(["ndl", ...program, ...fault], { cwd }).stdout;
    const { status, stdout } = moskit(["ste", "--json", "-f", ...specification], { cwd, input });
    return [status, JSON.parse(stdout).assertions.find((each) => each.verdict !== "proved")?.verdict];
  });
  expect(outcomes).toEqual([
    [0, undefined],
    [1, verdict],
  ]);
});

const HAZARD = `i a ; s 1 b ; s 1 y ; s 1 m ; ${inverter("a", "b")} p 1 a Vdd y ; p 1 b Vdd y ; n 1 a y m ; n 1 b m Gnd ;`;
test.each([
  [
    LATCH,
    "given {clk, d} is {1'b1, x}\n given clk is 0 at 1..2\n expect q is !x at 1\n expect q is 1 at 2",
    "q is 0, not 1",
  ],
  [LATCH, "given s is x\n given clk is 0 at 0..1\n expect q is x at 1", "q is 1, not 0"],
  [LATCH, "timing step\n given s is x\n expect q is !x at 1..2", "q is X, not 1"],
  [HAZARD, "given a is 0\n given a is 1 at 1\n expect y is 1 throughout 1", "y is 0, not 1"],
])("%#: the simulator reproduces a counterexample from its script", (statements, body, message) => {
  const folder = scratch({ "c.ntk": ntk(statements), "c.ste": `var x\nassert t { ${body} }` });
  const proof = moskit(["ste", "c.ntk", "-f", "c.ste", "--counterexamples", "out"], { cwd: folder });
  const { status, stderr } = moskit(["sim", "c.ntk", "-f", "out/t.src"], { cwd: folder });
  expect([proof.status, status]).toEqual([1, 1]);
  expect(proof.stdout).toContain(message);
  expect(stderr.match(/error: .*/g)).toEqual([expect.stringContaining(message)]);
  expect(readFileSync(join(folder, "out/t.vcd"), "utf8")).toMatch(/\$var wire 1 \S+ [qy] \$end[^]*#[23]\n/);
});

test("results come as JSON and JUnit, for the assertions that are asked for", () => {
  const specification = "var v[2]\nfor i in 0..2 { assert t[i] { given {a, b} is v\n expect y is v < 3 - i } }";
  const folder = scratch({ "c.ntk": ntk(NAND), "c.ste": specification });
  const flags = ["--json", "--junit", "r.xml", "--statement", "--only", "t[0]", "--only", "t[1]"];
  const { stdout } = moskit(["ste", "c.ntk", "-f", "c.ste", ...flags], { cwd: folder });
  expect(JSON.parse(stdout).assertions).toEqual([
    { name: "t[0]", verdict: "proved", statement: expect.stringContaining("then y = v < (3 - 0) at 0") },
    {
      name: "t[1]",
      verdict: "failed",
      counterexample: { v: "10" },
      condition: "v[1] && !v[0]",
      node: "y",
      time: 0,
      expected: "0",
    },
  ]);
  expect(readFileSync(join(folder, "r.xml"), "utf8")).toMatch(/tests="2" failures="1"/);
});

test("a bad order ends at the node limit with advice, and --reorder proves it", () => {
  const input = moskit(["ndl", "manchester/adder.ts"], { cwd }).stdout;
  const apart = readFileSync(join(cwd, "manchester/adder.ste"), "utf8").replace("], b[", "]\nvar b[");
  const words = ["ste", "-f", join(scratch({ "a.ste": apart }), "a.ste"), "--node-limit", "200000"];
  expect(moskit(words, { input })).toMatchObject({ status: 2, stderr: expect.stringContaining("try --reorder") });
  expect(moskit([...words, "--reorder"], { input })).toMatchObject({ status: 0, stdout: "adds: proved\n" });
});

test("cells that are missing or have nothing to prove are listed, and none at all is an error", () => {
  const pins = 'pin (a) { direction : input; } pin (y) { direction : output; function : "!a"; }';
  const folder = scratch({
    "c.sp": ".subckt inv a y vdd gnd\nM1 y a vdd vdd pmos\nM2 y a gnd gnd nmos\n.ends\n.subckt fill vdd gnd\n.ends\n",
    "c.lib": `library (l) { cell (INV) { ${pins} } cell (fill) { } cell (gone) { ${pins} } }`,
  });
  const run = (...flags) => moskit(["ste", "c.sp", "--liberty", "c.lib", ...flags], { cwd: folder });
  expect(run().stdout.split("\n")).toEqual([
    "INV: proved",
    "fill: skipped: it has no output with a function",
    "gone: skipped: it is missing from the circuits",
    "1 proved, 2 skipped",
    "",
  ]);
  expect(run("--only", "gone").status).toBe(2);
});

testWith("corpus")("every sky130 cell with an output is proved from its GDS", () => {
  const [cells, functions] = ["gds", "functions.json"].map((name) => corpus(`layouts/sky130-hd/${name}`));
  const { status, stdout } = moskit(["ste", cells, "--liberty", functions]);
  expect([status, stdout.trimEnd().split("\n").at(-1)]).toEqual([0, "416 proved, 12 skipped"]);
});
