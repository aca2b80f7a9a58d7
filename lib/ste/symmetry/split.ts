// Partitioning (Pandey and Bryant, VII-B): the gates on a captured node go to a new input, and its channels stay.
// The split circuit is the design itself as long as each new input has its node's value at every step.
import { members } from "../../collections/groups.ts";
import { selectRows } from "../../collections/select-rows.ts";
import { concatenated, tabulate } from "../../compare/columns.ts";
import { channelsOf, fanoutOf } from "../../netlist/adjacency.ts";
import { NameTable } from "../../netlist/names.ts";
import { INPUT, isInput, type Netlist, PORT } from "../../netlist/netlist.ts";
import type { Moves } from "./moves.ts";
import { entryFor, identity, inverts, type NodeMap, targetOf } from "./node-map.ts";

/** A load whose gate is on its own channel is part of what drives that node, so a split leaves it as it is. */
export function isSelfGated({ transistors: { gate, source, drain } }: Netlist, transistor: number): boolean {
  return gate[transistor] === source[transistor] || gate[transistor] === drain[transistor];
}

export class Split {
  readonly netlist: Netlist;
  /** The declared moves, in which a captured node's name means its new input. */
  readonly map: NodeMap;
  readonly named: readonly number[];
  /** By node of the split circuit, the node of the design. */
  private readonly origins: Int32Array;
  /** By node of the design, the node that has its gates. */
  private readonly gateSide: Int32Array;

  constructor(
    private readonly design: Netlist,
    { map, named, captured }: Moves,
  ) {
    const { count } = design.nodes;
    const gateSide = (this.gateSide = tabulate(count, (node) => node));
    this.origins = concatenated(gateSide, [...captured]);
    [...captured].forEach((node, at) => (gateSide[node] = count + at));
    this.netlist = captured.size === 0 ? design : this.splitAt(captured);
    this.map = identity(this.origins.length);
    for (const node of named) this.map[gateSide[node]] = entryFor(gateSide[targetOf(map, node)], inverts(map, node));
    this.named = [...named].map((node) => gateSide[node]);
  }

  /** A symmetry of the split circuit in the design's terms: where each node goes, and where the gates on it go. */
  joined(map: NodeMap): { image: NodeMap; gates: NodeMap } {
    const image = map.subarray(0, this.design.nodes.count);
    if (this.netlist === this.design) return { image, gates: image };
    const gates = this.gateSide.map((node) => entryFor(this.origins[targetOf(map, node)], inverts(map, node)));
    return { image, gates };
  }

  private splitAt(captured: ReadonlySet<number>): Netlist {
    const { design, origins, gateSide } = this;
    const nodes = selectRows(design.nodes, origins);
    for (const node of captured) {
      nodes.flags[node] &= ~PORT;
      nodes.flags[gateSide[node]] |= INPUT;
    }
    const labels = Array.from(origins, (origin) => design.names.of(origin));
    const gate = design.transistors.gate.map((node, t) => (isSelfGated(design, t) ? node : gateSide[node]));
    return { ...design, nodes, names: new NameTable(labels, new Map()), transistors: { ...design.transistors, gate } };
  }
}

/** The nodes that the gates on `sources` can affect, and all their images under repeated moves by `map`. */
export function affectedBy(design: Netlist, sources: readonly number[], map: NodeMap): Set<number> {
  const { source, drain } = design.transistors;
  const affected = new Set<number>();
  const spread = (transistors: Int32Array): void => {
    for (const t of transistors) for (const end of [source[t], drain[t]]) if (!isInput(design, end)) affected.add(end);
  };
  for (const node of sources) spread(members(fanoutOf(design), node).filter((t) => !isSelfGated(design, t)));
  for (const node of affected) for (const list of [fanoutOf, channelsOf]) spread(members(list(design), node));
  for (const node of affected) affected.add(targetOf(map, node));
  return affected;
}
