import { members } from "../../collections/groups.ts";
import { isInput, type Netlist } from "../../netlist/netlist.ts";
import { partitionOf } from "../../netlist/partition.ts";
import { FIRST_OWN_SLOT, shapesOf } from "../../netlist/shapes.ts";

/** A node that should not be X at a time, under some assignments. */
export interface Goal {
  readonly node: number;
  readonly time: number;
  readonly when: number;
  /** It is X within the phase or as the phase begins, though perhaps not at its end. */
  readonly isPassing?: boolean;
}

/** Each cone costs a search, and the goals of a bus are much alike. */
const MOST_GOALS_MEASURED = 64;

/** These nodes, and all that can affect them at some time. */
export function coneOf(netlist: Netlist, nodes: Iterable<number>): Set<number> {
  const { subnetworkOf } = partitionOf(netlist);
  const { slots } = shapesOf(netlist);
  const cone = new Set(nodes);
  const visited = new Set<number>();
  for (const node of cone) {
    if (isInput(netlist, node) || visited.has(subnetworkOf[node])) continue;
    visited.add(subnetworkOf[node]);
    for (const source of members(slots, subnetworkOf[node]).subarray(FIRST_OWN_SLOT)) cone.add(source);
  }
  return cone;
}

/**
 * Those with the fewest inputs in their bounded cone of influence first, then the fewest nodes (Tzoref and Grumberg,
 * 4).
 */
export function smallestConesFirst(netlist: Netlist, goals: readonly Goal[]): Goal[] {
  const measured = goals.slice(0, MOST_GOALS_MEASURED).map((goal) => {
    const cone = [...coneOf(netlist, [goal.node])];
    const times = goal.time + 1;
    return { goal, inputs: times * cone.filter((node) => isInput(netlist, node)).length, nodes: times * cone.length };
  });
  measured.sort((a, b) => a.inputs - b.inputs || a.nodes - b.nodes);
  return [...measured.map(({ goal }) => goal), ...goals.slice(MOST_GOALS_MEASURED)];
}
