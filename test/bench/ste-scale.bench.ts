import { join } from "node:path";
import { measure, MOSKIT, row } from "./measure.ts";

const cwd = "examples/proofs";
const cost = ({ seconds, cpuSeconds, megabytes }) =>
  `${seconds.toFixed(2)} s (${cpuSeconds.toFixed(2)} s CPU), ${megabytes.toFixed(0)} MB`;

export default function (scratch) {
  const netlist = join(scratch, "example.ntk");
  const proof = (program, specification, status = 0) => {
    measure([...MOSKIT, "ndl", ...program, "-o", netlist], { repeats: 1, cwd });
    return measure([...MOSKIT, "ste", netlist, "-f", ...specification], { repeats: 2, cwd, status });
  };

  row("Refinement, three assertions of a 16-entry CAM", { ours: cost(proof(["cam.ts"], ["cam.ste", "--refine"], 1)) });
  row("Assertion graph, 32-bit unit with operands in any order", { ours: cost(proof(["unit.ts"], ["unit.ste"])) });

  // Start-up weighs on a small memory, so each size is compared with the one before it.
  let smaller;
  for (const entries of [64, 128, 256, 512]) {
    const run = proof(["match.ts", `${entries}`], ["match.ste", "--param", `ENTRIES=${entries}`]);
    const ratio = smaller && run.cpuSeconds / smaller.cpuSeconds;
    const growth = smaller && {
      peer: "half as many entries",
      ratio,
      target: "linear: under 2.3 times",
      met: ratio < 2.3,
    };
    row(`Automatic indexing, ${entries} x 64 CAM`, { ours: cost(run), ...growth });
    smaller = run;
  }
}
