import { join } from "node:path";
import { PROOF_EXAMPLES } from "../support/proof-examples.ts";
import { corpus, isPresent, measure, MOSKIT, row, skipped } from "./measure.ts";

const cost = ({ seconds, cpuSeconds }) => `${seconds.toFixed(2)} s (${cpuSeconds.toFixed(2)} s CPU)`;

export default function (scratch) {
  const netlist = join(scratch, "example.ntk");
  for (const [title, program, specification] of PROOF_EXAMPLES) {
    measure([...MOSKIT, "ndl", ...program, "-o", netlist], { repeats: 1, cwd: "examples" });
    const run = measure([...MOSKIT, "ste", netlist, "-f", ...specification], { repeats: 2, cwd: "examples" });
    row(`Proof, ${title}`, { ours: cost(run), target: "under 2 s", met: run.seconds < 2 });
  }

  const title = "Proof, sky130 cells from GDS against Liberty";
  if (!isPresent("corpus")) return skipped(title, "the corpus");
  const [cells, functions] = ["gds", "functions.json"].map((name) => corpus(`layouts/sky130-hd/${name}`));
  const run = measure([...MOSKIT, "ste", cells, "--liberty", functions], { repeats: 1 });
  const totals = run.stdout.trimEnd().split("\n").at(-1);
  row(title, { ours: `${cost(run)}: ${totals}`, target: "under 60 s", met: run.seconds < 60 });
}
