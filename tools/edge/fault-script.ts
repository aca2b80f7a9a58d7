import { Session } from "../../formats/script/mossim/session.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { StimulusRecorder } from "../../lib/fault/recorder.ts";
import type { Stimulus } from "../../lib/fault/stimulus.ts";
import { type FaultInput, nodesNamed } from "./fault-input.ts";
import type { Io } from "./io.ts";
import { runScripts } from "./run-script.ts";
import { type HostOptions, simulatorHost } from "./simulator-host.ts";
import { scriptsOf, type SimulatorFlags } from "./simulator.ts";

/** Runs the scripts of -f and -e on the good circuit, silently but for their errors, and keeps what they did. */
export async function scriptStimulus(
  path: string | undefined,
  input: FaultInput,
  flags: SimulatorFlags & { observe?: string[] },
  io: Io,
): Promise<Stimulus> {
  const { observe, blocks } = flags;
  const recorder = new StimulusRecorder((netlist) => observe && nodesNamed(netlist, "observe", observe));
  const defaultNetwork: HostOptions["defaultNetwork"] = async () => ({
    netlist: await input.netlist(),
    file: path ?? "-",
  });
  const session = new Session(simulatorHost(io, { flags, blocks, defaultNetwork, observers: [recorder] }));
  try {
    const scripts = scriptsOf(flags, io);
    if ((path ?? "-") !== "-") await session.open(await input.netlist(), path as string);
    await runScripts(session, scripts);
  } finally {
    session.close();
  }
  const stimulus = recorder.finish();
  if (!stimulus) throw new Refusal("fault-script", "the script simulates no phase");
  if (stimulus.observed.length === 0)
    throw new Refusal("fault-script", "the script looks at no node between phases; add a verify, or pass --observe");
  return stimulus;
}
