import { AND, FALSE, type FormulaGraph, TRUE, VARIABLE } from "./formula-graph.ts";

// A value has two rails: HIGH_RAIL is true if it may be 1, LOW_RAIL if it may be 0. X has both.
export const HIGH_RAIL = 0;
export const LOW_RAIL = 1;

export const RAILS = [HIGH_RAIL, LOW_RAIL];

/** The variable, and the register, of one rail of a shape's slot. */
export function railOf(slot: number, rail: number): number {
  return 2 * slot + rail;
}

export function slotOf(register: number): number {
  return register >> 1;
}

/** Gnd is never 1 and always 0, so its rails serve as the constants. */
export const FALSE_REGISTER = 0;
export const TRUE_REGISTER = 1;

/**
 * Formulas as straight-line code. The first `inputCount` registers hold the rails of slots, beginning with the two
 * supplies; operation i writes register `inputCount + i`.
 */
export interface Program {
  readonly inputCount: number;
  /** 1 for AND, 0 for OR. */
  readonly isAnd: Uint8Array;
  readonly left: Int32Array;
  readonly right: Int32Array;
  /** The register of each formula. For a shape, the new rails of its own nodes, indexed by `railOf(own, rail)`. */
  readonly results: Int32Array;
}

/** The operations that `roots` need, in order. */
export function compileProgram(graph: FormulaGraph, inputCount: number, roots: readonly number[]): Program {
  const needed = new Uint8Array(graph.size);
  for (const root of roots) needed[root] = 1;
  for (let term = needed.length - 1; term > TRUE; term--) {
    if (needed[term] === 1 && graph.operator[term] !== VARIABLE)
      needed[graph.left[term]] = needed[graph.right[term]] = 1;
  }
  const register = new Int32Array(needed.length);
  register[FALSE] = FALSE_REGISTER;
  register[TRUE] = TRUE_REGISTER;
  const operations: number[] = [];
  for (let term = TRUE + 1; term < needed.length; term++) {
    if (needed[term] === 0) continue;
    register[term] = graph.operator[term] === VARIABLE ? graph.left[term] : inputCount + operations.push(term) - 1;
  }
  return {
    inputCount,
    isAnd: Uint8Array.from(operations, (term) => Number(graph.operator[term] === AND)),
    left: Int32Array.from(operations, (term) => register[graph.left[term]]),
    right: Int32Array.from(operations, (term) => register[graph.right[term]]),
    results: Int32Array.from(roots, (term) => register[term]),
  };
}

/** Where a program's values live: bit lanes, BDDs, or anything else with AND and OR. */
export interface Algebra {
  and(a: number, b: number): number;
  or(a: number, b: number): number;
}

/** 32 lanes in a word. */
export const BITS: Algebra = { and: (a, b) => a & b, or: (a, b) => a | b };

/** Fills the registers after the inputs, which the caller has loaded. */
export function runProgram({ inputCount, isAnd, left, right }: Program, algebra: Algebra, registers: Int32Array): void {
  for (let operation = 0; operation < isAnd.length; operation++) {
    const a = registers[left[operation]];
    const b = registers[right[operation]];
    registers[inputCount + operation] = isAnd[operation] === 1 ? algebra.and(a, b) : algebra.or(a, b);
  }
}

/** Runs a program on values that lie anywhere. `input` gives the value of an input register. */
export function applyProgram(program: Program, algebra: Algebra, input: (register: number) => number): Int32Array {
  const registers = new Int32Array(program.inputCount + program.isAnd.length);
  for (let register = 0; register < program.inputCount; register++) registers[register] = input(register);
  runProgram(program, algebra, registers);
  return program.results.map((register) => registers[register]);
}

/** By input register: 1 if a formula reads it. */
export function inputsRead({ inputCount, left, right, results }: Program): Uint8Array {
  const read = new Uint8Array(inputCount);
  for (const registers of [left, right, results])
    for (const register of registers) if (register < inputCount) read[register] = 1;
  return read;
}
