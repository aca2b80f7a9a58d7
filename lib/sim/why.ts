// Traces a node's value back to its sources, in the network's present state.
import { members } from "../collections/groups.ts";
import { strongComponents } from "../collections/strong-components.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { MAX_RANK, NONE, otherEnd } from "../netlist/netlist.ts";
import { degrades, type ModeSolver } from "./mode-solver.ts";
import type { Network } from "./network.ts";
import { HIGH, LOW, X } from "./values.ts";

/** A strongest unblocked way for a value to reach a node. */
export interface Path {
  readonly value: number;
  /** An input, or a node whose charge it is. */
  readonly source: number;
  /** From the source to the node. */
  readonly transistors: readonly number[];
}

export type Reason =
  | "held" // an input, or forced, clocked or driven by a block
  | "unsettled" // the next step will change it
  | "path" // a 0 or 1, by its one path
  | "fight"
  | "sharing" // opposite charges, of equal size
  | "degraded"
  | "stored" // an X that is kept as charge
  | "inherited"; // an X that comes from other nodes' Xs

export interface Explanation {
  readonly node: number;
  readonly reason: Reason;
  readonly paths: readonly Path[];
  /** The gates and sources at X that this X depends on. */
  readonly suspects: readonly number[];
  /** The other storage nodes that conducting transistors may join to it. */
  readonly neighbours: readonly number[];
}

/** From the node asked about to an origin of its X, or to a loop and around it. */
export interface Trail {
  readonly origin: number;
  readonly isLoop: boolean;
  steps(): Explanation[];
}

/** The first node of each loop whose X depends on nothing outside it. Resetting any other loop would not last. */
function closedLoops(explanations: readonly Explanation[]): number[] {
  const indexOf = new Map(explanations.map(({ node }, index) => [node, index]));
  const suspectsOf = (index: number): number[] =>
    explanations[index].suspects.map((node) => indexOf.get(node) as number);
  const firsts: number[] = [];
  for (const component of strongComponents(explanations.length, [0], suspectsOf)) {
    const inside = new Set(component);
    const suspects = component.flatMap(suspectsOf);
    if (suspects.length > 0 && suspects.every((suspect) => inside.has(suspect)))
      firsts.push(component.reduce((a, b) => Math.min(a, b)));
  }
  return firsts.sort((a, b) => a - b).map((index) => explanations[index].node);
}

export class Tracer {
  private readonly solver: ModeSolver;

  constructor(private readonly network: Network) {
    this.solver = network.solver();
  }

  /** The shortest trail to each origin, nearest first, and then to each loop that keeps an X alive by itself. */
  trails(start: number): Trail[] {
    const reached = new Map([[start, { from: NONE, explanation: this.explain(start) }]]);
    for (const [node, { explanation }] of reached) {
      for (const suspect of explanation.suspects) {
        if (!reached.has(suspect)) reached.set(suspect, { from: node, explanation: this.explain(suspect) });
      }
    }
    const stepsTo = (node: number): Explanation[] => {
      const steps: Explanation[] = [];
      for (let at = reached.get(node); at; at = reached.get(at.from)) steps.push(at.explanation);
      return steps.reverse();
    };
    const explanations = [...reached.values()].map(({ explanation }) => explanation);
    const origins = explanations.filter(({ reason }) => reason !== "inherited");
    // Few of the trails are read, and each may be long.
    return [
      ...origins.map(({ node }) => ({ origin: node, isLoop: false, steps: () => stepsTo(node) })),
      ...closedLoops(explanations).map((node) => ({
        origin: node,
        isLoop: true,
        steps: () => [...stepsTo(node), ...this.stepsAround(node).slice(1)],
      })),
    ];
  }

  explain(node: number): Explanation {
    const { network, solver } = this;
    if (network.isDriven(node)) return { node, reason: "held", paths: [], suspects: [], neighbours: [] };
    if (!solver.vicinity.has(node)) solver.solve(node);
    const suspects = new Set<number>();
    const paths = [HIGH, LOW].flatMap(
      (value) => this.search(node, value, undefined) ?? this.search(node, value, suspects) ?? [],
    );
    const reason = this.reasonFor(node, paths, suspects);
    const neighbours = reason === "stored" ? solver.vicinity.toArray().filter((other) => other !== node) : [];
    return { node, reason, paths, suspects: reason === "inherited" ? [...suspects] : [], neighbours };
  }

  /** From `start` until a node depends on an earlier one. */
  private stepsAround(start: number): Explanation[] {
    const steps = new Map<number, Explanation>();
    for (let node = start; !steps.has(node);) {
      const explanation = this.explain(node);
      steps.set(node, explanation);
      node = explanation.suspects.find((suspect) => steps.has(suspect)) ?? explanation.suspects[0];
    }
    return [...steps.values()];
  }

  private reasonFor(node: number, paths: readonly Path[], suspects: ReadonlySet<number>): Reason {
    const { network, solver } = this;
    const { type } = network.netlist.transistors;
    const isCharge = ({ source }: Path): boolean => !network.isDriven(source);
    if (solver.target(node) !== network.value(node)) return "unsettled";
    if (network.value(node) !== X) return "path";
    if (suspects.size > 0) return "inherited";
    const isDegraded = (path: Path): boolean =>
      (path.value === HIGH ? solver.u : solver.d)[node] > solver.r[node] &&
      path.transistors.some((transistor) => degrades(type[transistor], path.value));
    if (network.settings.switches.restored && paths.some(isDegraded)) return "degraded";
    if (paths.some(({ source }) => solver.sourceValue(source) === X)) return "stored";
    return paths.every(isCharge) ? "sharing" : "fight";
  }

  /**
   * Walks back from `node` over the transistors that give each node its signal of this value. Without `suspects` it
   * takes only what is certain; with them it takes Xs too, and adds those that it meets.
   */
  private search(node: number, value: number, suspects: Set<number> | undefined): Path | undefined {
    const { network, solver } = this;
    const { netlist } = network;
    const signal = value === HIGH ? solver.u : solver.d;
    const offers = (source: number): boolean =>
      solver.sourceValue(source) === value || (suspects !== undefined && solver.sourceValue(source) === X);
    /** For each node reached, the transistor that leads on toward `node`. */
    const onward = new Map([[node, NONE]]);
    let source: number | undefined;
    if (signal[node] === 0) return undefined;

    for (const here of onward.keys()) {
      if (network.isDriven(here) || (offers(here) && netlist.nodes.size[here] >= signal[here])) source ??= here;
      if (network.isDriven(here)) continue;
      for (const transistor of members(channelsOf(netlist), here)) {
        const [state, there] = [solver.stateOf(transistor), otherEnd(netlist.transistors, transistor, here)];
        if (state === LOW || (state === X && !suspects)) continue;
        if (MAX_RANK + netlist.transistors.strength[transistor] < signal[here]) continue;
        if (network.isDriven(there) ? !offers(there) : signal[there] < signal[here]) continue;
        if (state === X) suspects?.add(netlist.transistors.gate[transistor]);
        if (network.isDriven(there) && network.value(there) === X) suspects?.add(there);
        if (!onward.has(there)) onward.set(there, transistor);
      }
    }
    if (source === undefined) return undefined;
    const transistors: number[] = [];
    for (let at = source; at !== node; at = otherEnd(netlist.transistors, transistors[transistors.length - 1], at)) {
      transistors.push(onward.get(at) as number);
    }
    return { value, source, transistors };
  }
}
