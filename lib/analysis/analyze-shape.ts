import { memoized } from "../collections/memo.ts";
import { FIRST_OWN_SLOT, type Shape } from "../netlist/shapes.ts";
import { type FormulaGraph, TRUE, VARIABLE } from "./formula-graph.ts";
import { compileProgram, type Program, railOf, RAILS, slotOf } from "./program.ts";
import { withoutRedundancy } from "./redundancy.ts";
import { isOwnSlot, staleSlot, SteadyState, type Variant } from "./steady-state.ts";

/** The formulas of some of a shape's own nodes. */
export interface ShapeProgram extends Program {
  /**
   * Those nodes, in rising order. The rails of the kth are at `results[railOf(k, rail)]`, and under decay its stale
   * flag is at `results[2 * kept.length + k]`.
   */
  readonly kept: readonly number[];
}

/** The wanted nodes, and those whose state their formulas read, directly or not (Bryant 1987, 5.1). */
function essentialNodes(
  graph: FormulaGraph,
  wanted: readonly boolean[],
  formulas: readonly (readonly number[])[],
  ownerOf: (slot: number) => number | undefined,
): number[] {
  const essential = [...wanted];
  const seen = new Uint8Array(graph.size);
  const pending = wanted.flatMap((is, own) => (is ? formulas[own] : []));
  for (let term; (term = pending.pop()) !== undefined;) {
    if (term <= TRUE || seen[term] === 1) continue;
    seen[term] = 1;
    if (graph.operator[term] !== VARIABLE) pending.push(graph.left[term], graph.right[term]);
    else {
      const own = ownerOf(slotOf(graph.left[term]));
      if (own === undefined || essential[own]) continue;
      essential[own] = true;
      pending.push(...formulas[own]);
    }
  }
  return essential.flatMap((is, own) => (is ? [own] : []));
}

/**
 * The program that takes a subnetwork of this shape through one unit step. Given which own nodes are `observed` from
 * outside, it leaves out the nodes that cannot affect those.
 */
export function analyzeShape(shape: Shape, variant: Variant = {}, observed?: readonly boolean[]): ShapeProgram {
  const { graph, reached, stale } = new SteadyState(shape, variant, observed);
  const firstStale = staleSlot(shape, variant, 0);
  const inputCount = railOf(firstStale + (variant.decay ? shape.sizes.length : 0), 0);
  const ownerOf = (slot: number): number | undefined =>
    isOwnSlot(shape, slot) ? slot - FIRST_OWN_SLOT : slot >= firstStale ? slot - firstStale : undefined;
  /** By own node: its rails, and any stale flag. */
  const formulas = stale.map((flag, own) => [
    ...RAILS.map((rail) => reached[rail][own]),
    ...(variant.decay ? [flag] : []),
  ]);

  let kept = [...shape.sizes.keys()];
  if (observed) {
    kept = essentialNodes(graph, observed, formulas, ownerOf);
    const roots = kept.flatMap((own) => formulas[own]);
    const lean = kept.some((own) => !observed[own]) && withoutRedundancy(graph, inputCount, roots);
    if (lean) {
      for (const own of kept) formulas[own] = lean.splice(0, formulas[own].length);
      kept = essentialNodes(graph, observed, formulas, ownerOf);
    }
  }
  const rails = kept.flatMap((own) => formulas[own].slice(0, RAILS.length));
  const flags = kept.flatMap((own) => formulas[own].slice(RAILS.length));
  return { ...compileProgram(graph, inputCount, [...rails, ...flags]), kept };
}

/** The plain program for every own node. */
export const programOf = memoized((shape: Shape): Program => analyzeShape(shape));
