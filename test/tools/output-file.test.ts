import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MOSKIT, moskit, scratch } from "../support/cli.ts";

const INVERTER = "i Vdd ; i Gnd ; i a ; s 1 y ; n 1 a y Gnd ; p 1 a y Vdd ; .";
const LARGE = `${Array.from({ length: 20_000 }, (_, index) => `i n${index} ;`).join("\n")} .`;

const shell = (line, cwd) => spawnSync("bash", ["-c", line, MOSKIT], { cwd, encoding: "utf8" });
const left = (cwd) => [readFileSync(join(cwd, "out"), "utf8"), readdirSync(cwd).sort()];

test.each(["SIGINT", "SIGTERM", "SIGKILL"])("%s in mid-output leaves the old file and nothing else", async (signal) => {
  const cwd = scratch({ "in.ntk": INVERTER, out: "old" });
  const child = spawn("node", [MOSKIT, "sim", "in.ntk", "--vectors", "-", "-o", "out"], { cwd });
  // The rows far outgrow a pipe, so once they are taken the command is writing; and its input never ends.
  await new Promise((taken) => child.stdin.write(`# inputs: a\n# outputs: y\n${"0\n1\n".repeat(500_000)}`, taken));
  child.kill(signal);
  expect(await once(child, "exit")).toEqual([null, signal]);
  expect(left(cwd)).toEqual(["old", ["in.ntk", "out"]]);
});

test("when room runs out, the old file stays and the cause is given", () => {
  const cwd = scratch({ "in.ntk": LARGE, out: "old" });
  expect(shell('ulimit -f 16; node "$0" convert in.ntk -o out', cwd)).toMatchObject({
    status: 2,
    stderr: "out: error: cannot write: file too large [file]\n",
  });
  expect(left(cwd)).toEqual(["old", ["in.ntk", "out"]]);
});

test.runIf(process.platform === "linux").each([
  ["> /dev/full", "<stdout>"],
  ["-o /dev/full", "/dev/full"],
])("a full disk behind %s is named", (redirection, file) => {
  expect(shell(`node "$0" convert in.ntk ${redirection}`, scratch({ "in.ntk": INVERTER }))).toMatchObject({
    status: 2,
    stderr: `${file}: error: cannot write: no space left on device [file]\n`,
  });
});

test.runIf(process.platform === "linux")("a full disk behind stderr keeps the exit status", () => {
  expect(shell('node "$0" convert missing.ntk 2> /dev/full', scratch()).status).toBe(2);
});

test("an unwritable folder keeps the old file, and is named", () => {
  const cwd = scratch({ "in.ntk": INVERTER, out: "old" });
  // Root may write anywhere, unless it gives that power up.
  const asUser = process.getuid() === 0 ? "setpriv --bounding-set=-dac_override --inh-caps=-dac_override" : "";
  chmodSync(cwd, 0o555);
  const done = shell(`${asUser} node "$0" convert in.ntk -o out`, cwd);
  chmodSync(cwd, 0o755);
  expect(done).toMatchObject({ status: 2, stderr: "out: error: cannot write: permission denied [file]\n" });
  expect(left(cwd)).toEqual(["old", ["in.ntk", "out"]]);
});

test.each([
  ["missing/out", "no such file or directory"],
  [".", "it is a folder"],
])("-o %s is refused", (path, cause) => {
  expect(moskit(["convert", "-o", path], { input: INVERTER, cwd: scratch() })).toMatchObject({
    status: 2,
    stderr: `${path}: error: cannot write: ${cause} [file]\n`,
  });
});

test("a file keeps its links and permissions, may be its own input, and may have the longest name", () => {
  const name = "n".repeat(255);
  const cwd = scratch({ [name]: LARGE });
  chmodSync(join(cwd, name), 0o666);
  symlinkSync(name, join(cwd, "link"));
  expect(moskit(["convert", "link", "-o", "link"], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, name), "utf8")).toBe(moskit(["convert"], { input: LARGE }).stdout);
  expect([lstatSync(join(cwd, "link")).isSymbolicLink(), statSync(join(cwd, name)).mode & 0o777]).toEqual([
    true,
    0o666,
  ]);
});
