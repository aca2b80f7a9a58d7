import { defineCommand } from "../edge/command.ts";
import { untilInterrupted } from "../pipeline/interruption.ts";
import { PIPELINE_FLAGS } from "../pipeline/plan.ts";
import { watchDesigns } from "../pipeline/watcher.ts";

export default defineCommand({
  summary: "Do what `run` does, again at each save",
  operands: ["[design..]"],
  flags: PIPELINE_FLAGS,
  examples: [
    ["moskit watch chip.cif --sim chip.src --ste chip.ste", "Recheck while you draw"],
    ["moskit watch chip.cif --html chip.html", "Keep a page of the layout and its findings current"],
  ],
  run: (designs, flags, io) => untilInterrupted((stop) => watchDesigns(designs, { ...flags, live: true }, stop, io)),
});
