// Explains why there is no isomorphism, by the nearest place at which a node's surroundings differ from its image's.
// The search for one stops wherever it notices, which may be far from the fault. No verdict rests on this.
import { mix } from "../../collections/classify.ts";
import { members } from "../../collections/groups.ts";
import { tabulate } from "../../compare/columns.ts";
import { counted } from "../../diagnostics/wording.ts";
import { channelsOf, fanoutOf } from "../../netlist/adjacency.ts";
import { isInput, isPort, type Netlist, TYPE_LETTERS } from "../../netlist/netlist.ts";
import { type NodeMap, targetOf } from "./node-map.ts";
import type { Witness } from "./simulated-checks.ts";

const MOST_ROUNDS = 12;
const [GATE, CHANNEL] = [1, 2];

/** By node, a hash of what lies within some number of transistors of it. */
type Colours = Int32Array;
type Pair = readonly [number, number];

function transistorColour(
  { transistors: { type, strength, gate, source, drain } }: Netlist,
  colours: Colours,
  t: number,
): number {
  const channel = mix(colours[source[t]], CHANNEL) + mix(colours[drain[t]], CHANNEL);
  return mix(mix(mix(type[t], strength[t]), colours[gate[t]]), channel);
}

function refined(netlist: Netlist, colours: Colours): Colours {
  const { count, gate, source, drain } = netlist.transistors;
  const next = colours.map((colour) => mix(colour, 0));
  for (let t = 0; t < count; t++) {
    const colour = transistorColour(netlist, colours, t);
    next[gate[t]] += mix(colour, GATE);
    next[source[t]] += mix(colour, CHANNEL);
    next[drain[t]] += mix(colour, CHANNEL);
  }
  return next;
}

export function transistorText({ names, transistors: { type, gate, source, drain } }: Netlist, t: number): string {
  const [control, from, to] = [gate, source, drain].map((terminal) => names.of(terminal[t]));
  return `the ${TYPE_LETTERS[type[t]]} transistor with gate ${control} between ${from} and ${to}`;
}

/** For each of two nodes, the transistors on it of a colour that it has more of, with both nodes' counts of that. */
function surpluses(netlist: Netlist, colours: Colours, pair: Pair): { transistor: number; counts: number[] }[][] {
  const kinds = new Map<number, { examples: number[]; counts: number[] }>();
  pair.forEach((node, side) => {
    for (const [role, lists] of [
      [GATE, fanoutOf(netlist)],
      [CHANNEL, channelsOf(netlist)],
    ] as const) {
      for (const t of members(lists, node)) {
        const colour = mix(transistorColour(netlist, colours, t), role);
        const kind = kinds.get(colour) ?? { examples: [], counts: [0, 0] };
        kinds.set(colour, kind);
        kind.examples[side] = t;
        kind.counts[side]++;
      }
    }
  });
  return [0, 1].map((side) =>
    [...kinds.values()]
      .filter(({ counts }) => counts[side] > counts[1 - side])
      .map(({ examples, counts }) => ({ transistor: examples[side], counts })),
  );
}

/** Neighbours of the two nodes that the last of `rounds` is the first to tell apart. */
function differingNeighbours(netlist: Netlist, rounds: readonly Colours[], pair: Pair): Pair | undefined {
  const [before, last] = rounds.slice(-2);
  const { gate, source, drain } = netlist.transistors;
  const [ones, others] = surpluses(netlist, last, pair).map((list) =>
    list.flatMap(({ transistor: t }) => [gate[t], source[t], drain[t]]),
  );
  const otherColours = new Set(others.map((node) => last[node]));
  for (const one of ones.filter((node) => !otherColours.has(last[node]))) {
    const other = others.find((node) => before[node] === before[one]);
    if (other !== undefined) return [one, other];
  }
  return undefined;
}

function describe(netlist: Netlist, rounds: readonly Colours[], pair: Pair): Witness | undefined {
  const [one, other] = pair.map((node) => netlist.names.of(node));
  if (rounds.length === 0) {
    const [size, otherSize] = pair.map((node) => netlist.nodes.size[node]);
    return { reason: `${one} has size ${size} and ${other} has size ${otherSize}`, node: one };
  }
  if (rounds.length > 1) {
    const nearer = differingNeighbours(netlist, rounds, pair);
    return nearer && describe(netlist, rounds.slice(0, -1), nearer);
  }
  const [surplus] = surpluses(netlist, rounds[0], pair).flat();
  if (!surplus) return undefined;
  const [count, otherCount] = surplus.counts;
  const example = transistorText(netlist, surplus.transistor);
  return {
    reason: `${one} has ${counted(count, "transistor")} like ${example}, and ${other} has ${otherCount}`,
    node: one,
  };
}

export function nearestDifference(netlist: Netlist, map: NodeMap, named: readonly number[]): Witness | undefined {
  const moved = new Set(named);
  const firstColour = (node: number): number => {
    if ((isInput(netlist, node) || isPort(netlist, node)) && !moved.has(node)) return ~node;
    return isInput(netlist, node) ? 0 : netlist.nodes.size[node];
  };
  const rounds: Colours[] = [];
  let colours = tabulate(netlist.nodes.count, firstColour);
  for (; rounds.length < MOST_ROUNDS; rounds.push(colours), colours = refined(netlist, colours)) {
    const node = named.find((each) => colours[each] !== colours[targetOf(map, each)]);
    if (node === undefined) continue;
    const [from, to] = [node, targetOf(map, node)];
    const found = describe(netlist, rounds, [from, to]);
    return (
      found && { ...found, reason: `${netlist.names.of(from)} cannot move to ${netlist.names.of(to)}: ${found.reason}` }
    );
  }
  return undefined;
}
