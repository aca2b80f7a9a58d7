// Trajectory evaluation of a graph (Jain, Nelson and Bryant, section 4). Where edges meet, path variables choose among
// their states, so one run follows every path exactly. On an edge that closes a cycle those of the cycle are quantified
// away, and the states that have come round are merged until they no longer change.
import { FALSE, type Roots } from "../../bdd/bdd.ts";
import { bitsFor, exclusiveCases } from "../../bdd/words.ts";
import { judge, type Judgement } from "../judge.ts";
import type { Task } from "../obligation.ts";
import { type Setting, trajectoryIn } from "../setting.ts";
import type { Graph } from "../specification.ts";
import type { NetworkState } from "../symbolic-network.ts";
import type { Trajectory } from "../trajectory.ts";
import { componentsOf, START } from "./topology.ts";

/**
 * The edges into a state: for each, where it comes from and the condition that takes it, unless a later one is taken.
 */
interface Junction {
  /** Those that choose anew on each way round a cycle. Which edge led into the cycle is chosen by others, once. */
  readonly variables: readonly number[];
  readonly edges: readonly { readonly from: number; readonly taken: number }[];
}

/** A state was run, after which there were so many groups of misses, and these conflicts. */
interface Visit {
  readonly state: number;
  readonly groups: number;
  readonly conflict: number;
}

export class GraphEvaluation {
  private readonly trajectory: Trajectory;
  private readonly components: number[][];
  private readonly junctions: Junction[];
  /** By state, how the network leaves it: in the latest pass, and merged over all passes. */
  private readonly exits = new Map<number, NetworkState>();
  private readonly invariants = new Map<number, NetworkState>();
  private readonly visits: Visit[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly graph: Graph<Task>,
  ) {
    const { bdd, fresh } = setting;
    const total = graph.states.reduce((sum, { leaf }) => sum + leaf.length, 0);
    this.trajectory = trajectoryIn(setting, total);
    this.components = componentsOf(graph);
    const order = this.components.flat();
    const sources = graph.states.map((): number[] => []);
    for (const state of graph.starts) sources[state].push(START);
    for (const from of order) for (const to of graph.states[from].next) sources[to].push(from);
    const componentOf = new Map(this.components.flatMap((component) => component.map((state) => [state, component])));
    const plans = sources.map((froms, state) => {
      const isInner = (from: number): boolean => componentOf.get(from) === componentOf.get(state);
      const [inner, outer] = [froms.filter(isInner), froms.filter((from) => !isInner(from))];
      const ways = inner.length + Math.sign(outer.length);
      return { inner, outer, ways, within: fresh.take(bitsFor(ways)), entering: fresh.take(bitsFor(outer.length)) };
    });
    // The latest choice is made over all earlier ones, so it goes on top.
    const latestFirst = order.toReversed().flatMap((state) => [...plans[state].within, ...plans[state].entering]);
    bdd.introduce(latestFirst, "root");
    this.junctions = plans.map(({ inner, outer, ways, within, entering }) => {
      const [cases, entries] = [exclusiveCases(bdd, within, ways), exclusiveCases(bdd, entering, outer.length)];
      const edges = [
        ...outer.map((from, at) => ({ from, taken: entries[at] })),
        ...inner.map((from, at) => ({ from, taken: cases[at] })),
      ];
      return { variables: within, edges };
    });
  }

  /** Any clash counts as vacuous: one on one path says nothing of another, so none may be excused. */
  judgement(): Judgement {
    const { bdd, obligation } = this.setting;
    const { trajectory, exits, invariants, graph } = this;
    const roots: Roots = (keep) => {
      trajectory.roots(keep);
      for (const state of [...exits.values(), ...invariants.values()]) for (const f of state) keep(f);
      for (const { conflict } of this.visits) keep(conflict);
    };
    exits.set(START, trajectory.network.snapshot());
    const unread = graph.states.map(({ next }) => next.length);
    bdd.collecting(roots, (tidy) => {
      for (const component of this.components) {
        while (this.pass(component, tidy));
        invariants.clear();
        for (const { from } of component.flatMap((state) => this.junctions[state].edges))
          if (from !== START && --unread[from] === 0) exits.delete(from);
      }
    });
    return judge(bdd, trajectory, obligation.assumption, []);
  }

  /** In a graph without cycles, the states of the path on which a verdict other than "proved" was reached. */
  pathOf({ miss, ones }: Judgement): number[] {
    const { bdd } = this.setting;
    const group = this.trajectory.groups.findIndex(({ misses }) => miss && misses.includes(miss));
    const last = this.visits.find(({ groups, conflict }) => (miss ? groups > group : bdd.evaluate(conflict, ones)));
    const path: number[] = [];
    for (let state = (last as Visit).state; state !== START;) {
      path.push(state);
      state = this.junctions[state].edges.find(({ taken }) => bdd.evaluate(taken, ones))?.from as number;
    }
    return path.reverse();
  }

  /** Runs each state of a component once. True if an edge that closes a cycle has brought something new. */
  private pass(component: readonly number[], tidy: () => void): boolean {
    const { trajectory, graph } = this;
    const { network } = trajectory;
    const variables = component.flatMap((state) => this.junctions[state].variables);
    const waiting = new Set(component);
    const passed = new Set<number>();
    let grew = false;
    for (const state of component) {
      // A network that has not been touched is in the starting state, and can take a short cut through its first phase.
      if (this.visits.length > 0) network.restore(this.entryOf(state, waiting));
      trajectory.run([graph.states[state].leaf]);
      waiting.delete(state);
      passed.add(state);
      this.visits.push({ state, groups: trajectory.groups.length, conflict: network.conflict });
      this.exits.set(state, network.snapshot());
      if (graph.states[state].next.some((to) => passed.has(to))) grew = this.comeRound(state, variables) || grew;
      tidy();
    }
    return grew;
  }

  /** `waiting` are the states of the component that this pass has yet to run. */
  private entryOf(state: number, waiting: ReadonlySet<number>): NetworkState {
    const { bdd } = this.setting;
    let entry: NetworkState | undefined;
    for (const { from, taken } of this.junctions[state].edges) {
      const arriving = (waiting.has(from) ? this.invariants : this.exits).get(from);
      if (arriving) entry = entry?.map((f, rail) => bdd.ite(taken, arriving[rail], f)) ?? arriving;
    }
    return entry as NetworkState;
  }

  private comeRound(state: number, variables: readonly number[]): boolean {
    const { bdd } = this.setting;
    const exit = this.exits.get(state) as NetworkState;
    const before = this.invariants.get(state);
    const onAnyPath = bdd.quantifier(variables);
    const merged = exit.map((f, rail) => bdd.or(before?.[rail] ?? FALSE, onAnyPath(f)));
    this.invariants.set(state, merged);
    return merged.some((f, rail) => f !== before?.[rail]);
  }
}
