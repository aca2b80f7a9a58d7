// Under which assignments each node's X can reach a goal, along nodes that are all X (Tzoref and Grumberg, section 4).
// It only guides the choice of variables: no verdict rests on it.
import { type Bdd, FALSE, not, TRUE } from "../../bdd/bdd.ts";
import { members } from "../../collections/groups.ts";
import { memoized } from "../../collections/memo.ts";
import { strongComponents } from "../../collections/strong-components.ts";
import { channelsOf } from "../../netlist/adjacency.ts";
import { D_TYPE, isInput, N_TYPE, type Netlist, otherEnd } from "../../netlist/netlist.ts";
import { partitionOf } from "../../netlist/partition.ts";
import { flowOrderOf } from "../flow-order.ts";
import { unknownWhen } from "../rails.ts";
import type { Setting } from "../setting.ts";
import type { Source } from "./additions.ts";
import { coneOf, type Goal } from "./cones.ts";
import { type Instant, railsAt } from "./history.ts";

/** A node at a time. Time -1 stands for the value stored before the run. */
export interface Vertex {
  readonly node: number;
  readonly time: number;
  relevant: number;
  /** Where its X comes from: for a gate, the transistor; for a channel or a stored value, nothing. */
  readonly causes: Map<Vertex, number | undefined>;
  /** Set if a variable can be put here. */
  source?: Source;
}

export class Relevance {
  /** The goals' vertices. */
  readonly roots: Vertex[] = [];
  /** Values that were lost within a phase, for a cause that its end does not show. */
  readonly losses: Goal[] = [];
  private readonly bdd: Bdd;
  private readonly netlist: Netlist;
  /** By time plus 1, and by node. */
  private readonly layers: Map<number, Vertex>[];
  /** The vertices whose relevance has grown since they passed it on. */
  private readonly grown = new Set<Vertex>();
  private readonly reachOf = memoized<Instant, Map<number, number>>(() => new Map());

  constructor(
    private readonly setting: Setting,
    private readonly instants: readonly Instant[],
    goals: readonly Goal[],
  ) {
    [this.bdd, this.netlist] = [setting.bdd, setting.netlist];
    this.layers = Array.from({ length: instants.length + 1 }, () => new Map());
    for (const goal of goals) {
      this.roots.push(this.reach(goal.node, goal.time, goal.when));
      if (goal.isPassing) this.losses.push(goal);
    }
    for (let time = instants.length - 1; time >= 0; time--) this.explain(time);
    for (const vertex of this.layers[0].values()) vertex.source = { node: vertex.node, time: 0, kind: "state" };
  }

  /** Goals that include the causes of the losses: every X that can affect them, as their phases begin and end. */
  widerGoals(): Goal[] {
    const { bdd, losses } = this;
    return [...new Set(losses.map(({ time }) => time))].flatMap((phase) => {
      const lost = losses.filter(({ time }) => time === phase);
      const whenLost = lost.reduce((any, { when }) => bdd.or(any, when), FALSE);
      const nodes = lost.map(({ node }) => node);
      return [...coneOf(this.netlist, nodes)].flatMap((node) =>
        [phase, phase - 1]
          .filter((time) => time >= 0)
          .map((time) => ({ node, time, when: bdd.and(whenLost, this.unknown(node, time)) }))
          .filter(({ when }) => when !== FALSE),
      );
    });
  }

  private unknown(node: number, time: number): number {
    return unknownWhen(this.bdd, railsAt(this.instants[Math.max(time, 0)], node));
  }

  private isDriver(node: number, time: number): boolean {
    return isInput(this.netlist, node) || (this.instants[time].driven?.has(node) ?? false);
  }

  private reach(node: number, time: number, when: number): Vertex {
    const layer = this.layers[time + 1];
    const vertex = layer.get(node) ?? { node, time, relevant: FALSE, causes: new Map() };
    layer.set(node, vertex);
    const relevant = this.bdd.or(vertex.relevant, when);
    if (relevant !== vertex.relevant) this.grown.add(vertex);
    vertex.relevant = relevant;
    return vertex;
  }

  private blame(effect: Vertex, node: number, time: number, when: number, transistor?: number): void {
    const relevant = this.bdd.and(when, this.unknown(node, time));
    if (relevant === FALSE) return;
    const cause = this.reach(node, time, relevant);
    effect.causes.set(cause, effect.causes.get(cause) ?? transistor);
  }

  /** Passes relevance from the vertices of a time to their causes, against the flow of signals. */
  private explain(time: number): void {
    const { subnetworkOf, nodes } = partitionOf(this.netlist);
    const layer = this.layers[time + 1];
    const order = flowOrderOf(this.netlist).toReversed();
    const isPending = (vertex: Vertex): boolean => this.grown.has(vertex) && !this.isDriver(vertex.node, time);
    while ([...layer.values()].some(isPending)) {
      for (const subnetwork of order) {
        const pending = new Set<Vertex>();
        const offer = (vertex?: Vertex): unknown =>
          vertex?.time === time && subnetworkOf[vertex.node] === subnetwork && isPending(vertex) && pending.add(vertex);
        for (const node of members(nodes, subnetwork)) offer(layer.get(node));
        for (const vertex of pending) {
          pending.delete(vertex);
          this.grown.delete(vertex);
          this.passOn(vertex);
          for (const cause of vertex.causes.keys()) offer(cause);
        }
      }
    }
    for (const vertex of layer.values())
      if (this.isDriver(vertex.node, time)) vertex.source = { node: vertex.node, time, kind: "input" };
    for (const vertex of this.loopGates(time)) this.remember(vertex, vertex.relevant);
  }

  private passOn(vertex: Vertex): void {
    const { bdd, netlist } = this;
    const { node, time, relevant } = vertex;
    // A step reads the state before it. A phase ends in a state that reads itself.
    const before = this.setting.obligation.timing === "step" ? time - 1 : time;
    if (before < 0 || this.isDriver(node, before)) return this.remember(vertex, relevant);
    for (const transistor of members(channelsOf(netlist), node)) {
      const joined = bdd.and(relevant, this.mayConduct(transistor, before));
      const other = otherEnd(netlist.transistors, transistor, node);
      if (netlist.transistors.type[transistor] !== D_TYPE)
        this.blame(vertex, netlist.transistors.gate[transistor], before, joined, transistor);
      this.blame(vertex, other, this.isDriver(other, before) ? before : time, joined);
    }
    // While a gate is X the old charge may matter too, but that shows once the gate has a variable.
    this.remember(vertex, bdd.and(relevant, not(this.mayBeDriven(node, before))));
  }

  /** Blames the value that the node had at the time before. */
  private remember(vertex: Vertex, when: number): void {
    const { node, time } = vertex;
    this.blame(vertex, node, time - 1, when);
    const lost = this.bdd.and(when, not(this.unknown(node, time - 1)));
    if (lost !== FALSE && time > 0) this.losses.push({ node, time, when: lost });
  }

  private mayConduct(transistor: number, time: number): number {
    const { type, gate } = this.netlist.transistors;
    const { high, low } = railsAt(this.instants[time], gate[transistor]);
    return type[transistor] === D_TYPE ? TRUE : type[transistor] === N_TYPE ? high : low;
  }

  private mayBeDriven(origin: number, time: number): number {
    const { bdd, netlist } = this;
    const reach = this.reachOf(this.instants[time]);
    if (reach.has(origin)) return reach.get(origin) as number;
    const { nodes, subnetworkOf } = partitionOf(netlist);
    const pending = new Set(members(nodes, subnetworkOf[origin]));
    const reached = (node: number): number => (this.isDriver(node, time) ? TRUE : (reach.get(node) ?? FALSE));
    for (const node of pending) {
      pending.delete(node);
      const channels = [...members(channelsOf(netlist), node)];
      const others = channels.map((transistor) => otherEnd(netlist.transistors, transistor, node));
      const paths = channels.map((transistor, at) => bdd.and(this.mayConduct(transistor, time), reached(others[at])));
      const any = paths.reduce((all, path) => bdd.or(all, path), reached(node));
      if (any !== reached(node)) for (const other of others) if (!this.isDriver(other, time)) pending.add(other);
      reach.set(node, any);
    }
    return reach.get(origin) as number;
  }

  /** The vertices that close a loop through a gate, and so may store a value. At time 0 one a loop is enough. */
  private loopGates(time: number): Vertex[] {
    const vertices = [...this.layers[time + 1].values()];
    const numbers = new Map(vertices.map((vertex, number) => [vertex, number]));
    const successors = (number: number): number[] =>
      [...vertices[number].causes.keys()].flatMap((cause) => numbers.get(cause) ?? []);
    return [...strongComponents(vertices.length, vertices.keys(), successors)].flatMap((component) => {
      const loop = new Set(component.sort((a, b) => a - b).map((number) => vertices[number]));
      const edges = [...loop].flatMap(({ causes }) => [...causes]);
      const gates = new Set(edges.flatMap(([cause, transistor]) => (transistor === undefined ? [] : [cause])));
      return [...loop].filter((vertex) => gates.has(vertex)).slice(0, time === 0 ? 1 : undefined);
    });
  }
}
