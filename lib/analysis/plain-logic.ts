import { AND, TRUE, VARIABLE } from "./formula-graph.ts";
import { HIGH_RAIL } from "./program.ts";
import type { SettledLogic } from "./settled-logic.ts";

export interface Gate {
  readonly kind: "and" | "or" | "not";
  readonly operands: readonly number[];
}

/** Two-valued logic. Signals are numbered: the constants 0 and 1, the inputs, and then the gates in order. */
export interface PlainLogic {
  readonly gates: readonly Gate[];
  /** The signal of each output. */
  readonly outputs: readonly number[];
}

/** The single-rail form of logic whose outputs are all definite: of a definite node's rails, one negates the other. */
export function plainLogicOf({ formulas, definite, inputs, outputs }: SettledLogic): PlainLogic {
  const { size, operator, left, right } = formulas.graph;
  /** By term: an earlier one that is its complement, or 0. */
  const negates = new Int32Array(size);
  definite.forEach((is, node) => {
    const [first, second] = formulas.of(node).sort((a, b) => a - b);
    if (is === 1 && first > TRUE) negates[second] = first;
  });
  const operandsOf = (term: number): number[] =>
    negates[term] > 0 ? [negates[term]] : operator[term] === VARIABLE ? [] : [left[term], right[term]];

  const roots = outputs.map((node) => formulas.of(node)[HIGH_RAIL]);
  const needed = new Uint8Array(size);
  for (const root of roots) needed[root] = 1;
  for (let term = size - 1; term > TRUE; term--)
    if (needed[term] === 1) for (const operand of operandsOf(term)) needed[operand] = 1;

  const signalOf = new Int32Array(size);
  let signals = (signalOf[TRUE] = 1) + 1;
  for (const node of inputs) signalOf[formulas.of(node)[HIGH_RAIL]] = signals++;
  const gates: Gate[] = [];
  for (let term = TRUE + 1; term < size; term++) {
    const operands = needed[term] === 1 ? operandsOf(term).map((operand) => signalOf[operand]) : [];
    if (operands.length === 0) continue;
    gates.push({ kind: operands.length === 1 ? "not" : operator[term] === AND ? "and" : "or", operands });
    signalOf[term] = signals++;
  }
  return { gates, outputs: roots.map((root) => signalOf[root]) };
}
