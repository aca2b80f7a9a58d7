import { counted } from "../../lib/diagnostics/wording.ts";
import { Io, refusalOf } from "../edge/io.ts";
import { anyChanged, fileDigest, type Readings } from "./digest.ts";
import { FileFollower } from "./follower.ts";
import { Pipeline } from "./pipeline.ts";
import type { PipelineFlags } from "./plan.ts";
import { runRound } from "./round.ts";
import { AnnouncingSet } from "./announcing-set.ts";

const VERDICTS = ["All is well", "The design is at fault", "A stage could not run"];

/** Runs a round, and another whenever a file that the last one read has changed, until `stop`. */
export async function watchDesigns(
  operands: readonly string[],
  flags: PipelineFlags,
  stop: AbortSignal,
  io: Io,
): Promise<void> {
  let readings: Readings = new Map();
  /** Aborted when the round is out of date, whether it has ended or not. */
  let outdated = new AbortController();
  const onTouch = (): void => {
    if (anyChanged(readings)) outdated.abort();
  };
  const follower = new FileFollower(onTouch, (error) =>
    io.report({ ...refusalOf(error).finding, severity: "warning" }),
  );
  const onReading = (path: string, digest: string): void => {
    // If two stages saw different contents, the older must count, so that the round is repeated.
    if (!readings.has(path)) readings.set(path, digest);
    follower.follow(path);
  };
  const pipeline = new Pipeline(onReading);
  stop.addEventListener("abort", () => outdated.abort());

  try {
    while (!stop.aborted) {
      readings = new Map();
      outdated = new AbortController();
      const { signal } = outdated;
      const roundIo = new Io(new AnnouncingSet((path) => onReading(path, fileDigest(path))));
      const round = await runRound(operands, flags, pipeline, signal, roundIo);
      if (!round) continue;
      const present = [...readings.values()].filter((digest) => digest !== "");
      io.message(`${VERDICTS[round.status]}. Watching ${counted(present.length, "file")}; Ctrl-C ends.\n\n`);
      onTouch();
      if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
    }
  } finally {
    await Promise.all([follower.close(), pipeline.close()]);
  }
}
