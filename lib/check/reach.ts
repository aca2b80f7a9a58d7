import { WorkList } from "../collections/work-list.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { isInput, type Netlist, NONE, otherEnd } from "../netlist/netlist.ts";

/** Whether a path may go through a transistor to a node. */
export type Passes = (transistor: number, to: number) => boolean;

/** Adds to `reached` the storage nodes that channels join to its members. */
export function spread(netlist: Netlist, reached: WorkList, passes: Passes): WorkList {
  const { start, items } = channelsOf(netlist);
  for (let index = 0; index < reached.size; index++) {
    const node = reached.at(index);
    for (let at = start[node]; at < start[node + 1]; at++) {
      const next = otherEnd(netlist.transistors, items[at], node);
      if (!reached.has(next) && !isInput(netlist, next) && passes(items[at], next)) reached.add(next);
    }
  }
  return reached;
}

/** The origins, and the storage nodes that channels join to them. */
export function reachable(netlist: Netlist, origins: Iterable<number>, passes: Passes): WorkList {
  const reached = new WorkList(netlist.nodes.count);
  for (const node of origins) if (node !== NONE) reached.add(node);
  return spread(netlist, reached, passes);
}
