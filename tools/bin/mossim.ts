import { defineCommand } from "../edge/command.ts";
import { mainOf } from "../edge/main.ts";
import { runScripts } from "../edge/run-script.ts";
import { readAssigned } from "../edge/simulator-host.ts";
import { interact, scriptsOf, SIMULATOR_FLAGS, withSession } from "../edge/simulator.ts";

const mossim = defineCommand({
  summary: "The interactive switch-level simulator (MOSSIM II); type help for its commands",
  operands: ["[netlist]"],
  flags: SIMULATOR_FLAGS,
  examples: [["mossim chip.cif -f setup.src", "Read a layout, run a script, and then take commands"]],
  async run([path], flags, io) {
    const scripts = scriptsOf(flags, io);
    await withSession(flags, undefined, io, async (session, flush) => {
      if (path !== undefined) await session.open(await readAssigned(io.read(path), flags, io), path);
      if (!(await runScripts(session, scripts))) return;
      flush();
      await interact(session, flush, io);
    });
  },
});

void mainOf(mossim, "mossim", process.argv.slice(2));
