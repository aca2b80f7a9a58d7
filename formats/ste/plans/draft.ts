// What has been read so far of an assertion's plan, or of a symmetry.
import type { Plan, Use } from "../../../lib/ste/inference/plan.ts";
import type { NodeName } from "../../../lib/ste/specification.ts";
import type { Move, Power } from "../../../lib/ste/symmetry/declaration.ts";

export class PlanDraft {
  readonly uses: Use[] = [];
  readonly cuts: NodeName[] = [];
  readonly powers: Power[] = [];

  get reduces(): boolean {
    return this.cuts.length + this.powers.length > 0;
  }

  finish(): Plan | undefined {
    const { uses, cuts, powers } = this;
    if (uses.length > 0) return { kind: "inference", uses };
    return this.reduces ? { kind: "reduction", cuts, powers } : undefined;
  }
}

export interface SymmetryDraft {
  readonly moves: Move[];
  readonly captured: NodeName[];
  settled: boolean;
}
