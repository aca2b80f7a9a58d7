// Terms' values under 32 assignments at once, a bit each. One lane in which a claim fails saves the search for a proof.
import { AND, type FormulaGraph, scrambled, VARIABLE } from "./formula-graph.ts";
import { FALSE_REGISTER, HIGH_RAIL, railOf, slotOf, TRUE_REGISTER } from "./program.ts";

/** The lanes of an input register. */
export type Samples = (register: number) => number;

// Random values hardly ever turn off all the drivers of a wide bus, so two lanes have every slot alike.
const ALL_LOW_LANE = 1 << 30;
const ALL_HIGH_LANE = 1 << 31;

/** The samples in which each slot is 1 in the given lanes, and 0 in the others. */
export function samplesOf(onesOf: (slot: number) => number): Samples {
  return (register) => {
    if (register === FALSE_REGISTER || register === TRUE_REGISTER) return register === TRUE_REGISTER ? -1 : 0;
    const slot = slotOf(register);
    return register === railOf(slot, HIGH_RAIL) ? onesOf(slot) : ~onesOf(slot);
  };
}

export const binarySamples = samplesOf((slot) => (scrambled(slot) & ~ALL_LOW_LANE) | ALL_HIGH_LANE);

/** A slot is X in a quarter of the lanes. */
export function ternarySamples(register: number): number {
  const slot = slotOf(register);
  const unknown = register <= TRUE_REGISTER ? 0 : scrambled(-2 * slot) & scrambled(1 - 2 * slot);
  return binarySamples(register) | unknown;
}

/** The samples of a growing graph's terms. */
export class TermSamples {
  private readonly words = [0, -1];

  constructor(
    private readonly graph: FormulaGraph,
    private readonly variables: Samples,
  ) {}

  of(term: number): number {
    const { words } = this;
    const { operator, left, right } = this.graph;
    for (let next = words.length; next <= term; next++) {
      const [a, b] = [left[next], right[next]];
      if (operator[next] === VARIABLE) words.push(this.variables(a));
      else words.push(operator[next] === AND ? words[a] & words[b] : words[a] | words[b]);
    }
    return words[term];
  }

  /** The lanes in which two terms agree. */
  agreement(a: number, b: number): number {
    return ~(this.of(a) ^ this.of(b));
  }
}
