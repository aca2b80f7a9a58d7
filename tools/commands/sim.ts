import { commandLines } from "../../formats/script/lines.ts";
import { MossimInterpreter } from "../../formats/script/mossim.ts";
import { textOf } from "../../formats/source.ts";
import { ensureAssigned } from "../../lib/assign/automatic.ts";
import { Simulation } from "../../lib/sim/simulation.ts";
import { defineCommand, OUTPUT_FLAG } from "../edge/command.ts";
import { INPUT_FLAGS, loadNetlist } from "../edge/netlist-io.ts";

export default defineCommand({
  summary: "Simulate at the switch level (MOSSIM II)",
  operands: ["[netlist]"],
  flags: {
    file: { alias: "f", type: "string", demandOption: true, describe: "The script of simulator commands" },
    ...INPUT_FLAGS,
    ...OUTPUT_FLAG,
  },
  examples: [["moskit sim chip.cif -f chip.src", "Run a script on a layout"]],
  async run([path], flags, io) {
    const script = io.read(flags.file);
    const simulation = new Simulation(ensureAssigned(await loadNetlist(path, flags, io)));
    await io.writing(flags.output, (output) => {
      const interpreter = new MossimInterpreter(simulation, {
        print: (line) => output.write(`${line}\n`),
        report: (finding) => io.report(finding),
      });
      for (const line of commandLines(textOf(script), script.name)) interpreter.execute(line);
    });
  },
});
