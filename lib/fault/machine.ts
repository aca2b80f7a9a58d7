import { type Algebra, BITS } from "../analysis/program.ts";
import type { Wiring } from "./wiring.ts";

/** Sets of circuits, as numbers: the bits of a word, or a BDD. */
export interface CircuitSets extends Algebra {
  readonly all: number;
  readonly none: number;
  not(set: number): number;
}

export const WORD_BITS = 32;
export const LANE_SETS: CircuitSets = { ...BITS, all: -1, none: 0, not: (a) => ~a };

/**
 * Runs a wiring for many circuits at once, under unit delay. A rail is `words` sets: the circuits in which it is true.
 */
export interface Machine {
  readonly sets: CircuitSets;
  readonly words: number;
  /** A view of all the rails. */
  readonly rails: Int32Array;
  /** Begins again with every signal X, and every unit still to be evaluated. */
  load(wiring: Wiring): void;
  rail(signal: number, rail: number, word: number): number;
  set(signal: number, word: number, high: number, low: number): void;
  enqueueAll(): void;
  /** Takes at most `limit` steps, and gives the number that changed a node. `widening` makes X of any change. */
  run(limit: number, widening: boolean): number;
}

const NO_LIMIT = 2 ** 31 - 1;
const SPARE_STEPS = 100;

/** Steps on, watching for a state to come round again (Brent's method). False if one does, or at the limit. */
function comesToRest(machine: Machine, limit: number): boolean {
  const { buffer, byteOffset, byteLength } = machine.rails;
  const state = Buffer.from(buffer, byteOffset, byteLength);
  for (let steps = 0, span = 2; steps < limit; span *= 2) {
    const earlier = Buffer.from(state);
    for (const end = Math.min(limit, steps + span); steps < end; steps++) {
      if (machine.run(1, false) === 0) return true;
      if (state.equals(earlier)) return false;
    }
  }
  return false;
}

/**
 * Brings every circuit to rest; `usual` is the most steps that the good one has needed. In the circuits that oscillate,
 * or are still moving after `limit` steps, each node that would change becomes X until none would. That state covers
 * the whole oscillation, wherever in it this began, and from there the steps can only remove Xs, so they end.
 */
export function settle(machine: Machine, usual: number, limit = SPARE_STEPS + 2 * usual): void {
  if (machine.run(usual + 1, false) <= usual || comesToRest(machine, limit - usual - 1)) return;
  do machine.enqueueAll();
  while (machine.run(NO_LIMIT, true) > 0);
  machine.enqueueAll();
  machine.run(NO_LIMIT, false);
}
