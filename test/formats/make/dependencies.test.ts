import { spawnSync } from "node:child_process";
import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { dependencyRules } from "../../../formats/make/dependencies.ts";
import { scratch } from "../../support/cli.ts";
import { testWith } from "../../support/outside.ts";

const SPELLED = ["plain.src", "two words", "a#b", "a:b", "co$t", "é'\"<.src", "$x {y}"];
const UNSPEAKABLE = ["a;touch ran", "$(shell touch ran)", "a=b", "line\nbreak", "50%", "a|b", "a\\", "x[1]", "*"];

testWith("make")("make sees a change in a file of any name, and runs nothing in the name", () => {
  for (const name of [...SPELLED, ...UNSPEAKABLE]) {
    const cwd = scratch({ [name]: "", out: "" });
    writeFileSync(join(cwd, "Makefile"), `out:\n\ttrue\n${dependencyRules("out", [name])}`);
    const statusAt = (seconds) => {
      utimesSync(join(cwd, name), seconds, seconds);
      return spawnSync("make", ["-q", "out"], { cwd }).status;
    };
    expect([name, statusAt(1), statusAt(2 ** 32)]).toEqual([name, SPELLED.includes(name) ? 0 : 1, 1]);
    expect(readdirSync(cwd)).not.toContain("ran");
  }
});
