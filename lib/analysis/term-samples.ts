import { AND, type FormulaGraph, scrambled, VARIABLE } from "./formula-graph.ts";
import { HIGH_RAIL, railOf, slotOf } from "./program.ts";

/** The values of a growing graph's terms under 32 assignments of 0 and 1 to the slots, a bit each. */
export class TermSamples {
  private readonly words = [0, -1];

  /** By default the assignments are pseudo-random. */
  constructor(
    private readonly graph: FormulaGraph,
    private readonly valuesOf: (slot: number) => number = scrambled,
  ) {}

  of(term: number): number {
    const { words } = this;
    const { operator, left, right } = this.graph;
    for (let next = words.length; next <= term; next++) {
      const [a, b] = [left[next], right[next]];
      if (operator[next] !== VARIABLE) words.push(operator[next] === AND ? words[a] & words[b] : words[a] | words[b]);
      else words.push(a === railOf(slotOf(a), HIGH_RAIL) ? this.valuesOf(slotOf(a)) : ~this.valuesOf(slotOf(a)));
    }
    return words[term];
  }

  /** The lanes in which two terms agree. */
  agreement(a: number, b: number): number {
    return ~(this.of(a) ^ this.of(b));
  }
}
