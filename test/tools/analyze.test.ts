import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PlainEngine } from "../../lib/sim/plain-engine.ts";
import { moskit, ROOT, scratch } from "../support/cli.ts";
import { railsOf } from "../support/formulas.ts";
import { circuit } from "../support/netlists.ts";
import { corpus, testWith } from "../support/outside.ts";
import { tally } from "../support/pass-networks.ts";

const ntk = (statements) => `i Vdd ; i Gnd ; ${statements} .\n`;
const analyze = (statements, ...words) => moskit(["analyze", ...words], { input: ntk(statements) });
const inverter = (from, to) => `s 1 ${to} ; p 1 ${from} Vdd ${to} ; n 1 ${from} Gnd ${to} ;`;
const load = (node) => `s 1 ${node} ; d 1 ${node} ${node} Vdd ;`;
const LATCH = `i a ; i b ; ${load("y")} ${load("z")} n 2 a y Gnd ; n 2 z y Gnd ; n 2 b z Gnd ; n 2 y z Gnd ;`;

test.each(["analysis", "vectors"])("the sessions in docs/%s.md run as shown", (page) => {
  const text = readFileSync(join(ROOT, `docs/${page}.md`), "utf8");
  const sessions = [...text.matchAll(/^\$ moskit (.*)\n((?:[^$`\n].*\n|\n)*)/gm)];
  expect(sessions.length).toBeGreaterThan(1);
  for (const [, line, shown] of sessions) {
    const { stdout, stderr } = moskit(line.split(" "), { cwd: join(ROOT, "examples/logic") });
    expect(stdout + stderr).toBe(shown);
  }
});

test("the report counts the gates that MOSSIM I recognised", () => {
  const gates = `i a ; i b ; i k ; ${inverter("a", "not")} ${load("nor")} n 2 a nor Gnd ; n 2 not nor Gnd ;
    ${load("nand")} s 1 m ; n 2 nor nand m ; n 2 b m Gnd ; s 1 held ; n 2 k nand held ;
    ${load("aoi")} s 1 u ; n 2 held aoi u ; n 2 b u Gnd ; n 2 a aoi Gnd ; s 1 dynamic ; n 2 aoi a dynamic ;`;
  expect(JSON.parse(analyze(gates, "--json").stdout)).toMatchObject({
    transistors: 14,
    subnetworks: 5,
    storageNodes: 8,
    essentialNodes: 5,
    gates: { NOT: 1, NOR: 1, NAND: 0, NANDp: 1, AOI: 1, other: 1 },
  });
});

test("the report keeps every node of a pass network whose outputs are not declared", () => {
  expect(JSON.parse(analyze(tally(4), "--json").stdout)).toMatchObject({ storageNodes: 18, essentialNodes: 18 });
});

test.each([
  ["holds charge", `i a ; i b ; s 1 m ; n 1 a b m ; ${inverter("m", "y")}`, /y depends on m, which is not driven.*a=0/],
  ["is fought over", "i a ; s 1 y ; n 1 a y Gnd ; p 1 Gnd y Vdd ;", /y is X, driven to both 0 and 1, when a=1/],
  ["is a latch", LATCH, /y is on a feedback loop.*a=0, b=0/],
])("plain logic is refused for an output that %s", (_, statements, message) => {
  expect(analyze(statements, "--to", "blif", "--node", "y")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(new RegExp(`${message.source}.*--dual-rail`, "s")),
  });
});

test("an output that floats for one assignment in a million is found", () => {
  const inputs = Array.from({ length: 20 }, (_, k) => `a${k}`);
  const nor = `${load("all")} ${inputs.map((name) => `i ${name} ; n 2 ${name} all Gnd ;`).join(" ")}`;
  const { status, stderr } = analyze(`${nor} s 1 y ; p 1 all Vdd y ;`, "--to", "verilog", "--node", "y");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/y is not driven.*a0=0, a1=0/)]);
});

test.each([
  [["--to", "blif", "--dual-rail"], /Verilog only/],
  [["--to", "blif", "--faults"], /--faults is for the report/],
  [["--node", "zz"], /no node "zz"; did you mean z/],
  [["--node", "a"], /"a" is an input/],
])("%j is a usage error", (words, message) => {
  expect(analyze(LATCH, ...words)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

function expectEquivalent(words, reference) {
  const cwd = scratch();
  const blifOf = (verilog, blif) =>
    execFileSync("yosys", ["-q", "-f", "verilog", "-p", `synth -flatten; write_blif ${blif}`, verilog], { cwd });
  blifOf(reference, "reference.blif");
  for (const file of ["direct.blif", "ours.v"])
    expect(moskit(["analyze", ...words, "-o", file], { cwd }).status).toBe(0);
  blifOf("ours.v", "synthesised.blif");
  for (const blif of ["direct.blif", "synthesised.blif"]) {
    const verdict = execFileSync("berkeley-abc", ["-c", `cec ${blif} reference.blif`], { cwd, encoding: "utf8" });
    expect(verdict).toContain("Networks are equivalent");
  }
}

testWith(
  "corpus",
  "yosys",
  "berkeley-abc",
)("ABC proves the logic of c432's transistors equal to its gates", () => {
  expectEquivalent([corpus("netlists/iscas/c432.sp")], corpus("netlists/iscas/c432.v"));
});

testWith("yosys", "berkeley-abc")("pass logic that gates itself, a bus and a keyword as ports come out right", () => {
  // An XOR whose inverter both gates and feeds its transmission gates.
  const folder = scratch({
    "xor.sp": `.subckt xor vdd gnd a[1] a[0] wire
M1 na a[0] vdd vdd pfet\nM2 na a[0] gnd gnd nfet\nM3 nb a[1] vdd vdd pfet\nM4 nb a[1] gnd gnd nfet
M5 wire a[0] nb vdd pfet\nM6 wire na nb gnd nfet\nM7 wire nb a[0] vdd pfet\nM8 wire nb na gnd nfet
M9 n1 wire vdd vdd pfet\nM10 n1 wire gnd gnd nfet\n.ends\n`,
    "xor.v": "module top(input [1:0] a, output \\wire ); assign \\wire = ~(a[0] ^ a[1]); endmodule\n",
  });
  expectEquivalent([join(folder, "xor.sp")], join(folder, "xor.v"));
});

testWith("iverilog", "yosys")("the dual-rail model is synthesisable, and follows the solver step for step", () => {
  const statements = `${LATCH} s 1 step ; n 2 b y step ;`;
  const netlist = circuit(statements);
  const [a, b, y, held] = ["a", "b", "y", "step"].map((name) => netlist.names.find(name));
  const engine = new PlainEngine(netlist);
  const bits = (node) => railsOf(engine.value(node)).join("");
  const [stimuli, expected] = [[], []];
  for (const inputs of "10 00 01 00 11 00 10 12 00 20 01".split(" ")) {
    [a, b].forEach((node, k) => engine.set(node, Number(inputs[k])));
    for (let step = 0; step < 3; step++) {
      stimuli.push(
        `a = 2'b${bits(a)}; b = 2'b${bits(b)}; #1 $write(stable); tick = 1; #1 tick = 0; $display(" %b %b", y, held);`,
      );
      expected.push(`${Number(!engine.step())} ${bits(y)} ${bits(held)}\n`);
    }
  }
  const cwd = scratch({ "model.v": analyze(statements, "--dual-rail", "--node", "y", "--node", "step").stdout });
  const ports = ".step_(tick), .a(a), .b(b), .y(y), .step(held), .stable(stable)";
  writeFileSync(
    join(cwd, "bench.v"),
    `module bench; reg tick = 0; reg [1:0] a, b; wire [1:0] y, held; wire stable; top dut(${ports});
     initial begin ${stimuli.join("\n")} end endmodule`,
  );
  execFileSync("yosys", ["-q", "-p", "read_verilog model.v; synth; check -assert"], { cwd });
  execFileSync("iverilog", ["bench.v", "model.v"], { cwd });
  expect(execFileSync("vvp", ["-n", "a.out"], { cwd, encoding: "utf8" })).toBe(expected.join(""));
});
