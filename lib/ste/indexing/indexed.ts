import type { Obligation } from "../obligation.ts";
import type { BasisStep } from "../result.ts";

/** An obligation with X in place of its targets wherever an index allows. If it holds, the original does. */
export interface Indexed {
  readonly obligation: Obligation;
  /** What was done, and why it is enough. */
  readonly basis: readonly BasisStep[];
  /** An obligation with the same givens, whose counterexamples also give the targets values. */
  readonly mappedBack?: Obligation;
  /** Some assignments, as their variables that are 1, for which an indexed counterexample stands. */
  instances(ones: ReadonlySet<number>): ReadonlySet<number>[];
  /** The original obligation, with constants for some variables, which include all the targets. */
  original(constants: ReadonlyMap<number, number>): Obligation;
}
