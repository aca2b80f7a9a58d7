import { scrambled } from "../../analysis/formula-graph.ts";
import { X } from "../../sim/values.ts";

/** A cell from here on is a variable, numbered from 0. Below it is a value. */
export const FIRST_VARIABLE = X + 1;

/** The form of a test: rows of inputs, in which the generator chooses the variables (Cho and Bryant, section 8). */
export interface Template {
  readonly rows: readonly (readonly number[])[];
  readonly variableCount: number;
}

/** Rows of input values. A test assumes nothing of the state in which it finds the circuit. */
export type Test = readonly (readonly number[])[];

/** Every input of every row is a variable of its own. */
export function freeTemplate(inputCount: number, rowCount: number): Template {
  const rows = Array.from({ length: rowCount }, (_, row) =>
    Array.from({ length: inputCount }, (_, column) => FIRST_VARIABLE + row * inputCount + column),
  );
  return { rows, variableCount: inputCount * rowCount };
}

export function testFrom({ rows }: Template, values: readonly number[]): Test {
  return rows.map((row) => row.map((cell) => (cell < FIRST_VARIABLE ? cell : values[cell - FIRST_VARIABLE])));
}

/** The same numbers in every run, so that the same input gives the same tests. */
export class Dice {
  private throws = 0;

  below(bound: number): number {
    return (scrambled(++this.throws) >>> 1) % bound;
  }

  bits(count: number): number[] {
    return Array.from({ length: count }, () => this.below(2));
  }
}
