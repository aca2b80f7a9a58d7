import { readFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser } from "fast-xml-parser";
import { expect, test } from "vitest";
import { moskit, scratch } from "../support/cli.ts";
import { SHIFT_REGISTER } from "../support/shift-register.ts";

const ALL = ["chip.cif", "--sim", "chip.src", "--ste", "chip.ste"];
const INVERTER = "i Vdd ; i Gnd ; i a ; /port 1 ; s 1 y ; /port 1 ; p 7 a Vdd y ; n 7 a y Gnd ; .";

function run(files, ...words) {
  const cwd = scratch({ ...SHIFT_REGISTER, ...files });
  const { status, stdout, stderr } = moskit(["run", ...words, "--json"], { cwd });
  const round = JSON.parse(stdout);
  expect([round.status, stdout.trimEnd().includes("\n")]).toEqual([status, false]);
  return { ...round, cwd, stderr, statuses: round.stages.map(({ name, status }) => `${name} ${status}`) };
}

test("a good design passes every stage, and a pipe gets plain lines", () => {
  const { statuses, stages, stderr } = run({}, ...ALL, "--against", "chip.cif");
  expect(statuses).toEqual(["extract 0", "assign 0", "check 0", "compare 0", "simulate 0", "prove 0"]);
  expect(stages[0].summary).toBe("24 transistors, 21 nodes");
  expect(stderr).toMatch(/^ {2}ok {3}prove {5}chip.ste: 1 proved \(\d+\.\d\d s\)$/m);
  expect(stderr).not.toContain("\x1b");
});

test("a failing stage shows its findings, and does not stop the others", () => {
  const { status, statuses, stderr, cwd } = run(
    { "chip.src": SHIFT_REGISTER["chip.src"].replace("q:1011", "q:1111") },
    ...ALL,
    "--junit",
    "out.xml",
  );
  expect([status, ...statuses.slice(-2)]).toEqual([1, "simulate 1", "prove 0"]);
  expect(stderr).toMatch(/FAIL simulate.*\n\s+chip.src:\d+:\d+: error: .*1011/);
  const { testsuites } = new XMLParser({ ignoreAttributes: false }).parse(readFileSync(join(cwd, "out.xml")));
  expect([testsuites["@_tests"], testsuites["@_failures"]]).toEqual(["5", "1"]);
});

test("stages that fail alike each say so", () => {
  const { stages } = run({}, "chip.cif", "--sim", "missing.src", "--ste", "missing.ste");
  expect(stages.slice(-2).map(({ findings }) => findings[0].position.file)).toEqual(["missing.src", "missing.ste"]);
});

test("without a netlist the later stages are skipped", () => {
  const { status, statuses } = run({ "chip.cif": "DS 1; L NP;" }, ...ALL);
  expect([status, ...statuses]).toEqual([2, "extract 2", "assign null", "check null", "simulate null", "prove null"]);
});

test("a glob runs each design with the files of its own stem", () => {
  const table = (rows) => `# inputs: a\n# outputs: y\n${rows}\n`;
  const { stages } = run(
    { "a.ntk": INVERTER, "b.ntk": INVERTER, "a.vec": table("0 1"), "b.vec": table("0 0") },
    "*.ntk",
    "--sim",
    "%.vec",
  );
  expect(
    stages.filter(({ name }) => name === "simulate").map(({ design, file, status }) => [design, file, status]),
  ).toEqual([
    ["a.ntk", "a.vec", 0],
    ["b.ntk", "b.vec", 1],
  ]);
});

test("NTK keeps the strengths that it was written with", () => {
  const fight = "i Vdd ; i Gnd ; i a ; s 1 y ; n 2 a Vdd y ; n 1 a y Gnd ; .";
  expect(
    run({ "a.ntk": fight, "a.src": "set a:1\nphase\nverify y:1\n" }, "a.ntk", "--sim", "a.src").statuses,
  ).toContain("simulate 0");
});

test("a comparison sees a tie cell as it is drawn, though assignment rewires it", () => {
  const tie = ".subckt tie y vdd gnd\nM1 k k gnd gnd nmos\nM2 y k vdd vdd pmos\n.ends\n";
  const { statuses, stages } = run({ "tie.sp": tie }, "tie.sp", "--against", "tie.sp");
  expect(stages.flatMap(({ findings }) => findings.map(({ rule }) => rule))).toContain("tie-cell");
  expect(statuses).toContain("compare 0");
});

test("a bare run takes everything from a version 1 moskit.json", () => {
  const project = {
    version: 1,
    sim: "%.src",
    designs: [{ design: "chip.cif", ste: ["chip.ste"], flags: { check: ["--technology", "cmos", "--strict"] } }],
  };
  expect(run({ "moskit.json": JSON.stringify(project) }).statuses).toEqual([
    "extract 0",
    "assign 0",
    "check 1",
    "simulate 0",
    "prove 0",
  ]);
});

test.each([
  [
    '{\n  "designs": [{ "design": "chip.cif", "sims": "x" }]\n}',
    /moskit.json:2:\d+: error: designs\[0\].sims: there is no such field/,
  ],
  [
    '{ "designs": ["chip.cif"], "flags": { "check": ["--bogus"] } }',
    /moskit.json: error: flags.check: Unknown argument: bogus/,
  ],
  [
    '{ "designs": ["chip.cif"], "sim": "chip.src", "flags": { "sim": ["--blocks", "."] } }',
    /--blocks cannot be set here/,
  ],
  ['{ "designs": ["*.gds"] }', /no file matches \*.gds/],
  ["{}", /name a design/],
])("the project %s is refused", (text, message) => {
  expect(run({ "moskit.json": text })).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
