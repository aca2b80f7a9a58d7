// Permutations of a circuit's atoms (Pandey and Bryant, definition 4), and what they do to symbolic states.
import { type Bdd, TRUE } from "../../bdd/bdd.ts";
import { memoized } from "../../collections/memo.ts";
import { tabulate } from "../../compare/columns.ts";
import { type Rails, UNKNOWN } from "../rails.ts";

/** By node: twice the node to which its value goes, plus 1 if the value is inverted on the way. */
export type NodeMap = Int32Array;

/** The nodes that are absent are X. */
export type State = ReadonlyMap<number, Rails>;

export const entryFor = (target: number, inverted = false): number => 2 * target + Number(inverted);
export const targetOf = (map: NodeMap, node: number): number => map[node] >> 1;
export const inverts = (map: NodeMap, node: number): boolean => (map[node] & 1) === 1;
export const fixes = (map: NodeMap, node: number): boolean => map[node] === entryFor(node);

export const identity = (nodeCount: number): NodeMap => tabulate(nodeCount, entryFor);

export const inverseOf = memoized((map: NodeMap): NodeMap => {
  const inverse = new Int32Array(map.length);
  for (let node = 0; node < map.length; node++) inverse[targetOf(map, node)] = entryFor(node, inverts(map, node));
  return inverse;
});

export const squareOf = memoized((map: NodeMap): NodeMap =>
  tabulate(map.length, (node) => map[targetOf(map, node)] ^ (map[node] & 1)),
);

/** What a node's value is when it arrives at its target. */
export function carried(map: NodeMap, node: number, value: Rails): Rails {
  return inverts(map, node) ? { high: value.low, low: value.high } : value;
}

/** The image of `state` under the assignments that satisfy `condition`, and `state` itself under the others. */
export function movedWhen(bdd: Bdd, condition: number, map: NodeMap, state: State): State {
  const result = new Map<number, Rails>();
  const reached = new Set<number>();
  const put = (node: number, moved: Rails, unmoved: Rails): void => {
    const high = bdd.ite(condition, moved.high, unmoved.high);
    const low = bdd.ite(condition, moved.low, unmoved.low);
    if (high !== TRUE || low !== TRUE) result.set(node, { high, low });
  };
  state.forEach((value, node) => {
    const target = targetOf(map, node);
    reached.add(target);
    put(target, carried(map, node, value), state.get(target) ?? UNKNOWN);
  });
  state.forEach((value, node) => reached.has(node) || put(node, UNKNOWN, value));
  return result;
}
