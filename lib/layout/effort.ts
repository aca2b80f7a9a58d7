// Shapes piled on one spot cost the square of their number, so a small file could keep the extractor busy for days.
// Searches count their work here, where it costs less than a budget handed through every call.

/** A search that finds no more than this is free. */
const USUAL_HITS = 32;
/** Against one for a box. */
const STEPS_PER_OUTLINE = 30;

let remaining = Infinity;
let refusal: () => Error;

export function spend(steps: number): void {
  if ((remaining -= steps) < 0) throw refusal();
}

export function spendOnHits(hits: number, anySlanted: boolean): number {
  if (hits > USUAL_HITS) spend((hits - USUAL_HITS) * (anySlanted ? STEPS_PER_OUTLINE : 1));
  return hits;
}

/** Runs `work`, which must not wait for anything, and throws if it spends more than `steps`. */
export function withinEffort<Result>(steps: number, whenSpent: () => Error, work: () => Result): Result {
  [remaining, refusal] = [steps, whenSpent];
  try {
    return work();
  } finally {
    remaining = Infinity;
  }
}
