// A benchmark is a file NAME.bench.ts whose default export takes a scratch folder and prints rows.
// Benchmarks run from the project's root.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";

export { corpus, isPresent } from "../support/presence.ts";

/** The words that start the built product. */
export const MOSKIT = ["node", resolve("dist/moskit.js")];

const GNU_TIME = "/usr/bin/time";

/** The fastest of some whole-process runs: wall seconds, and with GNU time, CPU seconds and peak megabytes. */
export function measure(words, { repeats = 3, status = 0, ...options } = {}) {
  const [program, ...rest] = existsSync(GNU_TIME) ? [GNU_TIME, "-f", "\n%U %S %M", ...words] : words;
  const runs = Array.from({ length: repeats }, () => {
    const start = performance.now();
    const done = spawnSync(program, rest, { input: "", encoding: "utf8", maxBuffer: 2 ** 30, ...options });
    const seconds = (performance.now() - start) / 1000;
    if (done.status !== status)
      throw new Error(`${words.join(" ")} exited ${done.status}: ${done.stderr?.slice(-500)}`);
    const [user, system, kilobytes] = (/([\d.]+) ([\d.]+) (\d+)\n$/.exec(done.stderr) ?? []).slice(1).map(Number);
    return { seconds, cpuSeconds: user + system, megabytes: kilobytes / 1024, stdout: done.stdout };
  });
  return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
}

/** One row of the table; every field but `ratio` and `met` is text. */
export function row(name, { ours, peer = "", ratio, target = "", met }) {
  const verdict = met === undefined ? "" : met ? "yes" : "NO";
  console.log(`| ${[name, ours, peer, ratio?.toFixed(1) ?? "", target, verdict].join(" | ")} |`);
}

export function skipped(name, need) {
  row(name, { ours: `skipped: needs ${need}` });
}
