import { FALSE, type Logic, not, TRUE } from "../bdd/bdd.ts";
import { HIGH, LOW, X } from "../sim/values.ts";

/** A symbolic ternary value: the assignments under which a node may be 1, and may be 0. */
export interface Rails {
  readonly high: number;
  readonly low: number;
}

export const UNKNOWN: Rails = { high: TRUE, low: TRUE };

/** The value that is 1 where `f` holds and 0 elsewhere. */
export function definite(f: number): Rails {
  return { high: f, low: not(f) };
}

/** The rails of LOW, HIGH or X. */
export function scalarRails(value: number): Rails {
  return { high: value === LOW ? FALSE : TRUE, low: value === HIGH ? FALSE : TRUE };
}

/** LOW, HIGH or X, for rails that are constant. */
export function scalarOf({ high, low }: Rails): number {
  return high === low ? X : high === TRUE ? HIGH : LOW;
}

/** The assignments under which a value is X. */
export function unknownWhen(bdd: Logic, { high, low }: Rails): number {
  return bdd.and(high, low);
}

export function mapRails({ high, low }: Rails, transform: (rail: number) => number): Rails {
  return { high: transform(high), low: transform(low) };
}

/** The value that is both. Neither rail holds where they contradict each other. */
export function both(bdd: Logic, a: Rails, b: Rails): Rails {
  return { high: bdd.and(a.high, b.high), low: bdd.and(a.low, b.low) };
}

/** The value that may be either. */
export function either(bdd: Logic, a: Rails, b: Rails): Rails {
  return { high: bdd.or(a.high, b.high), low: bdd.or(a.low, b.low) };
}
