import { members, packGroups } from "../collections/groups.ts";
import { memoized } from "../collections/memo.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { readersOf } from "../netlist/shapes.ts";

/** The subnetworks in reverse postorder: each comes after those that it reads, except where a loop is closed. */
export const flowOrderOf = memoized((netlist: Netlist): Int32Array => {
  const { count, subnetworkOf } = partitionOf(netlist);
  const readers = readersOf(netlist);
  const { start, items } = packGroups(count, (add) =>
    subnetworkOf.forEach((subnetwork, node) => members(readers, node).forEach((reader) => add(subnetwork, reader))),
  );
  const nextEdge = start.slice();
  const visited = new Uint8Array(count);
  const order = new Int32Array(count);
  let unplaced = count;
  for (let root = 0; root < count; root++) {
    for (const path = visited[root] === 1 ? [] : [root]; path.length > 0;) {
      const top = path[path.length - 1];
      visited[top] = 1;
      if (nextEdge[top] === start[top + 1]) order[--unplaced] = path.pop() as number;
      else if (visited[items[nextEdge[top]++]] === 0) path.push(items[nextEdge[top] - 1]);
    }
  }
  return order;
});
