// What a library says that a cell does.
import type { FilePosition } from "../../diagnostics/finding.ts";
import type { Expression, Variable } from "../specification.ts";

/** Every signal is a one-bit variable, numbered from 0 within its cell. */
export function indexOf(signal: Variable): number {
  return signal.bits[0];
}

export interface CellOutput {
  readonly pin: string;
  readonly value: Expression;
  /** When the pin drives nothing. */
  readonly threeState?: Expression;
}

/** A flip-flop, which takes `data` when `clock` rises, or a latch, which follows it while `clock` is 1. */
export interface Register {
  readonly kind: "ff" | "latch";
  readonly state: Variable;
  readonly inverse: Variable;
  readonly clock: Expression;
  readonly data: Expression;
  readonly clear: Expression;
  readonly preset: Expression;
  /** The state and its inverse while clear and preset are both active: L, H, N (no change), T (toggle) or X. */
  readonly whenBoth: readonly [string, string];
}

/** Rows of Liberty's symbols. The first row that matches gives the next states. */
export interface StateTable {
  readonly kind: "table";
  readonly inputs: readonly Variable[];
  readonly states: readonly Variable[];
  readonly rows: readonly (readonly [inputs: string[], present: string[], next: string[]])[];
}

export interface Cell {
  readonly name: string;
  readonly position: FilePosition;
  readonly signalCount: number;
  /** The pins that are driven from outside. */
  readonly inputs: readonly Variable[];
  readonly outputs: readonly CellOutput[];
  readonly storage: readonly (Register | StateTable)[];
  /** Why the description cannot be checked, if it cannot. */
  readonly unsupported?: string;
}
