import { groupSize, members } from "../collections/groups.ts";
import { WorkList } from "../collections/work-list.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { canConduct, isInput, isPort, type Netlist, NONE, otherEnd, placeOf } from "../netlist/netlist.ts";
import { inputNodes, outputNodes } from "../netlist/ports.ts";
import { type RuleName, RULES } from "./rules.ts";

/** The nodes that channels can join to one of `origins` without passing an input. */
function reachable(netlist: Netlist, origins: Iterable<number>): WorkList {
  const reached = new WorkList(netlist.nodes.count);
  for (const node of origins) if (node !== NONE) reached.add(node);
  for (let at = 0; at < reached.size; at++) {
    const node = reached.at(at);
    for (const transistor of members(channelsOf(netlist), node)) {
      const next = otherEnd(netlist.transistors, transistor, node);
      if (!isInput(netlist, next) && canConduct(netlist, transistor)) reached.add(next);
    }
  }
  return reached;
}

export function* checkNodes(netlist: Netlist): Generator<Finding> {
  const drivers = [...inputNodes(netlist), ...netlist.blocks.flatMap((block) => block.outputs)];
  const high = reachable(netlist, [netlist.vdd, ...drivers]);
  const low = reachable(netlist, [netlist.gnd, ...drivers]);
  const readers = [
    ...netlist.transistors.gate,
    ...netlist.blocks.flatMap((block) => block.inputs),
    ...outputNodes(netlist),
  ];
  const used = reachable(
    netlist,
    readers.filter((node) => !isInput(netlist, node)),
  );

  const anomalyOf = (node: number): [RuleName, string] | undefined => {
    const gates = groupSize(fanoutOf(netlist), node) > 0;
    if (!high.has(node) && !low.has(node)) {
      if (isPort(netlist, node)) return ["undriven-node", "is a port that nothing drives; make it an input"];
      return gates
        ? ["floating-gate", "gates transistors but nothing drives it"]
        : ["undriven-node", "is never driven"];
    }
    if (gates && high.has(node) !== low.has(node)) return ["stuck-node", `can never be ${high.has(node) ? 0 : 1}`];
    return used.has(node) ? undefined : ["unused-node", "has no path to a gate or an output"];
  };

  for (let node = 0; node < netlist.nodes.count; node++) {
    const anomaly = isInput(netlist, node) ? undefined : anomalyOf(node);
    if (!anomaly) continue;
    const [rule, complaint] = anomaly;
    const name = netlist.names.of(node);
    yield {
      rule,
      severity: RULES[rule],
      message: `node ${name} ${complaint}`,
      nodes: [name],
      place: placeOf(netlist.nodes, node),
    };
  }
}
