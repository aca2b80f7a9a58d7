import { groupSize, members } from "../collections/groups.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { isGeneratedName } from "../netlist/names.ts";
import { canConduct, isInput, isSupply, type Netlist, NONE, otherEnd, PORT } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { inputNodes, outputNodes } from "../netlist/ports.ts";

/** Where a design meets the outside. */
export interface Boundary {
  /** Inputs, input pads and the outputs of blocks, without the supplies. */
  readonly drivers: readonly number[];
  /** By node: 1 for a port that is no input. */
  readonly pins: Uint8Array;
  /** The nodes among those that the netlist does not declare. */
  readonly assumedInputs: readonly number[];
  readonly assumedOutputs: readonly number[];
}

/** The one node that a node's channels lead to; NONE if there are several or none. */
export function soleNeighbour(netlist: Netlist, node: number): number {
  const { start, items } = channelsOf(netlist);
  let neighbour = NONE;
  for (let at = start[node]; at < start[node + 1]; at++) {
    const next = otherEnd(netlist.transistors, items[at], node);
    if (neighbour !== NONE && next !== neighbour) return NONE;
    neighbour = next;
  }
  return neighbour;
}

/** An input only gates, or ends a chain of pass transistors, or is a pad. */
function looksLikeInput(netlist: Netlist, node: number): boolean {
  const gates = groupSize(fanoutOf(netlist), node) > 0;
  if (groupSize(channelsOf(netlist), node) === 0) return gates;
  const neighbour = soleNeighbour(netlist, node);
  if (neighbour !== NONE && !isSupply(netlist, neighbour)) {
    // A dynamic latch's node also hangs on one transistor, but its subnetwork has a driver.
    return !gates || soleNeighbour(netlist, neighbour) === node;
  }
  return isInputPad(netlist, node);
}

/** Whether a node has a clamp that is tied off, and at most a load to pull it. */
function isInputPad(netlist: Netlist, node: number): boolean {
  const { start, items } = channelsOf(netlist);
  let isClamped = false;
  for (let at = start[node]; at < start[node + 1]; at++) {
    const t = items[at];
    if (!isSupply(netlist, otherEnd(netlist.transistors, t, node))) continue;
    if (!canConduct(netlist, t)) isClamped = true;
    else if (netlist.transistors.gate[t] !== node) return false;
  }
  return isClamped;
}

/** The named nodes of the subnetworks that feed nothing, yet can take either value. */
function likelyOutputs(netlist: Netlist, isNamed: (node: number) => boolean): number[] {
  const { count, nodes, transistors, subnetworkOf } = partitionOf(netlist);
  const { gate, source, drain } = netlist.transistors;
  const feeds = new Uint8Array(count);
  for (let t = 0; t < gate.length; t++) {
    const from = subnetworkOf[gate[t]];
    if (from !== NONE && from !== subnetworkOf[source[t]] && from !== subnetworkOf[drain[t]]) feeds[from] = 1;
  }
  for (const block of netlist.blocks) for (const node of block.inputs) feeds[subnetworkOf[node]] = 1;

  const outputs: number[] = [];
  for (let subnetwork = 0; subnetwork < count; subnetwork++) {
    if (feeds[subnetwork]) continue;
    const ends = [...members(transistors, subnetwork)].flatMap((t) => [source[t], drain[t]]);
    const sources = new Set(ends.filter((node) => isInput(netlist, node)));
    if (sources.size === 1 && isSupply(netlist, [...sources][0])) continue;
    if (ends.length > 0) for (const node of members(nodes, subnetwork)) if (isNamed(node)) outputs.push(node);
  }
  return outputs;
}

/**
 * Some netlists declare no ports: an unlabelled layout has none, and the manual's NTK no outputs. There, a named
 * node that looks like an input or an output is taken as one. A design without a single name is judged by looks alone.
 */
export function boundaryOf(netlist: Netlist): Boundary {
  const { flags, count } = netlist.nodes;
  const inputs = inputNodes(netlist);
  const pins = flags.map((bits) => Number(bits === PORT));
  const declared = inputs.concat(netlist.blocks.flatMap((block) => block.outputs));
  if (flags.some((bits, node) => bits & PORT && !isSupply(netlist, node))) {
    const pads = outputNodes(netlist).filter((port) => isInputPad(netlist, port));
    return { drivers: [...declared, ...pads], pins, assumedInputs: [], assumedOutputs: [] };
  }

  const hasName = (node: number): boolean => !isSupply(netlist, node) && !isGeneratedName(netlist.names.of(node));
  const isNamed = flags.some((_, node) => hasName(node)) ? hasName : (node: number) => !isSupply(netlist, node);
  const assumed = new Set<number>();
  if (declared.length === 0) {
    for (let node = 0; node < count; node++) if (isNamed(node) && looksLikeInput(netlist, node)) assumed.add(node);
  }
  const assumedOutputs = likelyOutputs(netlist, (node) => isNamed(node) && !assumed.has(node));
  for (const node of assumedOutputs) pins[node] = 1;
  return { drivers: [...declared, ...assumed], pins, assumedInputs: [...assumed], assumedOutputs };
}
