// The console examples of the simulator's pages print what the pages show.
import { spawnSync } from "node:child_process";
import { copyFileSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMANDS } from "../../formats/script/mossim/interpreter.ts";
import { initialSettings } from "../../lib/sim/settings.ts";
import { MOSKIT, ROOT, scratch } from "../support/cli.ts";
import { corpus, testWith } from "../support/outside.ts";

const page = (name) => readFileSync(join(ROOT, "docs", name), "utf8");

function expectExamples(name, cwd) {
  const examples = [...page(name).matchAll(/```console\n((?:\$ .*\n)+)([^]*?)```/g)];
  expect(examples.length).toBeGreaterThan(0);
  for (const [, commands, output] of examples) {
    const script = `moskit() { node "$MOSKIT" "$@"; }; exec 2>&1\n${commands.replace(/^\$ /gm, "")}`;
    const { status, stdout } = spawnSync("sh", ["-ec", script], {
      cwd,
      env: { ...process.env, MOSKIT },
      encoding: "utf8",
    });
    // What extraction has to say depends on the user's layout.
    expect([status, output === "" ? "" : stdout]).toEqual([0, output]);
  }
}

test.each(["sim.md", "blocks.md", "irsim.md"])("%s", (name) => expectExamples(name, ROOT));

testWith("corpus")("6502.md", () => {
  const folder = scratch();
  cpSync(join(ROOT, "examples/6502"), folder, { recursive: true });
  copyFileSync(corpus("layouts/nmos-chips/6502/6502.cif"), join(folder, "6502.cif"));
  expectExamples("6502.md", folder);
});

test("sim.md names every command, switch and limit", () => {
  const { switches, limits } = initialSettings();
  const names = Object.keys({ ...COMMANDS, ...switches, ...limits });
  expect(names.filter((name) => !page("sim.md").includes(`\`${name}`))).toEqual([]);
});
