import type { Finding } from "../../lib/diagnostics/finding.ts";
import { CANNOT_RUN, Io, refusalOf } from "../edge/io.ts";
import { showRound } from "./display.ts";
import type { Pipeline, StageReport } from "./pipeline.ts";
import { type PipelineFlags, planRound } from "./plan.ts";

export interface Round {
  /** The worst status of its stages. */
  readonly status: number;
  readonly stages: readonly StageReport[];
  /** Why the round could not be planned. */
  readonly error?: Finding;
}

async function planned(
  operands: readonly string[],
  flags: PipelineFlags,
  pipeline: Pipeline,
  signal: AbortSignal,
  io: Io,
): Promise<Round> {
  let plans;
  try {
    plans = await planRound(operands, flags, io);
  } catch (error) {
    const { finding } = refusalOf(error);
    io.report(finding);
    return { status: CANNOT_RUN, stages: [], error: finding };
  }
  const stages = await showRound(
    plans.map((plan) => ({ design: plan.design, steps: pipeline.stepsOf(plan, signal) })),
    io,
  );
  if (!signal.aborted) pipeline.endRound(stages);
  return { status: stages.reduce((worst, { status }) => Math.max(worst, status ?? 0), 0), stages };
}

/** Plans a round, runs it, and writes its reports. A cancelled round writes none and gives nothing. */
export async function runRound(
  operands: readonly string[],
  flags: PipelineFlags,
  pipeline: Pipeline,
  signal: AbortSignal,
  io: Io,
): Promise<Round | undefined> {
  const round = await planned(operands, flags, pipeline, signal, io);
  if (signal.aborted) return undefined;
  if (flags.junit !== undefined) await io.write(flags.junit, (await import("./junit.ts")).roundJunit(round));
  if (flags.json) await io.write("-", `${JSON.stringify(round)}\n`);
  return round;
}
