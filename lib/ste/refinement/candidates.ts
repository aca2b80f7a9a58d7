// Which of the relevant inputs and stored values to give variables first (Tzoref and Grumberg, section 4).
import { groupSize, members } from "../../collections/groups.ts";
import { strongComponents } from "../../collections/strong-components.ts";
import { channelsOf, fanoutOf } from "../../netlist/adjacency.ts";
import { isInput, isSupply, type Netlist } from "../../netlist/netlist.ts";
import { type Source, vectorKey } from "./additions.ts";
import type { Vertex } from "./relevance.ts";

export interface Candidate extends Source {
  readonly relevant: number;
}

/** A transistor that passes data, unlike one in the stack of a gate. What gates it is control. */
function isPassTransistor(netlist: Netlist, transistor: number): boolean {
  const { type, source, drain } = netlist.transistors;
  const carriesData = (node: number): boolean =>
    isInput(netlist, node)
      ? !isSupply(netlist, node)
      : groupSize(fanoutOf(netlist), node) > 0 ||
        members(channelsOf(netlist), node).some((other) => type[other] !== type[transistor]);
  return carriesData(source[transistor]) && carriesData(drain[transistor]);
}

/** The candidates of the sources of a node. */
interface Offer {
  readonly vertices: ReadonlySet<Vertex>;
  readonly isControl: boolean;
}

/** Those common to all sources; else those of the control sources; else those that most sources name. */
function preferred(offers: readonly Offer[]): ReadonlySet<Vertex> {
  if (offers.length === 1) return offers[0].vertices;
  const votes = new Map<Vertex, number>();
  for (const { vertices } of offers) for (const vertex of vertices) votes.set(vertex, (votes.get(vertex) ?? 0) + 1);
  const most = [...votes.values()].reduce((a, b) => Math.max(a, b), 0);
  const control = offers.filter(({ isControl }) => isControl);
  if (most < offers.length && control.length > 0 && control.length < offers.length)
    return new Set(control.flatMap(({ vertices }) => [...vertices]));
  return new Set([...votes.keys()].filter((vertex) => votes.get(vertex) === most));
}

/** All that the roots reach, depth first and control before data: a good order for BDD variables. */
function inDepthFirstOrder(roots: readonly Vertex[], isControl: (transistor?: number) => boolean): Vertex[] {
  const order = new Set<Vertex>();
  for (let stack = roots.toReversed(), vertex; (vertex = stack.pop());) {
    if (order.has(vertex)) continue;
    order.add(vertex);
    const causes = [...vertex.causes].reverse();
    for (const wanted of [false, true])
      for (const [cause, transistor] of causes) if (isControl(transistor) === wanted) stack.push(cause);
  }
  return [...order];
}

export class Candidates {
  /** In depth-first order. */
  readonly all: Candidate[];
  /** The bits of a vector together, and the most promising first. Inputs lead, since they decide what is stored. */
  readonly vectors: Candidate[][];

  constructor(netlist: Netlist, roots: readonly Vertex[], mayAddState: boolean) {
    const isControl = (transistor?: number): boolean =>
      transistor !== undefined && isPassTransistor(netlist, transistor);
    const vertices = inDepthFirstOrder(roots, isControl);
    const leaves = vertices.filter(({ source }) => source && (mayAddState || source.kind === "input"));
    const favoured = Candidates.favoured(vertices, roots, new Set(leaves), isControl);
    this.all = leaves.map(({ source, relevant }) => ({ ...(source as Source), relevant }));

    const vectors = new Map<string, { bits: Candidate[]; isFavoured: boolean }>();
    this.all.forEach((candidate, at) => {
      const key = vectorKey(netlist, candidate);
      const vector = vectors.get(key) ?? { bits: [], isFavoured: false };
      vectors.set(key, vector);
      vector.bits.push(candidate);
      vector.isFavoured ||= favoured.has(leaves[at]);
    });
    const isState = ([{ kind }]: Candidate[]): number => Number(kind === "state");
    this.vectors = [...vectors.values()]
      .sort(
        (a, b) =>
          isState(a.bits) - isState(b.bits) ||
          Number(b.isFavoured) - Number(a.isFavoured) ||
          b.bits[0].time - a.bits[0].time ||
          a.bits.length - b.bits.length,
      )
      .map(({ bits }) => bits);
  }

  /** The paper's circuits have no cycles. Here the nodes of a cycle, such as those that a channel joins, act as one. */
  private static favoured(
    vertices: readonly Vertex[],
    roots: readonly Vertex[],
    leaves: ReadonlySet<Vertex>,
    isControl: (transistor?: number) => boolean,
  ): ReadonlySet<Vertex> {
    const numbers = new Map(vertices.map((vertex, number) => [vertex, number]));
    const successors = (number: number): number[] =>
      [...vertices[number].causes.keys()].map((cause) => numbers.get(cause) as number);
    const choices = new Map<Vertex, ReadonlySet<Vertex>>();
    const chosenFrom = (edges: Iterable<readonly [Vertex, number | undefined]>): ReadonlySet<Vertex> => {
      const sources = new Map<Vertex, boolean>();
      for (const [cause, transistor] of edges)
        if (choices.get(cause)?.size) sources.set(cause, sources.get(cause) || isControl(transistor));
      return preferred(
        [...sources].map(([cause, control]) => ({ vertices: choices.get(cause) as Set<Vertex>, isControl: control })),
      );
    };
    for (const component of strongComponents(vertices.length, vertices.keys(), successors)) {
      const group = component.map((number) => vertices[number]);
      const choice = leaves.has(group[0]) ? new Set(group) : chosenFrom(group.flatMap(({ causes }) => [...causes]));
      for (const vertex of group) choices.set(vertex, choice);
    }
    return chosenFrom(roots.map((root) => [root, undefined]));
  }
}
