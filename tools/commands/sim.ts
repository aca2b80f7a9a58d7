import type { Session } from "../../formats/script/mossim/session.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { circuitOf } from "../../lib/sim/circuit.ts";
import { defineCommand, JSON_FLAG, OUTPUT_FLAG } from "../edge/command.ts";
import type { Io } from "../edge/io.ts";
import { runScripts, type Script } from "../edge/run-script.ts";
import { readAssigned } from "../edge/simulator-host.ts";
import { interact, scriptsOf, SIMULATOR_FLAGS, type SimulatorFlags, withSession } from "../edge/simulator.ts";

type Flags = SimulatorFlags & { vectors?: string };

function networkLoader(
  path: string | undefined,
  flags: Flags,
  io: Io,
): () => Promise<{ netlist: Netlist; file: string }> {
  let loaded: Netlist | undefined;
  const stdinIsTaken = flags.vectors === "-" || flags.file?.includes("-");
  return async () => {
    if ((path ?? "-") === "-" && stdinIsTaken)
      throw new Refusal("usage", "stdin cannot hold the network too: name its file");
    loaded ??= await readAssigned(io.read(path), flags, io);
    return { netlist: loaded, file: path ?? "-" };
  };
}

/**
 * Scripts prepare the state for the table, and print on stderr. Without them, blocks or waveforms, a faster engine may
 * run it.
 */
async function runTable(
  path: string | undefined,
  scripts: Script[],
  flags: Flags & { vectors: string },
  io: Io,
): Promise<void> {
  const { runVectorFile } = await import("../edge/vectors.ts");
  const load = networkLoader(path, flags, io);
  if (scripts.length === 0 && flags.vcd === undefined && !io.onlooker?.runs) {
    const { netlist } = await load();
    if (netlist.blocks.length === 0) return runVectorFile(netlist, flags, io);
  }
  const work = async (session: Session, flush: () => void): Promise<void> => {
    session.settings.switches.echo = false;
    await runScripts(session, scripts);
    flush();
    const { netlist, simulation, symbols } = await session.requireDesign({
      text: "--vectors",
      position: { file: flags.vectors },
    });
    await runVectorFile({ ...netlist, vectors: symbols.vectors }, flags, io, circuitOf(simulation));
  };
  await withSession({ ...flags, json: false, printsOnStderr: true }, load, io, work);
}

export default defineCommand({
  summary: "Simulate at the switch level (MOSSIM II)",
  operands: ["[netlist]"],
  flags: {
    vectors: { type: "string", describe: "Apply a table of test vectors, and write it with the outputs computed" },
    ...SIMULATOR_FLAGS,
    ...JSON_FLAG,
    ...OUTPUT_FLAG,
  },
  examples: [
    ["moskit sim chip.cif -f chip.src --vcd chip.vcd", "Run a script on a layout, and keep the waveforms"],
    ["moskit sim nand.sp -e 'set a:1' -e phase -e 'why y'", "Find where an X comes from"],
    ["moskit sim adder.sp --vectors adder.vec", "Check a table of test vectors"],
    ["moskit sim chip.sim -f bench.cmd", "Run an IRSIM test bench"],
  ],
  async run([path], flags, io) {
    const scripts = scriptsOf(flags, io);
    if (flags.vectors !== undefined) return runTable(path, scripts, { ...flags, vectors: flags.vectors }, io);
    if (scripts.length === 0 && (path ?? "-") === "-") {
      throw new Refusal(
        "usage",
        "there is nothing to run: give -f, -e or --vectors, or name a netlist to type commands",
      );
    }
    const load = networkLoader(path, flags, io);
    await withSession(flags, load, io, async (session, flush) => {
      // A file that is named is read at once, so that a mistake in it never goes unseen.
      if ((path ?? "-") !== "-") await session.open((await load()).netlist, path);
      if (scripts.length > 0) await runScripts(session, scripts);
      else await interact(session, flush, io);
    });
  },
});
