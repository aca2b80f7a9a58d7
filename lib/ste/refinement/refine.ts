// Automatic refinement and vacuity detection (paper 016): run, find the X that stands in the way, add variables.
import { FALSE, type Roots } from "../../bdd/bdd.ts";
import { NodeLimit } from "../../bdd/node-table.ts";
import type { Finding } from "../../diagnostics/finding.ts";
import { counted } from "../../diagnostics/wording.ts";
import type { Judgement, Verdict } from "../judge.ts";
import type { Task } from "../obligation.ts";
import { unknownWhen } from "../rails.ts";
import type { BasisStep } from "../result.ts";
import type { Setting } from "../setting.ts";
import { type Addition, type Source, timed, withAdditions } from "./additions.ts";
import { type Assessment, Assessor } from "./assessment.ts";
import { ADDITIONS_COVER, AT_REST, SPURIOUS } from "./basis.ts";
import { type Candidate, Candidates } from "./candidates.ts";
import { type Goal, smallestConesFirst } from "./cones.ts";
import { type History, historyOf, railsAt } from "./history.ts";
import { Relevance } from "./relevance.ts";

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
/** No user can order the added variables, so they are sifted when a round has made this many nodes. */
const FIRST_SIFTING = 1 << 20;

const NO_SOURCE = "no input or stored value is left that could remove the X";
const NO_REST = "for some values phase 0 has no state of rest";

interface Round extends Assessment {
  readonly tasks: readonly Task[];
  readonly additions: readonly Addition[];
  /** The additions of the next round, if there is to be one. */
  readonly next?: readonly Addition[];
}

const keyOf = ({ node, time }: Source): string => `${node} ${time}`;

class Refiner {
  /** A variable gets its place in the order when it is first relevant, beside the others that are. */
  private readonly variables = new Map<string, number>();
  private rounds = 0;
  private firstVerdict?: Verdict;
  private additions: readonly Addition[] = [];
  /** The last additions that gave a verdict which could be reported. */
  private fallback: readonly Addition[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly tasks: readonly Task[],
  ) {}

  decision(): Decision {
    const roots: Roots = (keep) => [...this.additions, ...this.fallback].forEach(({ guard }) => keep(guard));
    return this.setting.bdd.collecting(roots, (tidy) => {
      const ending = this.pursue(tidy);
      if (typeof ending !== "string") return this.concluded(ending);
      tidy(true);
      return this.concluded(this.round(this.fallback, 0), ending);
    });
  }

  /** The last round, or why none was final. */
  private pursue(tidy: () => void): Round | string {
    for (; this.rounds < MOST_ROUNDS; tidy()) {
      const breadth = 2 ** Math.max(0, ++this.rounds - CAREFUL_ROUNDS);
      const attempt = (): Round => this.round(this.additions, breadth);
      let round: Round;
      try {
        round = this.rounds === 1 ? attempt() : this.setting.bdd.reordering(attempt, FIRST_SIFTING);
      } catch (error) {
        if (error instanceof NodeLimit && this.rounds > 1) return "the BDDs outgrew the limit on nodes";
        throw error;
      }
      this.firstVerdict ??= round.judgement?.verdict;
      if (round.goals.length === 0) return round.judgement ? round : NO_REST;
      if (round.judgement) this.fallback = this.additions;
      if (!round.next) return NO_SOURCE;
      this.additions = round.next;
    }
    return "that is the most it tries";
  }

  /** Runs with these additions, and chooses up to `breadth` more vectors. */
  private round(additions: readonly Addition[], breadth: number): Round {
    const { setting } = this;
    const tasks = timed(this.tasks).map(([task, start]) => withAdditions(setting.bdd, task, start, additions));
    const history = historyOf(setting, tasks);
    const assessment = new Assessor(setting, history, additions).assessment();
    const chosen = breadth > 0 && assessment.goals.length > 0 ? this.choose(history, assessment.goals, breadth) : [];
    return { ...assessment, tasks, additions, next: chosen.length > 0 ? this.extended(additions, chosen) : undefined };
  }

  private choose({ instants }: History, allGoals: readonly Goal[], breadth: number): Candidate[] {
    const { netlist, bdd, obligation } = this.setting;
    // Holding a node through phase 0 would hide the changes that such an expectation looks for.
    const watchesStart = obligation.timing === "phase" && this.tasks[0].consequents.some((c) => c.throughout[0]);
    let goals = smallestConesFirst(netlist, allGoals).slice(0, breadth);
    // First the best goals, then all, then whatever may have caused a race, further and further back.
    for (let widenings = goals.length < allGoals.length ? -1 : 0; widenings <= instants.length; widenings++) {
      const relevance = new Relevance(this.setting, instants, goals);
      const { all, vectors } = new Candidates(netlist, relevance.roots, !watchesStart);
      this.place(all);
      const stillUnknown = (candidate: Candidate): Candidate => {
        const unknown = unknownWhen(bdd, railsAt(instants[candidate.time], candidate.node));
        return { ...candidate, relevant: bdd.and(candidate.relevant, unknown) };
      };
      const open = vectors.map((bits) => bits.map(stillUnknown).filter(({ relevant }) => relevant !== FALSE));
      const chosen = open.filter((bits) => bits.length > 0).slice(0, breadth);
      if (chosen.length > 0) return chosen.flat();
      goals = widenings < 0 ? [...allGoals] : relevance.widerGoals();
      if (goals.length === 0) break;
    }
    return [];
  }

  /** Inputs select, so they go above the user's variables; stored values are selected, so they go below. */
  private place(candidates: readonly Candidate[]): void {
    const { bdd, fresh } = this.setting;
    for (const key of candidates.map(keyOf)) if (!this.variables.has(key)) this.variables.set(key, fresh.take(1)[0]);
    const variablesOf = (wanted: Source["kind"]): number[] =>
      candidates.filter(({ kind }) => kind === wanted).map((source) => this.variables.get(keyOf(source)) as number);
    bdd.introduce(variablesOf("input"), "root");
    bdd.introduce(variablesOf("state"), "leaves");
  }

  private extended(additions: readonly Addition[], chosen: readonly Candidate[]): Addition[] {
    const all = new Map(additions.map((addition) => [keyOf(addition), addition]));
    for (const { relevant, ...source } of chosen) {
      const key = keyOf(source);
      const guard = this.setting.bdd.or(all.get(key)?.guard ?? FALSE, relevant);
      all.set(key, { ...source, guard, variable: this.variables.get(key) as number });
    }
    return [...all.values()];
  }

  /** `obstacle` is why the round is not final. */
  private concluded({ tasks, additions, isExact = false, checked, ...round }: Round, obstacle?: string): Decision {
    const judgement = round.judgement as Judgement;
    const { verdict } = judgement;
    const { obligation, assertion } = this.setting;
    const basis: BasisStep[] = [];
    const runs = counted(this.rounds, "symbolic simulation");
    if (this.rounds > 1 || obstacle) basis.push({ kind: "run", text: obstacle ? `${runs}; ${obstacle}` : runs });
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
