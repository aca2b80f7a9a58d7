// What passes between the thread that plans and shows a round, and the worker that runs its stages.
import type { StageOutcome } from "../../formats/page/assemble.ts";
import type { Exhibit } from "../../formats/page/model.ts";
import type { Finding } from "../../lib/diagnostics/finding.ts";

export type StageName = "extract" | "assign" | "check" | "compare" | "simulate" | "prove" | "view";

/** One run of one command. A stage that has no `design` among its operands reads the netlist made before it. */
export interface Stage {
  readonly name: StageName;
  /** The script, specification or reference that it is about. */
  readonly file?: string;
  readonly command: string;
  readonly operands: readonly string[];
  /** Flags from moskit.json, as typed. */
  readonly words: readonly string[];
  /** Flags that override those. */
  readonly flags: Readonly<Record<string, unknown>>;
  /** A page will be made, so its result needs an exhibit. */
  readonly exhibited: boolean;
}

/** The stage whose netlist this one reads. Assignment may rewire a tie cell, so a comparison takes what was drawn. */
export function sourceOf({ name }: Stage): StageName | undefined {
  if (name === "extract") return undefined;
  return name === "assign" || name === "compare" ? "extract" : "assign";
}

export interface StageRequest {
  readonly stage: Stage;
  /** NTK. */
  readonly netlist?: Uint8Array;
  /** For the view stage, those of the stages before it. */
  readonly outcomes?: readonly StageOutcome[];
}

export interface StageResult {
  /** The command's exit status. */
  readonly status: number;
  readonly summary: string;
  readonly findings: readonly Finding[];
  /** NTK, from the stages that make a netlist. */
  readonly netlist?: Uint8Array;
  readonly exhibit?: Exhibit;
}

export function outcomeOf({ name, file }: Stage, { status, summary, findings, exhibit }: StageResult): StageOutcome {
  return { name, file, status, summary, exhibit: exhibit ?? { traces: [], groups: findings.map((each) => [each]) } };
}

export type WorkerMessage =
  | { readonly kind: "reading"; readonly path: string; readonly digest: string }
  | { readonly kind: "done"; readonly result: StageResult };
