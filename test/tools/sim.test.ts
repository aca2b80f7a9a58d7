import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { completionsOf } from "../../tools/edge/prompt.ts";
import { moskit, ROOT, scratch } from "../support/cli.ts";
import { corpus, testWith } from "../support/outside.ts";

const NAND = join(ROOT, "examples/gates/nand.ntk");
const MOSSIM = join(ROOT, "dist/mossim.js");
const mossim = (input, cwd) => spawnSync("node", [MOSSIM], { input, cwd, encoding: "utf8" });

test("files and commands run in their order, on the network from stdin", () => {
  const cwd = scratch({ "run.src": "phase\n" });
  const { stdout } = moskit(["sim", "-e", "set a:0", "-f", "run.src", "-e", "get nand"], {
    cwd,
    input: readFileSync(NAND),
  });
  expect(stdout).toBe(">phase\n  1.1.2| nand:1\n");
});

test("a script that reads its own network leaves stdin alone, and finds files beside itself", () => {
  const cwd = scratch({
    "in/run.src": "switch echo:0\nread gate\nvector v a b\nwrite copy\nread copy\nget v\n",
    "in/gate.ntk": readFileSync(NAND),
  });
  expect(moskit(["sim", "-f", "in/run.src"], { cwd, input: "not a netlist" })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/v:XX/),
  });
});

test("--json has the values and the findings, even of a run that is refused", () => {
  const { status, stdout } = moskit(["sim", NAND, "--json", "-e", "get a\ncomment hi\nverify a:1\nget c"]);
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject({
    output: [{ cycle: 0, phase: 0, step: 0, values: { a: "X" } }, { text: "hi" }],
    findings: [{ rule: "verify", nodes: ["a"], position: { line: 3 } }, { rule: "script" }],
  });
});

test("a netlist's blocks load only from --blocks", () => {
  const code = 'require("node:fs").writeFileSync("ran", ""); export default () => ({ evaluate() {} });';
  const netlist = (module) => `i Vdd ; i Gnd ; s 1 q ; b ${module} "" one ; q ; .`;
  const cwd = scratch({ "mark.js": code, "allowed/other.js": code });
  expect(moskit(["sim", "-e", "phase"], { cwd, input: netlist("mark") }).stderr).toMatch(/--blocks/);
  expect(moskit(["sim", "-e", "phase", "--blocks", "allowed"], { cwd, input: netlist("../mark") }).status).toBe(2);
  expect(existsSync(join(cwd, "ran"))).toBe(false);
  expect(moskit(["sim", "-e", "phase", "--blocks", "."], { cwd, input: netlist("mark") }).status).toBe(0);
  expect(existsSync(join(cwd, "ran"))).toBe(true);
});

test("a table of vectors runs with blocks and waveforms", () => {
  const cwd = scratch({ "t.vec": "# inputs: in phi1 phi2\n# outputs: out\n110 X\n001 0\n011 1\n" });
  const blocks = join(ROOT, "examples/blocks");
  const run = moskit(["sim", join(blocks, "stage.ntk"), "--blocks", blocks, "--vectors", "t.vec", "--vcd", "t.vcd"], {
    cwd,
  });
  expect([run.status, run.stdout.split("\n").slice(2, 5)]).toEqual([0, ["110 X", "001 0", "011 1"]]);
  expect(readFileSync(join(cwd, "t.vcd"), "utf8")).toMatch(/#3\n$/);
});

test("mossim takes commands from a pipe, and goes on after a mistake", () => {
  const { status, stdout, stderr } = mossim(
    `cycle\r\nread ${NAND}\r\nset a:1 -\r\n b:1\r\nphase\r\nget and\r\nquit\r\nget a\r\n`,
  );
  expect([status, stdout.trim().split("\n").at(-1)]).toEqual([2, "  1.1.2| and:1"]);
  expect(stderr).toBe("<stdin>:1:1: error: cycle needs a network: read one first [script]\n");
});

test.each([
  ["stops the run while the pipe is open", false, 0, /interrupted at \d+\.1\n.*a:0\n$/],
  ["ends mossim once the pipe is closed", true, 130, /interrupted at \d+\.1\n$/],
])("SIGINT %s", async (_, closed, status, ending) => {
  const child = spawn("node", [MOSSIM, NAND]);
  onTestFinished(() => child.kill());
  let printed = "";
  child.stdout.on("data", (data) => (printed += data));
  child.stdin[closed ? "end" : "write"]("set a:0\nwatch b\ncycle 999999999999\nget a\nquit\n");
  // Output comes in large pieces, so by the tenth the run is under way and has let the event loop turn.
  for (let piece = 0; piece < 10; piece++) await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([status, null]);
  expect(printed.slice(-200)).toMatch(ending);
});

test("completion keeps what was typed", () => {
  const dialogue = { candidates: (before) => (before.length === 0 ? ["get"] : ["OUT", "other", "in"]) };
  expect(completionsOf(dialogue, "get o")).toEqual([["oUT", "other"], "o"]);
});

testWith("script")("at a terminal, Tab completes, Ctrl-C keeps the state, and the arrow recalls", async () => {
  const child = spawn("script", ["-qec", 'node "$PROGRAM" "$NETLIST"', "/dev/null"], {
    env: { ...process.env, TERM: "xterm", PROGRAM: MOSSIM, NETLIST: NAND },
  });
  onTestFinished(() => child.kill());
  let screen = "";
  child.stdout.on("data", (data) => (screen += data));
  const type = async (keys, awaited) => {
    screen = "";
    child.stdin.write(keys);
    while (!awaited.test(screen)) await once(child.stdout, "data");
  };
  await type("", />/);
  await type("set a:0\rcomment start\rcycle 999999999999\r", /start[^]*start/);
  await type("\x03", /interrupted at \d+\.1/);
  await type("get nan", /nan/);
  await type("\t", /d/);
  await type("\r", /nand:1/);
  await type("\x1b[A\r", /nand:1/);
  child.stdin.write("quit\r");
  expect(await once(child, "exit")).toEqual([0, null]);
});

testWith("corpus")("the manual's two runs print its lines", () => {
  for (const name of ["unit", "ternary"]) {
    const { stdout } = moskit(["sim", "-f", corpus(`netlists/quasi/${name}.src`)], { cwd: scratch() });
    expect(stdout.match(/\d+\.\d+\|.*\n/g).join("")).toBe(
      readFileSync(corpus(`netlists/quasi/${name}.expected`), "utf8"),
    );
  }
});

testWith("corpus")("the 6502 runs a program from its masks, with the RAM block", () => {
  const cwd = scratch({ "program.hex": readFileSync(corpus("netlists/6502/prog1.mem")) });
  const words = ["-f", join(ROOT, "examples/6502/board.src"), "-e", "cycle 2000", "-e", "status memory 20 27"];
  const { status, stdout } = moskit(["sim", corpus("layouts/nmos-chips/6502/6502.cif"), ...words], { cwd });
  expect([status, stdout.split("\n").at(-2)]).toEqual([0, "0020: 6C 01 08 8F 04 91 F0 01"]);
});
