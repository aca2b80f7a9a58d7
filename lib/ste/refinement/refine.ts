// Automatic refinement and vacuity detection (Tzoref and Grumberg): run, find the X that stands in the way, add
// variables.
import type { Roots } from "../../bdd/bdd.ts";
import { NodeLimit } from "../../bdd/node-table.ts";
import type { Finding } from "../../diagnostics/finding.ts";
import { counted } from "../../diagnostics/wording.ts";
import type { Judgement, Verdict } from "../judge.ts";
import type { Task } from "../obligation.ts";
import type { BasisStep } from "../result.ts";
import type { Setting } from "../setting.ts";
import type { Addition } from "./additions.ts";
import { ADDITIONS_COVER, AT_REST, SPURIOUS } from "./basis.ts";
import { probe } from "./probe.ts";
import { type Round, Rounds } from "./rounds.ts";

/** The verdict on a run without loops. */
export interface Decision {
  readonly judgement: Judgement;
  /** The tasks that were judged, with the additions. */
  readonly tasks: readonly Task[];
  readonly additions: readonly Addition[];
  /** Whether the judgement's condition is all there is to the verdict. */
  readonly isExact: boolean;
  readonly basis?: readonly BasisStep[];
  readonly warnings?: readonly Finding[];
}

/** So many rounds take one goal and one vector, as the paper's do. Each later one takes twice as many. */
const CAREFUL_ROUNDS = 8;
const MOST_ROUNDS = 200;
/** When a round makes this many more nodes than the first, a cheaper search for a counterexample has its turn. */
const NODES_BEFORE_PROBING = 1 << 17;
/** No user can order the added variables, so they are sifted when a round has made this many nodes. */
const NODES_BEFORE_SIFTING = 1 << 18;

const NO_SOURCE = "no input or stored value is left that could remove the X";
const NO_REST = "for some values phase 0 has no state of rest";

class Refiner {
  private readonly rounds: Rounds;
  private simulations = 0;
  private firstVerdict?: Verdict;
  /** The latest round, and the additions of the latest whose verdict could be reported. */
  private last?: Round;
  private fallback: readonly Addition[] = [];

  constructor(
    private readonly setting: Setting,
    tasks: readonly Task[],
  ) {
    this.rounds = new Rounds(setting, tasks);
  }

  decision(): Decision {
    const roots: Roots = (keep) => {
      const { additions = [], next = [], goals = [] } = this.last ?? {};
      for (const { guard } of [...additions, ...next, ...this.fallback]) keep(guard);
      for (const { when } of goals) keep(when);
    };
    return this.setting.bdd.collecting(roots, (tidy) => {
      let ending: Round | string;
      try {
        ending = this.pursue(tidy);
      } catch (error) {
        if (!(error instanceof NodeLimit && this.last) || this.setting.bdd.hasTrialLimit) throw error;
        ending = "the BDDs outgrew the limit on nodes";
      }
      if (typeof ending !== "string") return this.concluded(ending);
      tidy(true);
      return this.concluded(this.rounds.run(this.fallback), ending);
    });
  }

  /** The final round, or why none was. */
  private pursue(tidy: (now?: boolean) => void): Round | string {
    const { setting, rounds } = this;
    const { bdd } = setting;
    let usualNodes = 0;
    let hasProbed = false;
    for (let count = 1; count <= MOST_ROUNDS; count++) {
      const { last } = this;
      const width = 2 ** Math.max(0, count - CAREFUL_ROUNDS);
      const attempt = (): Round => rounds.run(last?.next ?? [], { goals: width, vectors: width });
      const before = bdd.nodeCount;
      let round = !last ? attempt() : hasProbed ? undefined : bdd.within(usualNodes + NODES_BEFORE_PROBING, attempt);
      if (!last) usualNodes = 2 * Math.max(0, bdd.nodeCount - before);
      if (last && !round && !hasProbed) {
        hasProbed = true;
        tidy(true);
        const { found, rounds: spent } = probe(setting, rounds, last);
        this.simulations += spent;
        if (found) return found;
      }
      if (!round) tidy(true);
      round ??= bdd.reordering(attempt, usualNodes + NODES_BEFORE_SIFTING);
      this.simulations++;
      this.firstVerdict ??= round.judgement?.verdict;
      if (round.goals.length === 0) return round.judgement ? round : NO_REST;
      this.last = round;
      if (round.judgement) this.fallback = round.additions;
      if (!round.next) return NO_SOURCE;
      tidy();
    }
    return "that is the most it tries";
  }

  /** `obstacle` is why the round is not final. */
  private concluded({ tasks, additions, isExact = false, checked, ...round }: Round, obstacle?: string): Decision {
    const judgement = round.judgement as Judgement;
    const { verdict } = judgement;
    const { obligation, assertion } = this.setting;
    const basis: BasisStep[] = [];
    const runs = counted(this.simulations, "symbolic simulation");
    if (this.simulations > 1 || obstacle) basis.push({ kind: "run", text: obstacle ? `${runs}; ${obstacle}` : runs });
    if (this.firstVerdict === "failed" && verdict === "vacuous") basis.push(SPURIOUS);
    if (checked) basis.push(checked);
    if (additions.length > 0 && (verdict === "proved" || verdict === "vacuous")) {
      const holds = obligation.timing === "phase" && additions.some(({ kind }) => kind === "state");
      basis.push(holds ? AT_REST : ADDITIONS_COVER);
    }
    const decision = { judgement, tasks, additions, isExact, basis: basis.length > 0 ? basis : undefined };
    if (!obstacle || verdict === "unknown") return decision;
    const message = `no real run was found that meets the givens of ${assertion.name}, though none is ruled out`;
    const { position } = assertion;
    return { ...decision, warnings: [{ rule: "ste-vacuity", severity: "warning", message, nodes: [], position }] };
  }
}

export function refined(setting: Setting, tasks: readonly Task[]): Decision {
  return new Refiner(setting, tasks).decision();
}
