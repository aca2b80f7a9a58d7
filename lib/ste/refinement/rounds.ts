// One round of refinement: run, assess, and choose the variables that the next round adds.
import { FALSE } from "../../bdd/bdd.ts";
import { mapTask, type Task } from "../obligation.ts";
import { mapRails, unknownWhen } from "../rails.ts";
import type { Setting } from "../setting.ts";
import { type Addition, type Source, timed, withAdditions } from "./additions.ts";
import { type Assessment, Assessor } from "./assessment.ts";
import { type Candidate, Candidates } from "./candidates.ts";
import { smallestConesFirst } from "./cones.ts";
import { historyOf, type Instant, railsAt } from "./history.ts";
import { neighboursOf } from "./neighbours.ts";
import { Relevance } from "./relevance.ts";

export interface Round extends Assessment {
  /** With the additions. */
  readonly tasks: readonly Task[];
  readonly additions: readonly Addition[];
  /** The additions of the next round, if any would help. */
  readonly next?: readonly Addition[];
}

/** How many goals a round pursues, and the most that it adds. */
export interface Breadth {
  readonly goals: number;
  readonly vectors: number;
  readonly bits?: number;
}

const keyOf = ({ node, time }: Source): string => `${node} ${time}`;

export class Rounds {
  /** A variable gets its place in the order when it is first relevant, beside the others that are. */
  private readonly variables = new Map<string, number>();

  constructor(
    private readonly setting: Setting,
    private readonly tasks: readonly Task[],
  ) {}

  /** Without a breadth it chooses nothing. `pins` puts constants for some variables. */
  run(additions: readonly Addition[], breadth?: Breadth, pins?: ReadonlyMap<number, number>): Round {
    let { setting } = this;
    const { bdd, obligation } = setting;
    let tasks = timed(this.tasks).map(([task, start]) => withAdditions(bdd, task, start, additions));
    if (pins) {
      const pinned = bdd.composer(pins);
      tasks = tasks.map((task) => mapTask(task, (value) => mapRails(value, pinned)));
      additions = additions.map((addition) => ({ ...addition, guard: pinned(addition.guard) }));
      setting = { ...setting, obligation: { ...obligation, assumption: pinned(obligation.assumption) } };
    }
    const history = historyOf(setting, tasks);
    const assessment = new Assessor(setting, history, additions).assessment();
    const chosen = breadth && assessment.goals.length > 0 ? this.choose(history.instants, assessment, breadth) : [];
    return { ...assessment, tasks, additions, next: chosen.length > 0 ? this.extended(additions, chosen) : undefined };
  }

  private choose(instants: readonly Instant[], assessment: Assessment, breadth: Breadth): Candidate[] {
    const { netlist, bdd, obligation } = this.setting;
    // Holding a node through phase 0 would hide the changes that such an expectation looks for.
    const watchesStart = obligation.timing === "phase" && this.tasks[0].consequents.some((each) => each.throughout[0]);
    const stillUnknown = (candidate: Candidate): Candidate => {
      const unknown = unknownWhen(bdd, railsAt(instants[candidate.time], candidate.node));
      return { ...candidate, relevant: bdd.and(candidate.relevant, unknown) };
    };
    let goals = smallestConesFirst(netlist, assessment.goals).slice(0, breadth.goals);
    // First the best goals, then all, then whatever may have caused a race, further and further back.
    let widenings = goals.length < assessment.goals.length ? -1 : 0;
    for (; goals.length > 0 && widenings <= instants.length; widenings++) {
      const relevance = new Relevance(this.setting, instants, goals);
      const candidates = new Candidates(netlist, relevance.roots, !watchesStart);
      this.place(candidates, instants);
      const open = candidates.vectors.map((bits) =>
        bits.map(stillUnknown).filter(({ relevant }) => relevant !== FALSE),
      );
      const chosen = open.filter((bits) => bits.length > 0).slice(0, breadth.vectors);
      if (chosen.length > 0) return chosen.flat().slice(0, breadth.bits);
      goals = widenings < 0 ? [...assessment.goals] : relevance.widerGoals();
    }
    return [];
  }

  /** Inputs select, so they go on top, unless they are operands. Stored values are selected, so they go below. */
  private place({ all, vectors }: Candidates, instants: readonly Instant[]): void {
    const { netlist, bdd, fresh } = this.setting;
    const isNew = new Set(all.filter((candidate) => !this.variables.has(keyOf(candidate))));
    for (const candidate of isNew) this.variables.set(keyOf(candidate), fresh.take(1)[0]);
    const variablesOf = (sources: readonly Source[]): number[] =>
      sources.map((source) => this.variables.get(keyOf(source)) as number);
    for (const bits of vectors.filter((bits) => bits[0].kind === "input" && bits.some((bit) => isNew.has(bit)))) {
      const nodes = bits.map(({ node }) => node);
      neighboursOf(netlist, bdd, instants[bits[0].time], nodes).forEach((neighbour, at) => {
        if (neighbour !== undefined) bdd.introduce(variablesOf([bits[at]]), neighbour);
      });
    }
    bdd.introduce(variablesOf(all.filter(({ kind }) => kind === "input")), "root");
    bdd.introduce(variablesOf(all), "leaves");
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
}
