import { groupSize, members } from "../collections/groups.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { counted } from "../diagnostics/wording.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { isGeneratedName } from "../netlist/names.ts";
import { D_TYPE, isInput, isPort, isSupply, NONE } from "../netlist/netlist.ts";
import { soleNeighbour } from "./boundary.ts";
import { channelTypesOf, hasOneType } from "./channel-types.ts";
import { FREE } from "./constants.ts";
import { aboutNode, aboutTransistor, inDummyCell } from "./findings.ts";
import { hasChannels, hasFanout, PINNED, READ, READ_OUTSIDE, type Survey } from "./survey.ts";

/** A subnetwork that feeds nothing is a dummy if it never switches, only feeds itself, or lies in such a cell. */
function isDummy({ netlist, partition, constant, touches }: Survey, subnetwork: number): boolean {
  const { gate, type } = netlist.transistors;
  const transistors = members(partition.transistors, subnetwork);
  const switches = (t: number): boolean => type[t] !== D_TYPE && constant[gate[t]] === FREE;
  const feedsItself = (t: number): boolean => type[t] !== D_TYPE && partition.subnetworkOf[gate[t]] === subnetwork;
  if (touches[subnetwork] & READ && transistors.some(feedsItself)) return true;
  return transistors.every((t) => !switches(t) || inDummyCell(netlist, t));
}

/** The node that a designer would call a subnetwork's output: one with two types of channel, and with a name. */
function mainNode({ netlist, partition }: Survey, subnetwork: number): number {
  const merit = (node: number): number =>
    2 * Number(!hasOneType(channelTypesOf(netlist)[node])) + Number(!isGeneratedName(netlist.names.of(node)));
  const nodes = members(partition.nodes, subnetwork);
  const merits = nodes.map(merit);
  return nodes[merits.indexOf(merits.reduce((best, each) => Math.max(best, each)))];
}

/** The node on all of a subnetwork's gates, or NONE. */
function soleInput({ netlist, partition }: Survey, subnetwork: number): number {
  const gates = members(partition.transistors, subnetwork).map((t) => netlist.transistors.gate[t]);
  return gates.every((node) => node === gates[0]) ? gates[0] : NONE;
}

/** The subnetworks from which no path leads to a gate, a block or a port, but for dummies. */
export function unusedSubnetworks(survey: Survey): number[] {
  const unused: number[] = [];
  survey.touches.forEach((touches, subnetwork) => {
    if (!(touches & (READ_OUTSIDE | PINNED)) && !isDummy(survey, subnetwork)) unused.push(subnetwork);
  });
  const inputs = unused.map((subnetwork) => soleInput(survey, subnetwork));
  const loads = new Map<number, number>();
  for (const input of inputs) loads.set(input, (loads.get(input) ?? 0) + 1);
  // Several idle inverters on one signal are there to load it, as in a delay line.
  return unused.filter((_, index) => inputs[index] === NONE || loads.get(inputs[index]) === 1);
}

export function aboutUnused(survey: Survey, subnetwork: number): Finding {
  const count = groupSize(survey.partition.transistors, subnetwork);
  return aboutNode(survey.netlist, "unused-node", mainNode(survey, subnetwork), "has no path to a gate or an output", {
    evidence: `, which leaves ${counted(count, "transistor")} unused`,
  });
}

/** Nodes that end a path or touch nothing: what an open contact or a cut wire leaves behind. */
export function* checkLooseEnds(survey: Survey): Generator<Finding> {
  const { netlist, partition, pins, live } = survey;
  const outside = new Set([...survey.drivers, ...netlist.blocks.flatMap((block) => block.inputs)]);
  const blockEnds = new Set(netlist.blocks.flatMap((block) => [...block.inputs, ...block.outputs]));
  const bare = new Set<number>();
  for (let node = 0; node < netlist.nodes.count; node++) {
    if (hasFanout(netlist, node) || isSupply(netlist, node)) continue;
    if (!hasChannels(netlist, node)) {
      if (!blockEnds.has(node)) bare.add(node);
    } else if (!pins[node] && soleNeighbour(netlist, node) !== NONE && !outside.has(node)) {
      if (!(survey.touches[partition.subnetworkOf[node]] & (READ_OUTSIDE | PINNED))) continue;
      const t = members(channelsOf(netlist), node).find((each) => live[each] === 1 && !inDummyCell(netlist, each));
      if (t === undefined || netlist.transistors.type[t] === D_TYPE) continue;
      const finding = aboutTransistor(
        netlist,
        "dangling-transistor",
        t,
        `ends at ${netlist.names.of(node)}, which leads nowhere`,
      );
      yield { ...finding, kind: "" };
    }
  }

  if (bare.size > 0) for (const well of netlist.transistors.bulk) bare.delete(well);
  for (const node of bare) {
    if (isPort(netlist, node) || isInput(netlist, node)) {
      yield aboutNode(netlist, "unconnected-port", node, "is a port that touches no transistor");
    } else if (!isGeneratedName(netlist.names.of(node))) {
      yield aboutNode(netlist, "isolated-node", node, "touches no transistor");
    }
  }
}
