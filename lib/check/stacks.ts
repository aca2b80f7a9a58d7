import { memoized } from "../collections/memo.ts";
import type { WorkList } from "../collections/work-list.ts";
import { fanoutOf } from "../netlist/adjacency.ts";
import { channelTypesOf, hasOneType } from "./channel-types.ts";
import { reachable } from "./reach.ts";
import type { Survey } from "./survey.ts";

export interface Stacks {
  /** By node: 1 if it has channels of one type, gates nothing and is no port. */
  readonly isInner: Uint8Array;
  /** A supply, and the inner nodes that it reaches through inner nodes. */
  readonly onVdd: WorkList;
  readonly onGnd: WorkList;
}

export const stacksOf = memoized(({ netlist, pins }: Survey): Stacks => {
  const { start } = fanoutOf(netlist);
  const isInner = channelTypesOf(netlist).map((types, node) =>
    Number(hasOneType(types) && !pins[node] && start[node] === start[node + 1]),
  );
  const from = (rail: number): WorkList => reachable(netlist, [rail], (_, node) => isInner[node] === 1);
  return { isInner, onVdd: from(netlist.vdd), onGnd: from(netlist.gnd) };
});
