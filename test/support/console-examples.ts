import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MOSKIT, ROOT } from "./cli.ts";

/** A page's console blocks as it shows them, and as they come out when their commands run in `cwd`. */
export function consoleExamples(page, cwd) {
  const shown = [...readFileSync(join(ROOT, "docs", page), "utf8").matchAll(/```console\n([^]*?)```/g)].map(
    (block) => block[1],
  );
  const output = (command) =>
    spawnSync("sh", ["-c", `moskit() { node "$MOSKIT" "$@"; }; exec 2>&1; ${command}`], {
      cwd,
      env: { ...process.env, MOSKIT },
      encoding: "utf8",
    }).stdout;
  const replay = (block) =>
    [...block.matchAll(/^\$ (.*)\n/gm)].map(([line, command]) => line + output(command)).join("");
  return { shown, replayed: shown.map(replay) };
}
