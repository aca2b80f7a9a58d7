// A part of a large formula graph, cut off at some nodes that it takes as free variables.
import { AND, FALSE, type FormulaGraph, TRUE } from "./formula-graph.ts";
import { variableSlot } from "./node-formulas.ts";
import { FALSE_REGISTER, type Program, railOf, RAILS, TRUE_REGISTER } from "./program.ts";

const NO_TERM = -1;

/** A rail of a node at which a window may end. */
export interface Border {
  /** The node's high rail when it was first met, which stands for it. */
  readonly node: number;
  readonly rail: number;
}

export class Window {
  /** The free nodes, in the order of a depth-first search. The kth has the program's `variableSlot(k)`. */
  readonly nodes: readonly number[];
  /** Its results are the roots. */
  readonly program: Program;
  /** By register. */
  private readonly terms: Int32Array;

  constructor(
    private readonly graph: FormulaGraph,
    roots: readonly number[],
    borderAt: (term: number) => Border | undefined,
  ) {
    const registers = new Map([
      [FALSE, FALSE_REGISTER],
      [TRUE, TRUE_REGISTER],
    ]);
    const slots = new Map<number, number>();
    const inside: number[] = [];
    for (let pending = [...roots], term; (term = pending.pop()) !== undefined;) {
      if (registers.has(term)) continue;
      const border = borderAt(term);
      if (border) {
        const slot = slots.get(border.node) ?? variableSlot(slots.size);
        slots.set(border.node, slot);
        registers.set(term, railOf(slot, border.rail));
      } else {
        registers.set(term, NO_TERM);
        inside.push(term);
        pending.push(graph.left[term], graph.right[term]);
      }
    }

    const inputCount = railOf(variableSlot(slots.size), 0);
    const operations = Int32Array.from(inside).sort();
    operations.forEach((term, operation) => registers.set(term, inputCount + operation));
    const registerOf = (term: number): number => registers.get(term) as number;
    this.nodes = [...slots.keys()];
    this.terms = new Int32Array(inputCount + operations.length).fill(NO_TERM);
    registers.forEach((register, term) => (this.terms[register] = term));
    this.program = {
      inputCount,
      isAnd: new Uint8Array(operations.map((term) => Number(graph.operator[term] === AND))),
      left: operations.map((term) => registerOf(graph.left[term])),
      right: operations.map((term) => registerOf(graph.right[term])),
      results: new Int32Array(roots.map(registerOf)),
    };
  }

  get size(): number {
    return this.terms.length;
  }

  /**
   * By free node: its rank by influence, which puts a multiplexer's selectors ahead of its data. Each root has a weight
   * of 1, and each operation hands half of its weight to either operand.
   */
  ranksByInfluence(): number[] {
    const { inputCount, left, right, results } = this.program;
    const weights = new Float64Array(this.size);
    for (const register of results) weights[register]++;
    for (let operation = left.length - 1; operation >= 0; operation--) {
      const half = weights[inputCount + operation] / 2;
      weights[left[operation]] += half;
      weights[right[operation]] += half;
    }
    const influence = this.nodes.map((_, k) =>
      RAILS.reduce((sum, rail) => sum + weights[railOf(variableSlot(k), rail)], 0),
    );
    const ranks = new Array<number>(influence.length);
    [...influence.keys()].sort((a, b) => influence[b] - influence[a]).forEach((k, rank) => (ranks[k] = rank));
    return ranks;
  }

  /**
   * The roots, rebuilt so that of the registers with one canonical function only the first is used. Terms before
   * `firstNew` are left as they are, since other formulas share them.
   */
  mergedRoots(functions: Int32Array, firstNew: number): number[] {
    const { graph, terms } = this;
    const { inputCount, isAnd, left, right, results } = this.program;
    const firsts = new Map<number, number>();
    const twins = functions.map((f, register) => {
      if (terms[register] === NO_TERM) return register;
      if (!firsts.has(f)) firsts.set(f, register);
      return firsts.get(f) as number;
    });
    const needed = new Uint8Array(this.size);
    for (const register of results) needed[twins[register]] = 1;
    const isRebuilt = (operation: number): boolean =>
      needed[inputCount + operation] === 1 && terms[inputCount + operation] >= firstNew;
    for (let operation = isAnd.length - 1; operation >= 0; operation--)
      if (isRebuilt(operation)) needed[twins[left[operation]]] = needed[twins[right[operation]]] = 1;

    const rebuilt = terms.slice();
    for (let operation = 0; operation < isAnd.length; operation++) {
      if (!isRebuilt(operation)) continue;
      const [a, b] = [rebuilt[twins[left[operation]]], rebuilt[twins[right[operation]]]];
      rebuilt[inputCount + operation] = isAnd[operation] === 1 ? graph.and(a, b) : graph.or(a, b);
    }
    return Array.from(results, (register) => rebuilt[twins[register]]);
  }
}
