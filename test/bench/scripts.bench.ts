// The simulator's scripts: long files, long runs, and the 6502 with the RAM block.
import { copyFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { corpus, isPresent, measure, MOSKIT, row, skipped } from "./measure.ts";

const NAND = resolve("examples/gates/nand.ntk");
const commands = (...lines) => lines.flatMap((line) => ["-e", line]);
const sim = (words, options) => measure([...MOSKIT, "sim", ...words], options);

export default function (folder) {
  for (const lines of [20_000, 200_000]) {
    const script = join(folder, "long.src");
    writeFileSync(script, "set a:1 b:0\nphase\nverify and:0\nset b:1\nphase\n".repeat(lines / 5));
    const { seconds, megabytes } = sim([NAND, "-f", script, "-o", "/dev/null"]);
    row(`a script of ${lines} lines, echoed`, { ours: `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB` });
  }

  const [short, long] = [100_000, 1_000_000].map((cycles) =>
    sim(
      [NAND, "-o", "/dev/null", "--vcd", "/dev/null", ...commands("clock a:01 b:11", "watch and", `cycle ${cycles}`)],
      { repeats: 1 },
    ),
  );
  const growth = long.megabytes / short.megabytes;
  const ours = `${long.seconds.toFixed(2)} s, ${long.megabytes.toFixed(0)} MB`;
  row("a million watched cycles with waveforms; memory against a tenth of them", {
    ours,
    ratio: growth,
    target: "at most 1.3",
    met: growth <= 1.3,
  });

  if (!isPresent("corpus")) return skipped("6502 with the RAM block", "corpus");
  copyFileSync(corpus("netlists/6502/prog1.mem"), join(folder, "program.hex"));
  const board = [corpus("netlists/6502/6502.sim"), "-f", resolve("examples/6502/board.src")];
  for (const [setting, cycles] of [
    ["explain:0", 100_000],
    ["explain:1", 2000],
  ]) {
    const { seconds } = sim([...board, ...commands(`switch ${setting}`, `cycle ${cycles}`)], {
      cwd: folder,
      repeats: 1,
    });
    row(`6502 with the RAM block, ${setting}`, { ours: `${((2 * cycles) / seconds).toFixed(0)} half-cycles/s` });
  }
}
