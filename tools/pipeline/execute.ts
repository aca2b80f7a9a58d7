import { saysAssigned } from "../../formats/ntk/census.ts";
import { PROJECT_FILE } from "../../formats/project/name.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { parseArguments } from "../edge/arguments.ts";
import type { Command } from "../edge/command.ts";
import { CANNOT_RUN, refusalOf } from "../edge/io.ts";
import { loadCommand } from "../edge/load-command.ts";
import { StageIo } from "./stage-io.ts";
import type { Stage, StageRequest, StageResult } from "./stage.ts";
import { type Summary, summarise } from "./summaries.ts";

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

async function runCommand({ stage, netlist }: StageRequest, io: StageIo): Promise<void> {
  const command = await loadCommand(stage.command);
  const asWritten = stage.name === "assign" && netlist && saysAssigned(netlist) ? KEEP_ASSIGNMENT : {};
  const settings: Record<string, unknown> = { ...asWritten, ...settingsFor(command, stage) };
  if (stage.exhibited)
    io.onlooker = new (await import("./exhibitor.ts")).Exhibitor(stage, settings.top as string | undefined);
  await command.run(stage.operands, settings, io);
}

async function runView({ stage, netlist, outcomes = [] }: StageRequest, io: StageIo): Promise<void> {
  const { writePage } = await import("./page.ts");
  const settings = { design: stage.operands[0], output: stage.file, live: stage.flags.live === true };
  await writePage(netlist as Uint8Array, outcomes, settings, io);
}

/** Runs a stage's own command, so that `run` gives exactly the results of the pipe. */
export async function executeStage(request: StageRequest, beforeReading: (path: string) => void): Promise<StageResult> {
  const { stage, netlist } = request;
  const io = new StageIo(netlist, beforeReading, stage.name === "extract" ? "<stdin>" : undefined);
  let outcome: Summary;
  try {
    await (stage.name === "view" ? runView : runCommand)(request, io);
    outcome = summarise(stage, io.stdout, io.findings);
  } catch (error) {
    io.fail(CANNOT_RUN);
    outcome = { summary: "cannot run", findings: [...io.findings, refusalOf(error).finding] };
  }
  const { summary, findings } = outcome;
  return { status: io.status, summary, findings, netlist: outcome.netlist, exhibit: io.onlooker?.exhibit(outcome) };
}
