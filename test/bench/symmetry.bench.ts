import { join } from "node:path";
import { measure, MOSKIT, row } from "./measure.ts";

const ADDRESS_BITS = 9;

export default function (scratch) {
  const netlist = join(scratch, "sram.ntk");
  const options = { repeats: 1, cwd: "examples/symmetry" };
  measure([...MOSKIT, "ndl", "sram.ts", String(ADDRESS_BITS), "-o", netlist], options);
  const run = measure([...MOSKIT, "ste", netlist, "-f", "sram.ste", "--param", `BITS=${ADDRESS_BITS}`], options);
  const [, transistors] = /of (\d+) transistors/.exec(run.stdout);
  row(`Proof by symmetry, 256 Kbit SRAM of ${transistors} transistors: two symmetries, write, read and hold`, {
    ours: `${run.seconds.toFixed(1)} s (${run.cpuSeconds.toFixed(1)} s CPU), ${run.megabytes.toFixed(0)} MB`,
    target: "under 60 s and 4 GB",
    met: run.seconds < 60 && !(run.megabytes >= 4096),
  });
}
