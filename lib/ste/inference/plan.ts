import type { FilePosition } from "../../diagnostics/finding.ts";
import type { Assertion, Expression, NodeName, Variable } from "../specification.ts";
import type { Power, SymmetryDeclaration } from "../symmetry/declaration.ts";

/** One step of a proof: an instance of an earlier assertion. */
export interface Use {
  readonly position: FilePosition;
  readonly lemma: Assertion;
  /** Values for the lemma's variables. The others are the goal's own. */
  readonly bindings: ReadonlyMap<Variable, Expression>;
  readonly powers: readonly Power[];
  /** The time of the goal, counted through all its stages, that is the lemma's time 0. */
  readonly time: number;
  readonly guard?: Expression;
}

/** The assertion is the image, under `powers`, of one that is run on a model with X-drivers at `cuts`. */
export interface Reduction {
  readonly kind: "reduction";
  readonly cuts: readonly NodeName[];
  readonly powers: readonly Power[];
}

/** How to decide an assertion other than by one run of the whole circuit. It does not change what that means. */
export type Plan =
  | Reduction
  | { readonly kind: "inference"; readonly uses: readonly Use[] }
  /** In place of stages, the assertion claims a symmetry. */
  | { readonly kind: "symmetry"; readonly declaration: SymmetryDeclaration };

export function powersIn(plan: Plan): readonly Power[] {
  if (plan.kind === "symmetry") return [];
  return plan.kind === "reduction" ? plan.powers : plan.uses.flatMap(({ powers }) => powers);
}

/** Those over the variables of the plan's own assertion. */
export function expressionsIn(plan: Plan): Expression[] {
  const uses = plan.kind === "inference" ? plan.uses : [];
  return [
    ...powersIn(plan).map(({ exponent }) => exponent),
    ...uses.flatMap(({ bindings, guard }) => [...bindings.values(), ...(guard ? [guard] : [])]),
  ];
}
