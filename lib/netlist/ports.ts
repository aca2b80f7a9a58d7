import { UnionFind } from "../collections/union-find.ts";
import { groupSize, members } from "../collections/groups.ts";
import { channelsOf, fanoutOf } from "./adjacency.ts";
import { withInputs } from "./edit.ts";
import { canConduct, isInput, isPort, isSupply, type Netlist, NONE, otherEnd } from "./netlist.ts";
import { heldNodes, settledLiterals, subjectOf } from "./signals.ts";

function nodesWhere(netlist: Netlist, test: (node: number) => boolean): number[] {
  const nodes: number[] = [];
  for (let node = 0; node < netlist.nodes.count; node++) if (test(node)) nodes.push(node);
  return nodes;
}

/** The inputs, without the supplies. */
export function inputNodes(netlist: Netlist): number[] {
  return nodesWhere(netlist, (node) => isInput(netlist, node) && !isSupply(netlist, node));
}

export function outputNodes(netlist: Netlist): number[] {
  return nodesWhere(netlist, (node) => isPort(netlist, node) && !isInput(netlist, node));
}

const PULLED_DOWN = 1;
const PULLED_UP = 2;
const PULLED_BOTH_WAYS = PULLED_DOWN | PULLED_UP;

/** What a port can meet through pass transistors. A path ends at each of these. */
const DRIVER = 1;
/** A node that gates something, and that no gate drives. */
const READER = 2;
/** Ports that gate nothing and have no driver: with one neighbour, and with several. */
const END_PORT = 4;
const HUB_PORT = 8;

const gatesAnything = (netlist: Netlist, node: number): boolean => groupSize(fanoutOf(netlist), node) > 0;

/** The nodes that a channel can join to `node`. */
function neighboursOf(netlist: Netlist, node: number): Set<number> {
  const { start, items } = channelsOf(netlist);
  const neighbours = new Set<number>();
  for (let at = start[node]; at < start[node + 1]; at++)
    if (canConduct(netlist, items[at])) neighbours.add(otherEnd(netlist.transistors, items[at], node));
  return neighbours;
}

/** By node, the supplies that reach it through a stack of transistors of one type, of those that `counts` accepts. */
function pullsOf(netlist: Netlist, counts: (transistor: number) => boolean): Uint8Array {
  const { transistors } = netlist;
  const { start, items } = channelsOf(netlist);
  const pulls = new Uint8Array(netlist.nodes.count);
  const isStackNode = (node: number): boolean => {
    if (netlist.nodes.flags[node] !== 0 || gatesAnything(netlist, node)) return false;
    let at = start[node];
    while (at < start[node + 1] && transistors.type[items[at]] === transistors.type[items[start[node]]]) at++;
    return at === start[node + 1];
  };
  for (const [supply, pull] of [
    [netlist.gnd, PULLED_DOWN],
    [netlist.vdd, PULLED_UP],
  ]) {
    for (const pending = supply === NONE ? [] : [supply]; pending.length > 0;) {
      const node = pending.pop() as number;
      for (let at = start[node]; at < start[node + 1]; at++) {
        const next = otherEnd(transistors, items[at], node);
        if (pulls[next] & pull || !canConduct(netlist, items[at]) || !counts(items[at])) continue;
        pulls[next] |= pull;
        if (isStackNode(next)) pending.push(next);
      }
    }
  }
  return pulls;
}

/** By node, the supplies that reach it other than through a latch's keeper. */
function pullsBesideKeepers(netlist: Netlist): Uint8Array {
  const { gate, source, drain } = netlist.transistors;
  const literals = settledLiterals(netlist);
  const held = heldNodes(netlist, literals);
  // The output of a latch is in a loop too, but its gate is the stored node and its transistors are not clocked.
  const isOutputStage = (t: number): boolean =>
    subjectOf(literals[gate[t]]) !== held[t] &&
    (source[t] === held[t] ? isSupply(netlist, drain[t]) : drain[t] === held[t] && isSupply(netlist, source[t]));
  return pullsOf(netlist, (t) => held[t] === NONE || isOutputStage(t));
}

/** For each set of nodes that channels join within `includes`, the union of `marks` in it and beside it. */
function marksAround(
  netlist: Netlist,
  marks: Uint8Array,
  includes: (node: number) => boolean,
): (node: number) => number {
  const { count, source, drain } = netlist.transistors;
  const sets = new UnionFind(marks.length);
  for (let t = 0; t < count; t++) {
    if (canConduct(netlist, t) && includes(source[t]) && includes(drain[t])) sets.join(source[t], drain[t]);
  }
  const union = new Uint8Array(marks.length);
  for (let t = 0; t < count; t++) {
    if (!canConduct(netlist, t)) continue;
    union[sets.find(source[t])] |= marks[drain[t]];
    union[sets.find(drain[t])] |= marks[source[t]];
  }
  return (node) => (includes(node) ? union[sets.find(node)] : marks[node]);
}

/** As each input of a transmission-gate XOR does, which is passed to the output and gates the other's way there. */
function steersItsNeighbour(netlist: Netlist, port: number): boolean {
  const { source, drain } = netlist.transistors;
  const neighbours = neighboursOf(netlist, port);
  const isPassing = (t: number): boolean => !isSupply(netlist, source[t]) && !isSupply(netlist, drain[t]);
  return members(fanoutOf(netlist), port).some(
    (t) => isPassing(t) && (neighbours.has(source[t]) || neighbours.has(drain[t])),
  );
}

/**
 * Those of `ports`, which have no driver of their own, whose pass transistors lead in rather than out. Layouts label
 * inner nodes too, so a port that could be a stored bit or a bus is an input only if nothing else can write it.
 */
function portsLeadingIn(netlist: Netlist, ports: readonly number[], allPulls: Uint8Array): number[] {
  const withInputsDriven = (pulls: Uint8Array): Uint8Array =>
    pulls.map((pull, node) => (isSupply(netlist, node) ? 0 : isInput(netlist, node) ? PULLED_BOTH_WAYS : pull));
  const pulls = withInputsDriven(pullsBesideKeepers(netlist));
  const kinds = pulls.map((pull, node) => {
    if (isSupply(netlist, node)) return 0;
    if (pull === PULLED_BOTH_WAYS) return DRIVER;
    if (gatesAnything(netlist, node)) return READER;
    return !isPort(netlist, node) ? 0 : neighboursOf(netlist, node).size === 1 ? END_PORT : HUB_PORT;
  });
  const isStorage = (node: number): boolean => !isInput(netlist, node);
  const metFrom = marksAround(netlist, kinds, (node) => kinds[node] === 0 && isStorage(node));
  const [kindsNear, pullsNear, anyPullsNear] = [kinds, pulls, withInputsDriven(allPulls)].map((marks) =>
    marksAround(netlist, marks, isStorage),
  );
  const candidates = new Set(ports);
  return ports.filter((port) => {
    const met = [...neighboursOf(netlist, port)].reduce((all, node) => all | metFrom(node), 0);
    if (kinds[port] === END_PORT) return (met & (READER | HUB_PORT)) !== 0;
    const writers = kindsNear(port) & (END_PORT | HUB_PORT);
    if (kinds[port] === HUB_PORT)
      return pullsNear(port) !== PULLED_BOTH_WAYS && !(writers & END_PORT) && (met & READER) !== 0;
    const hasRival = [...neighboursOf(netlist, port)].some((node) => candidates.has(node));
    if (anyPullsNear(port) !== PULLED_BOTH_WAYS && writers === 0 && !hasRival) return true;
    return steersItsNeighbour(netlist, port) && !(met & (DRIVER | END_PORT));
  });
}

/**
 * Makes an input of each port that makes sense only if it is driven from outside: one that only drives gates, or one
 * that feeds pass transistors. A port that may go either way, such as a bit line, stays an output, and can be forced.
 */
export function withPortInputs(netlist: Netlist): Netlist {
  const blockOutputs = new Set(netlist.blocks.flatMap((block) => block.outputs));
  const inputs: number[] = [];
  const unsure: number[] = [];
  for (const port of outputNodes(netlist).filter((port) => !blockOutputs.has(port))) {
    const neighbours = [...neighboursOf(netlist, port)];
    if (neighbours.length === 0) inputs.push(port);
    else if (!neighbours.some((node) => isInput(netlist, node))) unsure.push(port);
  }
  const pulls = unsure.length > 0 ? pullsOf(netlist, () => true) : new Uint8Array(0);
  // A gate that only one supply reaches, and that from afar, is the foot of a precharged chain.
  const undriven = unsure.filter(
    (port) => pulls[port] === 0 || (pulls[port] !== PULLED_BOTH_WAYS && gatesAnything(netlist, port)),
  );
  const all = undriven.length > 0 ? inputs.concat(portsLeadingIn(netlist, undriven, pulls)) : inputs;
  return all.length === 0 ? netlist : withInputs(netlist, all);
}
