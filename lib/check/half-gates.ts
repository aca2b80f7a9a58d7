import { ownRail } from "../assign/ties.ts";
import { members } from "../collections/groups.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { isInput, N_TYPE, otherEnd, P_TYPE } from "../netlist/netlist.ts";
import { channelTypesOf } from "./channel-types.ts";
import { aboutNode } from "./findings.ts";
import type { Gates } from "./gates.ts";
import { hasFanout } from "./survey.ts";

const N_AND_P = (1 << N_TYPE) | (1 << P_TYPE);

/**
 * An inverter that has lost a transistor, and feeds only a transmission gate. The circuit behind that gate has both
 * supplies, so the node does not look stuck.
 */
export function* checkHalfGates(gates: Gates): Generator<Finding> {
  const { netlist, pins } = gates.survey;
  const { transistors } = netlist;
  const types = channelTypesOf(netlist);
  for (let node = 0; node < types.length; node++) {
    if (types[node] !== N_AND_P || gates.kindAt(node)) continue;
    if (pins[node] || isInput(netlist, node) || hasFanout(netlist, node)) continue;
    const channels = [...members(channelsOf(netlist), node)];
    const far = (t: number): number => otherEnd(transistors, t, node);
    const isPull = (t: number): boolean => far(t) === ownRail(netlist, transistors.type[t]);
    const [pull, passes] = [channels.find(isPull), channels.filter((t) => !isPull(t))];
    const isOneGate = new Set(passes.map(far)).size === 1 && new Set(passes.map((t) => transistors.type[t])).size === 2;
    if (pull === undefined || !isOneGate) continue;
    const [has, lacks] = transistors.type[pull] === N_TYPE ? ["down", "up"] : ["up", "down"];
    const complaint = `feeds a transmission gate, and has a pull-${has} but no pull-${lacks}`;
    yield aboutNode(netlist, "one-way-node", node, complaint);
  }
}
