// The circuits of examples/faults, built by the product.
import { execFileSync } from "node:child_process";
import { readNtk } from "../../formats/ntk/read.ts";
import { StimulusRecorder } from "../../lib/fault/recorder.ts";
import { withSupplies } from "../../lib/netlist/supplies.ts";
import { Io } from "../../tools/edge/io.ts";
import { runScript } from "../../tools/edge/run-script.ts";
import { hostWith, sourceOf } from "./netlists.ts";

export const exampleNtk = (name) =>
  execFileSync("node", ["dist/moskit.js", "ndl", `examples/faults/${name}.ts`], { encoding: "utf8" });

export const exampleNetlist = (name) => withSupplies(readNtk(sourceOf(exampleNtk(name)), hostWith()));

/** What a script applies and observes. */
export async function recorded(netlist, script) {
  const recorder = new StimulusRecorder(() => undefined);
  await runScript(netlist, sourceOf(script), new Io(), { observers: [recorder] });
  return recorder.finish();
}
