import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MOSKIT, moskit, scratch } from "../support/cli.ts";
import { testWith } from "../support/outside.ts";

function copyOf(example) {
  const cwd = scratch();
  cpSync(`examples/${example}`, cwd, { recursive: true });
  const shell = (command) =>
    spawnSync("sh", ["-c", command], { cwd, encoding: "utf8", env: { ...process.env, MOSKIT: `node ${MOSKIT}` } });
  const edit = (file, from, to) =>
    writeFileSync(join(cwd, file), readFileSync(join(cwd, file), "utf8").replace(from, to));
  return { cwd, shell, edit };
}

testWith("make")("the make project ends in a proof", () => {
  expect(copyOf("shift-register").shell("make -B")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("loads: proved"),
  });
});

test("the shell script and moskit.json pass, and a layout that is cut short fails the end of the pipe", () => {
  const { cwd, shell, edit } = copyOf("shift-register");
  expect([shell("./verify.sh").status, moskit(["run"], { cwd }).status]).toEqual([0, 0]);
  edit("shift.cif", /DS 3[^]*/, "");
  expect(shell("./verify.sh")).toMatchObject({ status: 2, stderr: expect.stringContaining("shift.cif:") });
});

test("the library's CI job passes, and fails when a gate is miswired", () => {
  const { cwd, shell, edit } = copyOf("cell-library");
  expect(shell("./ci.sh")).toMatchObject({ status: 0, stdout: expect.stringContaining("4 proved") });
  expect(readdirSync(join(cwd, "reports"))).toHaveLength(5);
  edit("cells.sp", "M4 m b gnd", "M4 m a gnd");
  expect(shell("./ci.sh").status).toBe(1);
});

testWith("tmux")("on a terminal 80 columns wide, run draws a task list, without colour under NO_COLOR", () => {
  const { shell } = copyOf("shift-register");
  const tmux = "tmux -u -S ./socket -f /dev/null";
  const session = `'unset FORCE_COLOR; NO_COLOR=1 TERM=xterm $MOSKIT run; ${tmux} wait-for -S done; sleep 60'`;
  const { stdout } = shell(
    `${tmux} new -d -x 80 -y 24 ${session}; ${tmux} wait-for done; sleep 0.5; ${tmux} capture-pane -ep; ${tmux} kill-server`,
  );
  expect(stdout).toMatch(
    /^. shift.cif\n {2}. extract {3}24 transistors, 21 nodes \(.*\n(.*\n){3} {2}. prove {5}shift.ste: 1 proved/,
  );
  expect(stdout).not.toContain("\x1b");
});
