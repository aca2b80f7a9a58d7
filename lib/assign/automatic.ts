import { groupSize, members } from "../collections/groups.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { D_TYPE, isSupply, N_TYPE, type Netlist, otherEnd, P_TYPE } from "../netlist/netlist.ts";

const LOAD = 1;
const WEAK = 2;
const PASS = 3;
const DRIVER = 4;

const SMALL = 1;
const GATING = 2;
const BUS = 3;
const BUS_CHANNELS = 4;

/** Parallel transistors count once: for each node, one channel of each set, with the set's summed W/L. */
function mergeParallel(netlist: Netlist): { distinctChannels: Int32Array; ratio: Float64Array } {
  const { type, gate, width, length, count } = netlist.transistors;
  const distinctChannels = new Int32Array(netlist.nodes.count);
  const ratio = new Float64Array(count).fill(NaN);
  for (let node = 0; node < netlist.nodes.count; node++) {
    if (isSupply(netlist, node)) continue;
    const channels = members(channelsOf(netlist), node);
    const keys = Array.from(channels, (t) => `${type[t]} ${gate[t]} ${otherEnd(netlist.transistors, t, node)}`);
    const sums = new Map<string, number>();
    channels.forEach((t, at) => sums.set(keys[at], (sums.get(keys[at]) ?? 0) + width[t] / length[t]));
    channels.forEach((t, at) => (ratio[t] = sums.get(keys[at]) as number));
    distinctChannels[node] = sums.size;
  }
  return { distinctChannels, ratio };
}

function strengthsOf(netlist: Netlist, ratio: Float64Array): Uint8Array {
  const { transistors, vdd } = netlist;
  const { type, gate, source, drain } = transistors;
  const channels = channelsOf(netlist);
  const touches = (t: number, node: number): boolean => source[t] === node || drain[t] === node;
  const joins = (kind: number, control: number, node: number, rail: number): boolean =>
    !isSupply(netlist, node) &&
    members(channels, node).some((t) => type[t] === kind && gate[t] === control && touches(t, rail));
  const crossCoupledP = (a: number, b: number): boolean => joins(P_TYPE, a, b, vdd) && joins(P_TYPE, b, a, vdd);
  const isStackNode = (node: number): boolean =>
    groupSize(fanoutOf(netlist), node) === 0 && members(channels, node).every((t, _, all) => type[t] === type[all[0]]);
  const isSenseAmplifier = (t: number, tail: number): boolean => {
    const output = otherEnd(transistors, t, tail);
    return !isSupply(netlist, tail) && joins(N_TYPE, output, gate[t], tail) && crossCoupledP(output, gate[t]);
  };

  return type.map((kind, t) => {
    const ends = [source[t], drain[t]];
    const onVdd = touches(t, vdd);
    const onRail = onVdd || touches(t, netlist.gnd);
    if (kind === D_TYPE || (onVdd && gate[t] === (kind === N_TYPE ? vdd : netlist.gnd))) return LOAD;
    if (kind === N_TYPE && ends.some((tail) => isSenseAmplifier(t, tail))) return LOAD;
    if (onVdd && (kind === N_TYPE || crossCoupledP(gate[t], otherEnd(transistors, t, vdd)))) return WEAK;
    if (onRail) return ratio[t] < 1 ? WEAK : DRIVER;
    return ends.some(isStackNode) ? DRIVER : PASS;
  });
}

/** Strengths from each transistor's part in the circuit, and sizes from each node's connections. */
export function assignAutomatically(netlist: Netlist): Netlist {
  const { distinctChannels, ratio } = mergeParallel(netlist);
  const size = netlist.nodes.size.map((_, node) => {
    if (distinctChannels[node] >= BUS_CHANNELS) return BUS;
    return members(fanoutOf(netlist), node).some((t) => netlist.transistors.type[t] !== D_TYPE) ? GATING : SMALL;
  });
  return {
    ...netlist,
    nodes: { ...netlist.nodes, size },
    transistors: { ...netlist.transistors, strength: strengthsOf(netlist, ratio) },
    assigned: true,
  };
}

/** The netlist as it is if it has strengths and sizes, else with the automatic ones. */
export function ensureAssigned(netlist: Netlist): Netlist {
  return netlist.assigned ? netlist : assignAutomatically(netlist);
}
