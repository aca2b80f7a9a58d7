// Runs an obligation from the state in which every node is X, and gathers the ways in which it misses.
import { type Bdd, FALSE, not, type Roots } from "../bdd/bdd.ts";
import type { Netlist } from "../netlist/netlist.ts";
import type { Consequent, Obligation, Task } from "./obligation.ts";
import { type Rails, UNKNOWN } from "./rails.ts";
import type { Stages } from "./specification.ts";
import { type NetworkState, type Seen, SymbolicNetwork } from "./symbolic-network.ts";

/** An expectation that is not met under some assignment. */
export interface Miss {
  readonly node: number;
  readonly time: number;
  readonly claimed: Rails;
  readonly throughout: boolean;
  /** The assignments under which the node has the opposite value, and under which it is X. */
  readonly opposite: number;
  readonly unknown: number;
}

/** The misses of one consequent in one run of its task. They count only if no value of `witnesses` avoids them all. */
export interface MissGroup {
  readonly witnesses: readonly number[];
  readonly misses: Miss[];
}

/** Called when a time has been simulated. Any BDD that it keeps must be among the `observerRoots`. */
export type Observer = (trajectory: Trajectory, task: Task, timeInTask: number) => void;

const NOTHING: ReadonlyMap<number, Rails> = new Map();

export class Trajectory {
  readonly network: SymbolicNetwork;
  readonly groups: MissGroup[] = [];
  /** The times at which the network did not settle. */
  readonly unsettled: number[] = [];
  /** Counts on through every stage, and through every pass over an iteration. */
  time = 0;
  /** The conflicts that arose within an iteration. They rule out no run that skips it. */
  repeatedConflict = FALSE;
  /** Names what an observer keeps of the BDDs that it makes. */
  observerRoots?: Roots;
  /** For each iteration that is under way: what covers the states before a repetition, and the conflicts before all. */
  private readonly iterations: { invariant: NetworkState; conflict: number }[] = [];

  constructor(
    netlist: Netlist,
    private readonly bdd: Bdd,
    private readonly timing: Pick<Obligation, "timing" | "stepLimit">,
    private readonly observer?: Observer,
  ) {
    this.network = new SymbolicNetwork(netlist, bdd);
  }

  readonly roots: Roots = (keep) => {
    this.network.roots(keep);
    this.observerRoots?.(keep);
    keep(this.repeatedConflict);
    for (const { invariant, conflict } of this.iterations) {
      for (const f of invariant) keep(f);
      keep(conflict);
    }
    for (const { opposite, unknown } of this.groups.flatMap(({ misses }) => misses)) {
      keep(opposite);
      keep(unknown);
    }
  };

  /** Goes on from the network's present state. */
  run(stages: Stages<Task>): this {
    this.bdd.collecting(this.roots, (tidy) => this.runStages(stages, tidy));
    return this;
  }

  private runStages(stages: Stages<Task>, tidy: () => void): void {
    for (const stage of stages) {
      if (stage.kind === "repeat") this.iterate(stage.stages, tidy);
      else this.runTask(stage, tidy);
    }
  }

  /**
   * Weakens the state until it covers any number of repetitions; the last pass checks them all (Seger and Bryant, 6).
   */
  private iterate(body: Stages<Task>, tidy: () => void): void {
    const { bdd, network } = this;
    const [invariant, conflict] = [network.snapshot(), network.conflict];
    this.iterations.push({ invariant, conflict });
    for (let grew = true; grew;) {
      this.runStages(body, tidy);
      grew = network.mergeInto(invariant);
      network.restore(invariant);
    }
    this.iterations.pop();
    this.repeatedConflict = bdd.or(this.repeatedConflict, bdd.and(network.conflict, not(conflict)));
  }

  private runTask(task: Task, tidy: () => void): void {
    const { network } = this;
    const groups = task.consequents.map(({ witnesses }) => ({ witnesses, misses: [] }));
    for (const group of groups) this.groups.push(group);
    for (let time = 0; time < task.length; time++, this.time++) {
      const driven = task.driven[time] ?? [];
      for (const node of driven) network.force(node, UNKNOWN);
      network.constrain(task.antecedent[time] ?? NOTHING);
      const watched = new Map<number, Seen>();
      for (const { throughout } of task.consequents)
        for (const node of throughout[time]?.keys() ?? []) watched.set(node, this.present(node));
      if (this.timing.timing === "phase") {
        if (watched.size === 0) network.descend();
        if (!network.settle(this.timing.stepLimit, watched)) this.unsettled.push(this.time);
      }
      task.consequents.forEach((consequent, index) => this.check(consequent, time, watched, groups[index].misses));
      this.observer?.(this, task, time);
      if (this.timing.timing === "step") network.advance();
      for (const node of driven) network.release(node);
      tidy();
    }
  }

  private present(node: number): Seen {
    const seen = { one: FALSE, zero: FALSE, unknown: FALSE };
    this.network.observe(node, seen);
    return seen;
  }

  private check(consequent: Consequent, time: number, watched: ReadonlyMap<number, Seen>, misses: Miss[]): void {
    const { bdd } = this;
    const compare = (node: number, claimed: Rails, seen: Seen, throughout: boolean): void => {
      const opposite = bdd.or(bdd.and(seen.one, not(claimed.high)), bdd.and(seen.zero, not(claimed.low)));
      const unknown = bdd.and(seen.unknown, not(bdd.and(claimed.high, claimed.low)));
      if (opposite !== FALSE || unknown !== FALSE)
        misses.push({ node, time: this.time, claimed, throughout, opposite, unknown });
    };
    consequent.settled[time]?.forEach((claimed, node) => compare(node, claimed, this.present(node), false));
    consequent.throughout[time]?.forEach((claimed, node) => compare(node, claimed, watched.get(node) as Seen, true));
  }
}
