// Conservative approximations (Pandey and Bryant, section VII): only what can affect some nodes, with X-drivers at the
// cuts.
import { members } from "../../collections/groups.ts";
import { selectRows } from "../../collections/select-rows.ts";
import { channelsOf } from "../../netlist/adjacency.ts";
import { NameTable } from "../../netlist/names.ts";
import { INPUT, isInput, type Netlist, NONE } from "../../netlist/netlist.ts";
import { isSelfGated } from "./split.ts";

export interface ReducedModel {
  readonly netlist: Netlist;
  /** By node of the design that is kept, its node here. */
  readonly kept: ReadonlyMap<number, number>;
  /** By captured node that has a gate here, the input that has taken its gates. */
  readonly played: ReadonlyMap<number, number>;
  /** By node here, the node of the design that it stands for. */
  readonly origins: readonly number[];
}

/** The copies made so far of the design's nodes, and a function that finds or makes one. */
type Copies = [Map<number, number>, (node: number) => number];

const NO_NODES: ReadonlySet<number> = new Set();

/**
 * A cut node is an input for the gates on it, so a given applies to them. Its channels end at an X-driver even then,
 * since a given does not say how strongly the node holds its value.
 */
export function reducedModel(
  design: Netlist,
  roots: Iterable<number>,
  cuts = NO_NODES,
  captured = NO_NODES,
): ReducedModel {
  const origins: number[] = [];
  const labels: string[] = [];
  const inputs: number[] = [];
  const copies = (suffix: string, isDriver: (node: number) => boolean): Copies => {
    const copyOf = new Map<number, number>();
    const add = (node: number): number => {
      if (!copyOf.has(node)) {
        if (isDriver(node)) inputs.push(origins.length);
        copyOf.set(node, origins.push(node) - 1);
        labels.push(design.names.of(node) + suffix);
      }
      return copyOf.get(node) as number;
    };
    return [copyOf, add];
  };
  const isBoundary = (node: number): boolean => isInput(design, node) || cuts.has(node);
  const [kept, keep] = copies("", isBoundary);
  const [played, play] = copies("#played#", () => true);
  const [, driveX] = copies("#cut#", () => true);
  const [vdd, gnd] = [design.vdd, design.gnd].map((supply) => (supply === NONE ? NONE : keep(supply)));
  const channelEnd = (node: number): number => (cuts.has(node) ? driveX(node) : keep(node));
  const gateOn = (transistor: number): number => {
    const node = design.transistors.gate[transistor];
    if (!captured.has(node) || isSelfGated(design, transistor)) return keep(node);
    // A symmetry may play any captured node's waveform to this gate.
    if (played.size === 0) for (const source of captured) keep(source);
    return play(node);
  };

  for (const root of roots) keep(root);
  const { source, drain } = design.transistors;
  const terminals = new Map<number, number[]>();
  for (const node of kept.keys()) {
    if (isBoundary(node)) continue;
    for (const t of members(channelsOf(design), node))
      if (!terminals.has(t)) terminals.set(t, [gateOn(t), channelEnd(source[t]), channelEnd(drain[t])]);
  }

  const nodes = selectRows(design.nodes, origins);
  for (const input of inputs) nodes.flags[input] |= INPUT;
  const transistors = selectRows(design.transistors, [...terminals.keys()]);
  transistors.bulk.fill(NONE);
  [...terminals.values()].forEach((ends, t) => {
    [transistors.gate[t], transistors.source[t], transistors.drain[t]] = ends;
  });
  const names = new NameTable(labels, new Map());
  const netlist = { ...design, nodes, transistors, names, vdd, gnd, vectors: [], blocks: [], findings: [] };
  return { netlist, kept, played, origins };
}
