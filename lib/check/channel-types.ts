import { memoized } from "../collections/memo.ts";
import type { Netlist } from "../netlist/netlist.ts";

/** By node, a bit for each type of transistor whose channel touches it. */
export const channelTypesOf = memoized(({ nodes, transistors: { type, source, drain } }: Netlist): Uint8Array => {
  const types = new Uint8Array(nodes.count);
  for (let t = 0; t < type.length; t++) {
    if (source[t] === drain[t]) continue;
    types[source[t]] |= 1 << type[t];
    types[drain[t]] |= 1 << type[t];
  }
  return types;
});

export function hasOneType(types: number): boolean {
  return types !== 0 && (types & (types - 1)) === 0;
}
