// The fault lists that follow from a netlist.
import { groupSize, members } from "../collections/groups.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { D_TYPE, isInput, isPort, isSupply, type Netlist, NONE } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { HIGH, LOW } from "../sim/values.ts";
import type { Defect, Fault } from "./fault.ts";

const VALUES = [LOW, HIGH];

const single = (defect: Defect): Fault => ({ defects: [defect] });
const stuckBothWays = (node: number): Fault[] => VALUES.map((value) => single({ kind: "stuck", node, value }));

/** The nodes, other than the supplies, that a subnetwork reads from outside. */
function inputsOf(netlist: Netlist, subnetwork: number): number[] {
  const { subnetworkOf, transistors } = partitionOf(netlist);
  const { type, gate, source, drain } = netlist.transistors;
  const terminals = [...members(transistors, subnetwork)].flatMap((t) =>
    type[t] === D_TYPE ? [source[t], drain[t]] : [gate[t], source[t], drain[t]],
  );
  return [...new Set(terminals)].filter((node) => subnetworkOf[node] !== subnetwork && !isSupply(netlist, node));
}

/**
 * Cho and Bryant, section 3: the circuit's inputs, then each subnetwork's inputs and outputs, none of them collapsed.
 */
function boundaryFaults(netlist: Netlist, observed: readonly number[]): Fault[] {
  const { count, nodes, subnetworkOf } = partitionOf(netlist);
  const inputs = Array.from({ length: count }, (_, subnetwork) => inputsOf(netlist, subnetwork));
  const read = new Set([...observed, ...inputs.flat()]);
  const faults = [...subnetworkOf.keys()]
    .filter((node) => subnetworkOf[node] === NONE && read.has(node) && !isSupply(netlist, node))
    .flatMap(stuckBothWays);
  inputs.forEach((outside, subnetwork) => {
    const own = [...members(nodes, subnetwork)];
    const isConnected = (node: number): boolean => groupSize(channelsOf(netlist), node) > 0;
    const outputs = own.filter((node) => read.has(node) || (isPort(netlist, node) && isConnected(node)));
    const into = outputs[0] ?? own[0];
    for (const node of outside)
      for (const value of VALUES) faults.push(single({ kind: "stuck-input", node, value, into }));
    for (const node of outputs) faults.push(...stuckBothWays(node));
  });
  return faults;
}

function nodeFaults(netlist: Netlist): Fault[] {
  const isUsed = (node: number): boolean =>
    groupSize(channelsOf(netlist), node) + groupSize(fanoutOf(netlist), node) > 0;
  return [...netlist.nodes.flags.keys()]
    .filter((node) => !isSupply(netlist, node) && isUsed(node))
    .flatMap(stuckBothWays);
}

/** A transistor between two inputs, or from a node to itself, is no part of the model. Nor can a load close further. */
function transistorFaults(netlist: Netlist, kind: "stuck-open" | "stuck-closed"): Fault[] {
  const { type, source, drain } = netlist.transistors;
  return [...type.keys()]
    .filter((t) => source[t] !== drain[t] && !(isInput(netlist, source[t]) && isInput(netlist, drain[t])))
    .filter((t) => kind === "stuck-open" || type[t] !== D_TYPE)
    .map((transistor) => single({ kind, transistor }));
}

/** `observed` are the nodes that the test looks at. */
export const FAULT_MODELS: ReadonlyMap<string, (netlist: Netlist, observed: readonly number[]) => Fault[]> = new Map([
  ["stuck-at", boundaryFaults],
  ["node", nodeFaults],
  ["stuck-open", (netlist) => transistorFaults(netlist, "stuck-open")],
  ["stuck-closed", (netlist) => transistorFaults(netlist, "stuck-closed")],
]);
