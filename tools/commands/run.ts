import { defineCommand } from "../edge/command.ts";
import { CANNOT_RUN } from "../edge/io.ts";
import { untilInterrupted } from "../pipeline/interruption.ts";
import { Pipeline } from "../pipeline/pipeline.ts";
import { PIPELINE_FLAGS } from "../pipeline/plan.ts";
import { runRound } from "../pipeline/round.ts";

export default defineCommand({
  summary: "Extract, assign, check, compare, simulate and prove, as a task list",
  operands: ["[design..]"],
  flags: PIPELINE_FLAGS,
  examples: [
    ["moskit run chip.cif --sim chip.src --ste chip.ste", "Everything, for one design"],
    ["moskit run 'cells/*.gds' --against spice/%.sp --junit cells.xml", "Each cell against its schematic"],
    ["moskit run", "The designs and settings of moskit.json"],
  ],
  run: (designs, flags, io) =>
    untilInterrupted(async (signal) => {
      const pipeline = new Pipeline();
      try {
        io.fail((await runRound(designs, flags, pipeline, signal, io))?.status ?? CANNOT_RUN);
      } finally {
        await pipeline.close();
      }
    }),
});
