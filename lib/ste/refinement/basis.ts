// What refinement and the search for real runs may say of a verdict.
import type { BasisStep } from "../result.ts";

export const ADDITIONS_COVER: BasisStep = {
  kind: "inferred",
  text: "the added variables take every value, so this is the verdict of the assertion as written",
};

export const AT_REST: BasisStep = {
  kind: "inferred",
  text: "stored values were split into cases, which cover the runs that come to rest on 0 and 1 in phase 0",
};

export const REAL_RUNS: BasisStep = {
  kind: "checked",
  text: "for all values of the variables, a real run meets the givens",
};

export const REAL_COUNTEREXAMPLE: BasisStep = { kind: "checked", text: "a real run has this counterexample" };

export const SPURIOUS: BasisStep = { kind: "checked", text: "the first run's counterexample is spurious" };
