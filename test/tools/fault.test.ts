import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { moskit, ROOT, scratch } from "../support/cli.ts";
import { consoleExamples } from "../support/console-examples.ts";
import { exampleNtk } from "../support/fault-examples.ts";

const ADDER = join(ROOT, "examples/logic/half-adder.sp");
const SHIFT = ["shift.cif", "shift.src"].map((name) => join(ROOT, "examples/shift-register", name));
const HEADER = "# inputs: a b\n# outputs: carry sum\n";

const run = (words, files = {}) => moskit(words, { cwd: scratch(files) });
function grade(words, files) {
  const { stdout, stderr } = run(["fault", ...words, "--json"], files);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}
const gradeTable = (rows, ...words) => grade([ADDER, "--vectors", "t.vec", ...words], { "t.vec": HEADER + rows });
const gradeScript = (text, ...words) => grade([ADDER, "-f", "t.src", ...words], { "t.src": text });

test.each(["faults.md", "sharding.md"])("the examples of %s print what it says", (page) => {
  const cwd = scratch();
  cpSync(join(ROOT, "examples"), cwd, { recursive: true });
  const { shown, replayed } = consoleExamples(page, cwd);
  expect(replayed).toEqual(shown);
  expect(shown.length).toBeGreaterThan(0);
});

test("an X in a row masks its output, and a row without outputs masks none", () => {
  const [masked, given, absent] = ["00 XX", "00 00", "00"].map((row) => gradeTable(row).detected);
  expect([masked, absent]).toEqual([0, given]);
  expect(given).toBeGreaterThan(0);
});

test("a script is graded like the table that does the same, in ternary mode too", () => {
  const rows = ["00", "11", "10"];
  const script = (look) => rows.map(([a, b]) => `set a:${a} b:${b}\nphase\n${look}\n`).join("");
  const table = gradeTable(rows.join("\n"));
  expect(gradeScript(script("get carry sum"))).toEqual(table);
  expect(gradeScript(`switch ternary:1\nwatch carry sum\n${script("")}`)).toEqual(table);
  expect(gradeScript(script("get nand"), "--observe", "carry", "--observe", "su*")).toEqual(table);
});

test("a script may read its own network, force a node for a while, and start again", () => {
  const script = `read ${ADDER}\nset a:0 b:0\nforce nand:0\nphase\nverify carry:1\nunforce nand\nphase\nverify carry:0\ninitialize\nset a:1 b:1\nphase\nverify carry:1`;
  const list = "moskit-faults 1\nstuck-at-1 nand\nstuck-at-0 nand\nstuck-at-0 a\nstuck-at-0 sum";
  const { curve, undetected } = grade(["-f", "t.src", "--faults", "t.faults"], { "t.src": script, "t.faults": list });
  expect(curve).toEqual([1, 2, 3].map((pattern) => ({ pattern, detected: pattern })));
  expect(undetected).toMatchObject([{ index: 3, fault: "stuck-at-0 sum", status: "undetected", nodes: ["sum"] }]);
});

test("what a functional block drove is replayed", () => {
  const blocks = join(ROOT, "examples/blocks");
  const script = "clock phi1:1000 phi2:0010\nexecute shift in 1\nverify out:0\nexecute shift in 0\nverify out:1";
  const report = grade([join(blocks, "stage.ntk"), "--blocks", blocks, "-f", "t.src"], { "t.src": script });
  expect(report.undetected.map(({ fault }) => fault)).not.toContain("stuck-at-0 out");
  expect(report.patterns).toBe(8);
});

test("the marching test leaves no fault of the memory without a trace", () => {
  const words = ["dram.ntk", "-f", join(ROOT, "examples/faults/march.src"), "--faults", "node"];
  const { faults, detected, soft, potential } = grade(words, { "dram.ntk": exampleNtk("dram") });
  expect([faults, detected, soft + potential]).toEqual([416, 384, 32]);
});

test("bridges are listed from a layout, serve for its netlist, and get markers where they lie", () => {
  const cwd = scratch();
  const [layout, script] = SHIFT;
  moskit(["fault", layout, "--faults", "bridge", "--list", "-o", "b.faults"], { cwd });
  moskit(["extract", layout, "-o", "shift.ntk"], { cwd });
  const direct = moskit(["fault", layout, "-f", script, "--faults", "bridge", "--markers", "m.lyrdb"], { cwd });
  expect(moskit(["fault", "shift.ntk", "-f", script, "--faults", "b.faults"], { cwd })).toEqual(direct);
  expect(direct.stdout).toContain("undetected: short in bit0/master/stored at (20, 22.5)\n");
  expect(readFileSync(join(cwd, "m.lyrdb"), "utf8")).toContain("box: (19.5,22;20.5,23)");
});

test("the exit status is 1 for a good circuit that fails, and for low coverage only if that is asked", () => {
  const status = (row, ...words) => run(["fault", ADDER, "--vectors", "t.vec", ...words], { "t.vec": HEADER + row });
  expect([status("00").status, status("00", "--min-coverage", "30").status]).toEqual([0, 0]);
  expect(status("00", "--min-coverage", "40")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("below 40%"),
  });
  expect(status("00 00\n11 11")).toMatchObject({
    status: 1,
    stderr: "t.vec: error: in pattern 2, the good circuit's sum is 0 instead of 1 [vector-mismatch]\n",
  });
});

test("atpg writes a table that sim passes and fault agrees with, and says what it gave up", () => {
  const cwd = scratch({ "alu.ntk": exampleNtk("alu") });
  const limits = ["--node-limit", "100", "--random", "8"];
  const generated = moskit(["atpg", "alu.ntk", ...limits, "-o", "t.vec", "--report", "r.json"], { cwd });
  const { detected, undetected } = JSON.parse(readFileSync(join(cwd, "r.json"), "utf8"));
  expect(generated).toMatchObject({ status: 0, stdout: "", stderr: expect.stringContaining("given up at a limit") });
  expect(new Set(undetected.map(({ status }) => status))).toEqual(new Set(["aborted"]));
  expect(moskit(["sim", "alu.ntk", "--vectors", "t.vec"], { cwd }).status).toBe(0);
  expect(JSON.parse(moskit(["fault", "alu.ntk", "--vectors", "t.vec", "--json"], { cwd }).stdout).detected).toBe(
    detected,
  );
});

const FILES = {
  "t.vec": `${HEADER}00`,
  "empty.vec": HEADER,
  "blind.src": "set a:0 b:0\nphase",
  "supply.src": "force Vdd:0\nphase\nget sum",
  "steps.src": "set a:1 b:1\nphase\nset a:0 b:0\nstep 1\nforce nand:0\nphase\nget m3",
  "none.faults": "moskit-faults 1",
  "flaky.faults": "moskit-faults 1\nstuck-at-0 a during 2",
  "one.tpl": `${HEADER}??`,
  "other.tpl": "# inputs: a\n# outputs: sum\n?",
};

test.each([
  ["fault", "give one test"],
  ["fault --vectors empty.vec", "the table has no rows"],
  ["fault -f blind.src", "the script looks at no node"],
  ["fault -f supply.src", "faults need steady supplies"],
  ["fault -f steps.src", "this script depends on a switch or on single steps"],
  ["fault --vectors t.vec --faults stuck", "--faults takes stuck-at, node"],
  ["fault --vectors t.vec --faults bridge", "needs a layout"],
  ["fault --vectors t.vec --faults none.faults", "the list of faults is empty"],
  ["fault --vectors t.vec --init smu", "--init smu matches no node"],
  ["fault --vectors t.vec --soft-limit 0", "--soft-limit must be a whole number"],
  ["fault --vectors t.vec --min-coverage 101", "--min-coverage is a percentage"],
  ["fault --vectors t.vec --shard 0/2", "--shard needs I/N"],
  ["atpg --faults flaky.faults", "an intermittent fault can be graded"],
  ["atpg --template one.tpl --template other.tpl", "its header must be that of one.tpl"],
  ["atpg --clock vdd", "--clock takes one node"],
])("%s is refused", (line, message) => {
  expect(run([...line.split(" "), ADDER], FILES)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
