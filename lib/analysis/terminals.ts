// The inputs and outputs of a netlist that declares none, such as a .sim file.
import { groupSize, members } from "../collections/groups.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { withInputs } from "../netlist/edit.ts";
import { D_TYPE, type Netlist } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { inputNodes, outputNodes } from "../netlist/ports.ts";
import { MOST_GATE_OUTPUTS } from "./gates.ts";

const allNodes = (netlist: Netlist): number[] => [...netlist.nodes.flags.keys()];

/** If there are no inputs, makes one of each node that only drives gates. */
export function withEvidentInputs(netlist: Netlist): Netlist {
  if (inputNodes(netlist).length > 0) return netlist;
  const onlyGates = (node: number): boolean =>
    groupSize(channelsOf(netlist), node) === 0 && groupSize(fanoutOf(netlist), node) > 0;
  return withInputs(netlist, allNodes(netlist).filter(onlyGates));
}

/** The nodes of each subnetwork that gates nothing. */
function lastSubnetworks(netlist: Netlist): number[][] {
  const { type, gate } = netlist.transistors;
  const { count, nodes, subnetworkOf } = partitionOf(netlist);
  const gating = new Set<number>();
  type.forEach((kind, transistor) => kind !== D_TYPE && gating.add(subnetworkOf[gate[transistor]]));
  return [...new Int32Array(count).keys()]
    .filter((subnetwork) => !gating.has(subnetwork))
    .map((subnetwork) => [...members(nodes, subnetwork)]);
}

/** Transistors of two types meet at it, or a channel ends there. */
function looksLikeOutput(netlist: Netlist, node: number): boolean {
  const { type } = netlist.transistors;
  const channels = members(channelsOf(netlist), node);
  return channels.length === 1 || channels.some((transistor) => type[transistor] !== type[channels[0]]);
}

/** The outputs of the gates that drive nothing. */
export function evidentOutputs(netlist: Netlist): number[] {
  return lastSubnetworks(netlist)
    .flat()
    .filter((node) => looksLikeOutput(netlist, node))
    .sort((a, b) => a - b);
}

/**
 * The output ports, unless they say nothing because no storage node is one, or most are. Then, of each subnetwork that
 * gates nothing, the evident outputs if it can be one gate, and else every node: those of a pass network look alike.
 */
export function likelyOutputs(netlist: Netlist): number[] {
  const ports = outputNodes(netlist);
  if (ports.length > 0 && 2 * ports.length < partitionOf(netlist).nodes.items.length) return ports;
  return lastSubnetworks(netlist).flatMap((nodes) => {
    const evident = nodes.filter((node) => looksLikeOutput(netlist, node));
    return evident.length > 0 && evident.length <= MOST_GATE_OUTPUTS ? evident : nodes;
  });
}
