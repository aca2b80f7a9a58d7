// What one run with added variables shows, and which X must go before it can show more.
//
// A given on a storage node is taken on trust wherever the circuit's own value is X. Where no given is, and none
// clashes, a real run exists. The same test keeps a variable on a stored value honest: in phase timing it holds its
// node through phase 0, so it counts only where the circuit itself would keep that value.
import { FALSE, not, TRUE } from "../../bdd/bdd.ts";
import { judge, type Judgement } from "../judge.ts";
import type { BasisStep } from "../result.ts";
import type { Setting } from "../setting.ts";
import { chosenBits } from "../variables.ts";
import type { Addition } from "./additions.ts";
import { REAL_COUNTEREXAMPLE, REAL_RUNS } from "./basis.ts";
import type { Goal } from "./cones.ts";
import type { History } from "./history.ts";

export interface Assessment {
  /** What may be reported if no more is learnt. */
  readonly judgement?: Judgement;
  /** Whether the judgement's condition is all there is to the verdict, in the user's variables. */
  readonly isExact?: boolean;
  /** If there are none, the judgement is final. */
  readonly goals: readonly Goal[];
  readonly checked?: BasisStep;
}

export class Assessor {
  private readonly chosen: number[];
  private readonly held: Addition[];
  /** The user's givens and the added ones, where they are taken on trust. */
  private readonly trusted: Goal[];
  private readonly trustedHolds: Goal[];
  /** The assignments that count and have no clash. */
  private readonly care: number;

  constructor(
    private readonly setting: Setting,
    private readonly history: History,
    private readonly additions: readonly Addition[],
  ) {
    const { bdd, assertion, obligation } = setting;
    this.chosen = [...chosenBits(assertion.variables), ...additions.map(({ variable }) => variable)];
    this.held = additions.filter(({ kind }) => kind === "state");
    this.care = bdd.and(obligation.assumption, not(history.trajectory.network.conflict));
    this.trusted = history.instants.flatMap(({ audits }, time) =>
      [...audits].map(([node, { assumed }]) => ({ node, time, when: assumed, isPassing: time > 0 })),
    );
    this.trustedHolds = this.held.map(({ node, guard }) => ({
      node,
      time: 0,
      when: this.auditOf(node, "assumed", guard),
    }));
  }

  assessment(): Assessment {
    const { refine, vacuity } = this.setting;
    const judgement = this.judged(TRUE);
    const { verdict } = judgement;
    if (this.additions.length === 0 && (verdict === "vacuous" || !(verdict === "unknown" ? refine : vacuity)))
      return { judgement, isExact: true, goals: [] };
    if (verdict === "failed") return this.ofFailure(judgement);
    if (this.isRestless()) return { goals: [] };
    if (verdict === "vacuous") return this.ofVacuity(judgement);
    return verdict === "unknown" ? this.ofDoubt(judgement) : this.ofProof(judgement);
  }

  private ofFailure(judgement: Judgement): Assessment {
    const trusting = this.anyOf(this.trusted);
    const isPlain = this.additions.length === 0;
    const real = this.judged(not(trusting));
    if (real.verdict === "failed")
      return { judgement: real, isExact: isPlain && trusting === FALSE, goals: [], checked: REAL_COUNTEREXAMPLE };
    const goals = this.within(this.trusted, judgement.condition());
    const unheld = this.judged(not(this.anyOf(this.trustedHolds)));
    return unheld.verdict === "failed" ? { judgement: unheld, isExact: isPlain, goals } : { goals };
  }

  private ofVacuity(judgement: Judgement): Assessment {
    const { bdd } = this.setting;
    const impossible = judgement.condition();
    // Show a clash at one of the user's givens, rather than at an added one.
    const ones = bdd.solution(bdd.and(impossible, not(this.unrest()))) ?? judgement.ones;
    return { judgement: { ...judgement, ones }, isExact: this.withoutRealRun() === impossible, goals: [] };
  }

  private ofDoubt(judgement: Judgement): Assessment {
    const isExact = this.additions.length === 0;
    if (!this.setting.refine) return { judgement, isExact, goals: [] };
    const goals = this.history.trajectory.groups.flatMap(({ misses, witnesses }) =>
      this.within(
        misses.map(({ node, time, unknown, throughout }) => ({ node, time, when: unknown, isPassing: throughout })),
        witnesses.length > 0 ? judgement.condition() : this.care,
      ),
    );
    return { judgement, isExact, goals };
  }

  private ofProof(judgement: Judgement): Assessment {
    const { bdd, vacuity } = this.setting;
    const doubtful = this.within(this.trustedHolds, this.care);
    if (doubtful.length > 0) return { goals: doubtful };
    if (!vacuity) return { judgement, goals: [] };
    const goals = this.within(this.trusted, bdd.and(this.care, this.withoutRealRun()));
    return { judgement, goals, checked: goals.length === 0 ? REAL_RUNS : undefined };
  }

  /** The user's assignments for which no real run has been found. */
  private withoutRealRun(): number {
    const { bdd, obligation } = this.setting;
    const real = bdd.and(this.care, not(this.anyOf(this.trusted)));
    return bdd.and(obligation.assumption, not(bdd.exists(real, this.chosen)));
  }

  /** Where the circuit leaves a value that was added. */
  private unrest(): number {
    const { bdd } = this.setting;
    return this.held.reduce((any, { node, guard }) => bdd.or(any, this.auditOf(node, "clash", guard)), FALSE);
  }

  /** Whether some case has no state of rest, as a ring oscillator has none. Clashes would then hide its runs. */
  private isRestless(): boolean {
    const { bdd, obligation } = this.setting;
    const isUnavoidable = (clash: number, additions: readonly Addition[]): boolean => {
      const variables = additions.map(({ variable }) => variable);
      return bdd.and(obligation.assumption, bdd.forall(clash, variables)) !== FALSE;
    };
    return (
      this.held.some((each) => isUnavoidable(this.auditOf(each.node, "clash", each.guard), [each])) ||
      isUnavoidable(this.unrest(), this.held)
    );
  }

  private auditOf(node: number, kind: "clash" | "assumed", guard: number): number {
    return this.setting.bdd.and(guard, this.history.instants[0].audits.get(node)?.[kind] ?? FALSE);
  }

  private judged(where: number): Judgement {
    const { bdd, obligation } = this.setting;
    return judge(bdd, this.history.trajectory, bdd.and(obligation.assumption, where), this.chosen);
  }

  private anyOf(goals: readonly Goal[]): number {
    return goals.reduce((any, { when }) => this.setting.bdd.or(any, when), FALSE);
  }

  private within(goals: readonly Goal[], where: number): Goal[] {
    const narrowed = goals.map((goal) => ({ ...goal, when: this.setting.bdd.and(goal.when, where) }));
    return narrowed.filter(({ when }) => when !== FALSE);
  }
}
