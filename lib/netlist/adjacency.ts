import { groupIndices, type Groups, packGroups } from "../collections/groups.ts";
import { memoizedBy } from "../collections/memo.ts";
import type { Netlist } from "./netlist.ts";

/** For each node, the transistors that it gates. */
export const fanoutOf = memoizedBy(
  ({ nodes, transistors }: Netlist) => [transistors.gate, nodes.count],
  (netlist: Netlist): Groups => groupIndices(netlist.nodes.count, netlist.transistors.gate),
);

/** For each node, the transistors that join it to another node. */
export const channelsOf = memoizedBy(
  ({ nodes, transistors }: Netlist) => [transistors.source, transistors.drain, nodes.count],
  (netlist: Netlist): Groups => {
    const { count, source, drain } = netlist.transistors;
    return packGroups(netlist.nodes.count, (add) => {
      for (let transistor = 0; transistor < count; transistor++) {
        if (source[transistor] === drain[transistor]) continue;
        add(source[transistor], transistor);
        add(drain[transistor], transistor);
      }
    });
  },
);
