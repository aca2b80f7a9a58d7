import { saysAssigned } from "../../formats/ntk/census.ts";
import { PROJECT_FILE } from "../../formats/project/name.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { parseArguments } from "../edge/arguments.ts";
import type { Command } from "../edge/command.ts";
import { CANNOT_RUN, refusalOf } from "../edge/io.ts";
import { loadCommand } from "../edge/load-command.ts";
import { StageIo } from "./stage-io.ts";
import type { Stage, StageRequest, StageResult } from "./stage.ts";
import { summarise } from "./summaries.ts";

/** These would take a stage's result away from the pipeline, or let a data file run code. */
const RESERVED_FLAGS = ["output", "to", "pass-through", "blocks"];

const KEEP_ASSIGNMENT = { strength: "keep", size: "keep" };

function settingsFor(command: Command, stage: Stage): Record<string, unknown> {
  const refuse = (cause: string): Refusal =>
    new Refusal("project-syntax", `flags.${stage.command}: ${cause}`, { file: PROJECT_FILE });
  let flags;
  try {
    flags = parseArguments({ ...command, operands: [] }, `moskit ${stage.command}`, stage.words)?.flags;
  } catch (error) {
    throw refuse(refusalOf(error).message);
  }
  const reserved = flags ? RESERVED_FLAGS.find((name) => name in flags) : "help";
  if (reserved) throw refuse(`--${reserved} cannot be set here`);
  return { ...flags, ...stage.flags };
}

/** Runs a stage's own command, so that `run` gives exactly the results of the pipe. */
export async function executeStage(
  { stage, netlist }: StageRequest,
  beforeReading: (path: string) => void,
): Promise<StageResult> {
  const io = new StageIo(netlist, beforeReading);
  try {
    const command = await loadCommand(stage.command);
    const asWritten = stage.name === "assign" && netlist && saysAssigned(netlist) ? KEEP_ASSIGNMENT : {};
    await command.run(stage.operands, { ...asWritten, ...settingsFor(command, stage) }, io);
    return { status: io.status, ...summarise(stage, io.stdout, io.findings) };
  } catch (error) {
    return { status: CANNOT_RUN, summary: "cannot run", findings: [...io.findings, refusalOf(error).finding] };
  }
}
