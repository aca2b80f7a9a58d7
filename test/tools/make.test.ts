import { spawnSync } from "node:child_process";
import { existsSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MOSKIT, moskit, scratch } from "../support/cli.ts";
import { testWith } from "../support/outside.ts";
import { SHIFT_REGISTER } from "../support/shift-register.ts";

const TARGETS = ["a/chip.chk", "a/chip.log", "a/chip.proof"];

function project() {
  const cwd = scratch({
    Makefile: `MOSKIT = node "${MOSKIT}"\ninclude $(shell $(MOSKIT) makefile)\nall: ${TARGETS.join(" ")}\n`,
    "a/chip.cif": SHIFT_REGISTER["chip.cif"],
    "a/chip.src": "source steps\n",
    "a/steps.src": SHIFT_REGISTER["chip.src"],
    "a/chip.ste": SHIFT_REGISTER["chip.ste"],
  });
  return { cwd, make: (...words) => spawnSync("make", words, { cwd, encoding: "utf8" }) };
}

testWith("make")("the rules build once in parallel, and follow a sourced script", () => {
  const { cwd, make } = project();
  expect(make("-j3")).toMatchObject({ status: 0, stderr: "" });
  expect(make("-q", "a/chip.ntk", ...TARGETS).status).toBe(0);
  utimesSync(join(cwd, "a/steps.src"), 2 ** 32, 2 ** 32);
  expect(TARGETS.map((target) => make("-q", target).status)).toEqual([0, 1, 0]);
});

testWith("make")("a failed step shows its report and leaves no target, on every make", () => {
  const { cwd, make } = project();
  make();
  writeFileSync(join(cwd, "a/chip.ste"), SHIFT_REGISTER["chip.ste"].replace("is d at", "is ~d at"));
  for (const attempt of [make(), make()]) {
    expect(attempt).toMatchObject({ status: 2, stderr: expect.stringMatching(/loads.*failed/) });
    expect(existsSync(join(cwd, "a/chip.proof"))).toBe(false);
  }
});

test.each([
  [["ext"], "extract"],
  [["check", "--pass"], "--pass-through"],
])("the shell completes %j", (typed, expected) => {
  expect(moskit(["completion"]).stdout).toContain("--get-yargs-completions");
  expect(moskit(["--get-yargs-completions", "moskit", ...typed]).stdout).toContain(expected);
});
