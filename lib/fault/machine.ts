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

/** Runs a wiring for many circuits at once, under unit delay. A rail is `words` sets: the circuits in which it is true. */
export interface Machine {
  readonly sets: CircuitSets;
  readonly words: number;
  /** Begins again with every signal X, and every unit still to be evaluated. */
  load(wiring: Wiring): void;
  rail(signal: number, rail: number, word: number): number;
  set(signal: number, word: number, high: number, low: number): void;
  enqueueAll(): void;
  /** Takes at most `limit` steps, and gives the number that changed a node. `widening` makes X of any change. */
  run(limit: number, widening: boolean): number;
}

export const NO_LIMIT = 2 ** 31 - 1;
const SPARE_STEPS = 100;

/** The steps after which a faulty circuit is taken to oscillate, given the most that the good one has needed. */
export function stepLimitFor(goodSteps: number): number {
  return SPARE_STEPS + 2 * goodSteps;
}

/**
 * Brings every circuit to rest. In those that are still moving after `limit` steps, each node that would change becomes
 * X until none would. That state covers the whole oscillation, and from it the steps can only remove Xs, so they end.
 */
export function settle(machine: Machine, limit: number): void {
  if (machine.run(limit, false) < limit) return;
  do machine.enqueueAll();
  while (machine.run(NO_LIMIT, true) > 0);
  machine.enqueueAll();
  machine.run(NO_LIMIT, false);
}
