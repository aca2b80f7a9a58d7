// The circuits of examples/faults, built by the product.
import { execFileSync } from "node:child_process";
import { readNtk } from "../../formats/ntk/read.ts";
import { Session } from "../../formats/script/mossim/session.ts";
import { ensureAssigned } from "../../lib/assign/automatic.ts";
import { StimulusRecorder } from "../../lib/fault/recorder.ts";
import { withSupplies } from "../../lib/netlist/supplies.ts";
import { Io } from "../../tools/edge/io.ts";
import { runScripts } from "../../tools/edge/run-script.ts";
import { simulatorHost } from "../../tools/edge/simulator-host.ts";
import { hostWith, sourceOf } from "./netlists.ts";

export const exampleNtk = (name) =>
  execFileSync("node", ["dist/moskit.js", "ndl", `examples/faults/${name}.ts`], { encoding: "utf8" });

export const exampleNetlist = (name) => withSupplies(readNtk(sourceOf(exampleNtk(name)), hostWith()));

/** What a script applies and observes. */
export async function recorded(netlist, script) {
  const recorder = new StimulusRecorder(() => undefined);
  const defaultNetwork = async () => ({ netlist: ensureAssigned(netlist), file: "example" });
  const session = new Session(simulatorHost(new Io(), { observers: [recorder], defaultNetwork }));
  await runScripts(session, [sourceOf(script)]);
  session.close();
  return recorder.finish();
}
