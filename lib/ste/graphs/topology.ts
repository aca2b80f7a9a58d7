// The shape of a graph, whatever its states hold.
import { strongComponents } from "../../collections/strong-components.ts";
import type { Graph } from "../specification.ts";

/** Where the edges to the first states come from. */
export const START = -1;

/** The strong components, each before those that it leads to. Every state comes after a state that leads to it. */
export function componentsOf({ states, starts }: Graph<unknown>): number[][] {
  // Reverse postorder, in which only an edge that closes a cycle runs backward.
  const finished = new Map<number, number>();
  const seen = new Set<number>();
  const path = [{ state: START, untried: [...starts] }];
  for (let top; (top = path.at(-1));) {
    const to = top.untried.pop();
    if (to === undefined) finished.set((path.pop() as typeof top).state, finished.size);
    else if (!seen.has(to)) {
      seen.add(to);
      path.push({ state: to, untried: [...states[to].next] });
    }
  }
  const laterFirst = (a: number, b: number): number => (finished.get(b) as number) - (finished.get(a) as number);
  const components = [...strongComponents(states.length, starts, (state) => states[state].next)];
  return components.map((component) => component.sort(laterFirst)).sort(([a], [b]) => laterFirst(a, b));
}

export function statesOnCycles(graph: Graph<unknown>): Set<number> {
  const isCycle = ([state, other]: number[]): boolean =>
    other !== undefined || graph.states[state].next.includes(state);
  return new Set(componentsOf(graph).filter(isCycle).flat());
}

/** A graph without cycles, whose paths are those that close at most `turns` cycles. Its leaves are the old states. */
export function unwound(graph: Graph<unknown>, turns: number): Graph<number> {
  const order = componentsOf(graph).flat();
  const ranks = new Map(order.map((state, rank) => [state, rank]));
  const copies: { state: number; turn: number }[] = [];
  const numbers = new Map<string, number>();
  const copyOf = (state: number, turn: number): number => {
    const key = `${state} ${turn}`;
    if (!numbers.has(key)) numbers.set(key, copies.push({ state, turn }) - 1);
    return numbers.get(key) as number;
  };
  const starts = graph.starts.map((state) => copyOf(state, 0));
  const states: Graph<number>["states"][number][] = [];
  for (const { state, turn } of copies) {
    const { name, next } = graph.states[state];
    const turnAt = (to: number): number => turn + Number((ranks.get(to) as number) <= (ranks.get(state) as number));
    states.push({
      name,
      leaf: state,
      next: next.filter((to) => turnAt(to) <= turns).map((to) => copyOf(to, turnAt(to))),
    });
  }
  return { states, starts };
}

/** Shortest paths from a start, which together pass every state. */
export function coveringPaths({ states, starts }: Graph<unknown>): number[][] {
  const parents = new Map(starts.map((state) => [state, START]));
  for (const from of parents.keys()) for (const to of states[from].next) if (!parents.has(to)) parents.set(to, from);
  const inner = new Set(parents.values());
  return [...parents.keys()]
    .filter((state) => !inner.has(state))
    .map((last) => {
      const path: number[] = [];
      for (let state = last; state !== START; state = parents.get(state) as number) path.push(state);
      return path.reverse();
    });
}
