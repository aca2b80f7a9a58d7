// What the surroundings of a subnetwork say about its gates: which are copies or complements, and which feed back.
import { channelsOf, fanoutOf } from "./adjacency.ts";
import { D_TYPE, isInput, isPort, N_TYPE, type Netlist, NONE, otherEnd, P_TYPE } from "./netlist.ts";

/** Transistors in series that a search for feedback passes. */
const STACK_HEIGHT = 4;
/** A node with more channels is a bus, not the inside of a gate. */
export const STACK_CHANNELS = 8;

/** A literal is twice a node or slot, plus 1 for its complement. */
export const literalOf = (node: number, complemented: boolean): number => 2 * node + (complemented ? 1 : 0);
export const subjectOf = (literal: number): number => literal >> 1;
export const negated = (literal: number): number => literal ^ 1;

/** The input of the inverter that alone drives `node`, or NONE. */
function inverterInput(netlist: Netlist, node: number): number {
  const { transistors, vdd, gnd } = netlist;
  const { start, items } = channelsOf(netlist);
  let input = NONE;
  let [up, down] = [false, false];
  for (let at = start[node]; at < start[node + 1]; at++) {
    const t = items[at];
    const [type, gate] = [transistors.type[t], transistors.gate[t]];
    if (otherEnd(transistors, t, node) !== (type === N_TYPE ? gnd : vdd)) return NONE;
    if (type === N_TYPE) down = true;
    else up = true;
    if (type === D_TYPE || (type === P_TYPE && gate === gnd)) continue;
    if (input !== NONE && input !== gate) return NONE;
    input = gate;
  }
  return up && down ? input : NONE;
}

/** By node, the literal that it equals once the chain of inverters that drives it has settled. */
export function settledLiterals(netlist: Netlist): Int32Array {
  const literals = new Int32Array(netlist.nodes.count).fill(NONE);
  const chain: number[] = [];
  for (let first = 0; first < literals.length; first++) {
    let node = first;
    while (literals[node] === NONE) {
      literals[node] = literalOf(node, false);
      const input = isInput(netlist, node) ? NONE : inverterInput(netlist, node);
      if (input === NONE) break;
      chain.push(node);
      node = input;
    }
    for (let literal = literals[node]; chain.length > 0;) literals[chain.pop() as number] = literal = negated(literal);
  }
  return literals;
}

/** By transistor, the node that it holds: one that it can drive, and that controls the stage that drives its gate. */
export function heldNodes(netlist: Netlist, literals: Int32Array): Int32Array {
  const { transistors, nodes } = netlist;
  const { type, gate, source, drain } = transistors;
  const [channels, fanout] = [channelsOf(netlist), fanoutOf(netlist)];
  const held = new Int32Array(transistors.count).fill(NONE);
  const controlledBy = new Int32Array(nodes.count).fill(NONE);
  const visitedFor = new Int32Array(nodes.count).fill(NONE);
  const isInner = nodes.flags.map((_, node) =>
    Number(
      fanout.start[node] === fanout.start[node + 1] &&
        channels.start[node + 1] - channels.start[node] <= STACK_CHANNELS &&
        !isInput(netlist, node) &&
        !isPort(netlist, node),
    ),
  );

  const markOutputs = (node: number, kind: number, control: number, height: number): void => {
    if (controlledBy[node] === control) return;
    controlledBy[node] = control;
    if (!isInner[node] || height === STACK_HEIGHT) return;
    for (let at = channels.start[node]; at < channels.start[node + 1]; at++) {
      const t = channels.items[at];
      if (type[t] === kind) markOutputs(otherEnd(transistors, t, node), kind, control, height + 1);
    }
  };
  const markHolders = (node: number, control: number, height: number): void => {
    visitedFor[node] = control;
    for (let at = channels.start[node]; at < channels.start[node + 1]; at++) {
      const t = channels.items[at];
      const origin = subjectOf(literals[gate[t]]);
      const feedsBack = origin === control || controlledBy[gate[t]] === control || controlledBy[origin] === control;
      if (feedsBack && type[t] !== D_TYPE && !isInput(netlist, origin)) held[t] = control;
      const next = otherEnd(transistors, t, node);
      if (isInner[next] && visitedFor[next] !== control && height < STACK_HEIGHT)
        markHolders(next, control, height + 1);
    }
  };

  for (let node = 0; node < nodes.count; node++) {
    if (isInput(netlist, node) || fanout.start[node] === fanout.start[node + 1]) continue;
    for (let at = fanout.start[node]; at < fanout.start[node + 1]; at++) {
      const t = fanout.items[at];
      if (type[t] === D_TYPE) continue;
      markOutputs(source[t], type[t], node, 1);
      markOutputs(drain[t], type[t], node, 1);
    }
    markHolders(node, node, 1);
  }
  return held;
}
