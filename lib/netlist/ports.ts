import { groupSize, members } from "../collections/groups.ts";
import { channelsOf, fanoutOf } from "./adjacency.ts";
import { withInputs } from "./edit.ts";
import { canConduct, isInput, isPort, isSupply, type Netlist, otherEnd } from "./netlist.ts";
import { partitionOf } from "./partition.ts";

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

/**
 * Whether a port makes sense only if it is driven from outside. One that only drives gates does. So does the sole
 * port of a subnetwork that feeds pass transistors: no supply reaches it, or it is a gate that only one supply can
 * reach, and that from afar, like the foot of a precharged chain.
 */
function needsOutsideDriver(netlist: Netlist, port: number): boolean {
  const { transistors } = netlist;
  const partition = partitionOf(netlist);
  const live = (transistor: number): boolean => canConduct(netlist, transistor);
  const own = members(channelsOf(netlist), port).filter(live);
  if (own.length === 0) return true;
  if (own.some((transistor) => isInput(netlist, otherEnd(transistors, transistor, port)))) return false;

  const subnetwork = partition.subnetworkOf[port];
  if (members(partition.nodes, subnetwork).some((node) => node !== port && isPort(netlist, node))) return false;
  const sources = new Set<number>();
  for (const transistor of members(partition.transistors, subnetwork).filter(live)) {
    for (const end of [transistors.source[transistor], transistors.drain[transistor]])
      if (isInput(netlist, end)) sources.add(end);
  }
  if (sources.size === 0) return true;
  return sources.size === 1 && isSupply(netlist, [...sources][0]) && groupSize(fanoutOf(netlist), port) > 0;
}

/** Makes an input of each port that the circuit cannot drive. */
export function withPortInputs(netlist: Netlist): Netlist {
  const blockOutputs = new Set(netlist.blocks.flatMap((block) => block.outputs));
  const undriven = outputNodes(netlist).filter((port) => !blockOutputs.has(port) && needsOutsideDriver(netlist, port));
  return undriven.length === 0 ? netlist : withInputs(netlist, undriven);
}
