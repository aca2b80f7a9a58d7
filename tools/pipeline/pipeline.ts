import type { Finding } from "../../lib/diagnostics/finding.ts";
import { CANNOT_RUN } from "../edge/io.ts";
import { anyChanged, digestOf, type Readings } from "./digest.ts";
import type { DesignPlan } from "./plan.ts";
import { StageThread } from "./stage-thread.ts";
import { outcomeOf, sourceOf, type Stage, type StageName, type StageRequest, type StageResult } from "./stage.ts";

/** A stage as a round reports it. */
export interface StageReport {
  readonly design: string;
  readonly name: StageName;
  readonly file?: string;
  /** Its command's exit status; null if it was skipped, since an earlier stage left no netlist. */
  readonly status: number | null;
  readonly summary: string;
  readonly seconds: number;
  /** Its inputs had not changed, so the last result stands. */
  readonly cached: boolean;
  readonly findings: readonly Finding[];
  /** Against the last round that reported this stage. */
  readonly new: readonly Finding[];
  readonly fixed: readonly Finding[];
}

/** Runs one stage when called; gives nothing if the round has been cancelled. Call a design's steps in order. */
export interface Step {
  readonly stage: Stage;
  run(): Promise<StageReport | undefined>;
}

interface Memory {
  readonly stage: Stage;
  /** It differs at each run of any stage. */
  readonly serial: number;
  /** The stage's settings, and the digest of the netlist or the serials of the results that it was given. */
  readonly inputs: string;
  readonly readings: Readings;
  readonly result: StageResult;
  readonly netlistDigest?: string;
}

const MILLISECONDS_PER_SECOND = 1000;

/** Line numbers and places move as a user edits, so they are no part of a finding's identity. */
const identity = ({ rule, message, nodes }: Finding): string => JSON.stringify([rule, message, nodes]);
const stageKey = (design: string, { name, file }: { name: string; file?: string }): string =>
  JSON.stringify([design, name, file]);

export function without(findings: readonly Finding[], others: readonly Finding[]): Finding[] {
  const known = new Set(others.map(identity));
  return findings.filter((finding) => !known.has(identity(finding)));
}

/** Runs stages, and remembers the last result of each for as long as its inputs stay the same. */
export class Pipeline {
  private readonly thread = new StageThread();
  private readonly memories = new Map<string, Memory>();
  private readonly shown = new Map<string, readonly Finding[]>();
  private runCount = 0;

  /** `onReading` hears of every file that a result rests on, as soon as it is known. */
  constructor(private readonly onReading: (path: string, digest: string) => void = () => undefined) {}

  stepsOf({ design, stages }: DesignPlan, signal: AbortSignal): Step[] {
    const done: Memory[] = [];
    let earlier: readonly Finding[] = [];

    const run = async (stage: Stage): Promise<StageReport | undefined> => {
      if (signal.aborted) return undefined;
      const key = stageKey(design, stage);
      const heading = { design, name: stage.name, file: stage.file };
      const upstream = done.find((memory) => memory.stage.name === sourceOf(stage));
      if (sourceOf(stage) && !upstream?.result.netlist) {
        return {
          ...heading,
          status: null,
          summary: "skipped",
          seconds: 0,
          cached: false,
          findings: [],
          new: [],
          fixed: [],
        };
      }

      const start = performance.now();
      const before = this.memories.get(key);
      const memory = await this.refreshed(before, stage, upstream, stage.name === "view" ? done : [], signal);
      if (!memory) return undefined;
      this.memories.set(key, memory);
      done.push(memory);

      // An error that travels with the netlist is reported by every later tool; show it once.
      const findings = without(memory.result.findings, earlier);
      if (memory.result.netlist) earlier = [...earlier, ...findings];
      const last = this.shown.get(key);
      const { status, summary } = memory.result;
      return {
        ...heading,
        status,
        summary,
        seconds: Math.round(performance.now() - start) / MILLISECONDS_PER_SECOND,
        cached: memory === before,
        findings,
        new: last ? without(findings, last) : [],
        // A stage that could not run has not looked for the old findings.
        fixed: last && status !== CANNOT_RUN ? without(last, findings) : [],
      };
    };
    return stages.map((stage) => ({ stage, run: () => run(stage) }));
  }

  /** Ends a round that was not cancelled: later ones are compared with it, and stages that it lacks are forgotten. */
  endRound(reports: readonly StageReport[]): void {
    const current = new Map(reports.map((report) => [stageKey(report.design, report), report]));
    for (const [key, { status, findings }] of current) {
      if (status !== null && (status !== CANNOT_RUN || !this.shown.has(key))) this.shown.set(key, findings);
    }
    for (const store of [this.memories, this.shown])
      for (const key of store.keys()) if (!current.has(key)) store.delete(key);
  }

  close(): Promise<void> {
    return this.thread.close();
  }

  private async refreshed(
    before: Memory | undefined,
    stage: Stage,
    upstream: Memory | undefined,
    pictured: readonly Memory[],
    signal: AbortSignal,
  ): Promise<Memory | undefined> {
    const inputs = JSON.stringify([stage, upstream?.netlistDigest, pictured.map(({ serial }) => serial)]);
    if (before?.inputs === inputs && before.result.status !== CANNOT_RUN && !anyChanged(before.readings)) {
      for (const [path, digest] of before.readings) this.onReading(path, digest);
      return before;
    }
    const readings: Readings = new Map();
    const outcomes = pictured.map((memory) => outcomeOf(memory.stage, memory.result));
    const request: StageRequest = { stage, netlist: upstream?.result.netlist, outcomes };
    const result = await this.thread.run(request, signal, (path, digest) => {
      readings.set(path, digest);
      this.onReading(path, digest);
    });
    const netlistDigest = result?.netlist && digestOf(result.netlist);
    return result && { stage, serial: this.runCount++, inputs, readings, result, netlistDigest };
  }
}
