// The inputs and outputs of a netlist that declares none, such as a .sim file.
import { groupSize, members } from "../collections/groups.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { withInputs } from "../netlist/edit.ts";
import { D_TYPE, isInput, type Netlist } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { inputNodes, outputNodes } from "../netlist/ports.ts";

const allNodes = (netlist: Netlist): number[] => [...netlist.nodes.flags.keys()];

/** If there are no inputs, makes one of each node that only drives gates. */
export function withEvidentInputs(netlist: Netlist): Netlist {
  if (inputNodes(netlist).length > 0) return netlist;
  const onlyGates = (node: number): boolean =>
    groupSize(channelsOf(netlist), node) === 0 && groupSize(fanoutOf(netlist), node) > 0;
  return withInputs(netlist, allNodes(netlist).filter(onlyGates));
}

/** In the subnetworks that gate nothing: the nodes where transistors of two types meet, and the ends of channels. */
export function evidentOutputs(netlist: Netlist): number[] {
  const { type, gate } = netlist.transistors;
  const { subnetworkOf } = partitionOf(netlist);
  const gating = new Set<number>();
  type.forEach((kind, transistor) => kind !== D_TYPE && gating.add(subnetworkOf[gate[transistor]]));
  return allNodes(netlist).filter((node) => {
    if (isInput(netlist, node) || gating.has(subnetworkOf[node])) return false;
    const channels = members(channelsOf(netlist), node);
    return channels.length === 1 || channels.some((transistor) => type[transistor] !== type[channels[0]]);
  });
}

/** The output ports; or the evident outputs, if the ports say nothing because no storage node is one, or most are. */
export function likelyOutputs(netlist: Netlist): number[] {
  const ports = outputNodes(netlist);
  return ports.length > 0 && 2 * ports.length < partitionOf(netlist).nodes.items.length
    ? ports
    : evidentOutputs(netlist);
}
