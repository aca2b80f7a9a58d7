import { groupIndices, type Groups, packGroups } from "../collections/groups.ts";
import { memoizedBy } from "../collections/memo.ts";
import { UnionFind } from "../collections/union-find.ts";
import { isInput, type Netlist } from "./netlist.ts";

/**
 * The channel-connected subnetworks: the sets of storage nodes that channels join without passing an input.
 * Inputs belong to none, nor does a transistor between two inputs or from a node to itself.
 */
export interface Partition {
  readonly count: number;
  /** By node; NONE for an input. */
  readonly subnetworkOf: Int32Array;
  readonly nodes: Groups;
  readonly transistors: Groups;
}

export const partitionOf = memoizedBy(
  ({ nodes, transistors }: Netlist) => [nodes.flags, transistors.source, transistors.drain],
  (netlist: Netlist): Partition => {
    const { count: transistorCount, source, drain } = netlist.transistors;
    const connected = new UnionFind(netlist.nodes.count);
    for (let transistor = 0; transistor < transistorCount; transistor++) {
      if (!isInput(netlist, source[transistor]) && !isInput(netlist, drain[transistor])) {
        connected.join(source[transistor], drain[transistor]);
      }
    }
    const { setOf: subnetworkOf, count } = connected.number((node) => !isInput(netlist, node));
    const transistors = packGroups(count, (add) => {
      for (let transistor = 0; transistor < transistorCount; transistor++) {
        if (source[transistor] === drain[transistor]) continue;
        add(Math.max(subnetworkOf[source[transistor]], subnetworkOf[drain[transistor]]), transistor);
      }
    });
    return { count, subnetworkOf, nodes: groupIndices(count, subnetworkOf), transistors };
  },
);
