import { memoized } from "../collections/memo.ts";
import { fanoutOf } from "../netlist/adjacency.ts";
import { channelTypesOf, hasOneType } from "./channel-types.ts";
import { reachable } from "./reach.ts";
import type { Survey } from "./survey.ts";

/**
 * `isInner` is 1 for a node within a stack: it has channels of one type, gates nothing and is no port. `onVdd` and
 * `onGnd` each hold a supply, and the inner nodes that it reaches through inner nodes.
 */
export const stacksOf = memoized(({ netlist, pins }: Survey) => {
  const { start } = fanoutOf(netlist);
  const isInner = channelTypesOf(netlist).map((types, node) =>
    Number(hasOneType(types) && !pins[node] && start[node] === start[node + 1]),
  );
  const from = (rail: number) => reachable(netlist, [rail], (_, node) => isInner[node] === 1);
  return { isInner, onVdd: from(netlist.vdd), onGnd: from(netlist.gnd) };
});
