import type { StageOutcome } from "../../formats/page/assemble.ts";
import { type Finding, Refusal } from "../../lib/diagnostics/finding.ts";
import { defineCommand, OUTPUT_FLAG } from "../edge/command.ts";
import { CANNOT_RUN } from "../edge/io.ts";
import { isTerminal, STDOUT } from "../edge/streams.ts";
import { findingLines } from "../pipeline/display.ts";
import { executeStage } from "../pipeline/execute.ts";
import { writePage } from "../pipeline/page.ts";
import { without } from "../pipeline/pipeline.ts";
import { planPage, STAGE_FLAGS } from "../pipeline/plan.ts";
import { outcomeOf, sourceOf, type StageName } from "../pipeline/stage.ts";

export default defineCommand({
  summary: "Write one HTML page of a design: its layout, nets, findings and waveforms",
  operands: ["[design]"],
  flags: { ...STAGE_FLAGS, ...OUTPUT_FLAG },
  examples: [
    ["moskit view chip.cif -o chip.html", "Look at a layout and the findings of check"],
    ["moskit view chip.cif --sim chip.src -o chip.html", "Watch a script's values move through it"],
    ["moskit view chip.sp --ste chip.ste -o chip.html", "Step through each counterexample"],
  ],
  async run([design = "-"], flags, io) {
    const { output = "-" } = flags;
    if (output === "-" && isTerminal(STDOUT))
      throw new Refusal("usage", "a page is not for a terminal: give -o FILE.html");
    const stages = await planPage(design, flags, io);
    const stdin = design === "-" ? io.read().bytes : undefined;
    const made = new Map<StageName | undefined, Uint8Array | undefined>();
    const outcomes: StageOutcome[] = [];
    let told: Finding[] = [];
    for (const stage of stages) {
      const netlist = made.get(sourceOf(stage)) ?? stdin;
      const result = await executeStage({ stage, netlist }, (path) => io.filesRead.add(path));
      io.fail(result.status);
      const failures = result.status === 0 ? [] : without(result.findings, told);
      for (const line of findingLines({ findings: failures, new: [], fixed: [] }, "")) io.message(`${line}\n`);
      if (result.netlist) told = [...told, ...failures];
      if (result.status === CANNOT_RUN) return;
      made.set(stage.name, result.netlist);
      outcomes.push(outcomeOf(stage, result));
    }
    await writePage(made.get("assign") as Uint8Array, outcomes, { design, output }, io);
  },
});
