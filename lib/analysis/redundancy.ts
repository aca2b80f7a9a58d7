// The formula graph drops only what one operand absorbs from the other, so a formula may still read a charge that can
// never matter, as in figure 3 of Bryant 1987. In small formulas, trying to drop each operand in turn finds those.
import { Bdd, FALSE as NEVER, TRUE as ALWAYS } from "../bdd/bdd.ts";
import { NodeLimit } from "../bdd/node-table.ts";
import { FALSE, type FormulaGraph, TRUE, variableSamples } from "./formula-graph.ts";
import {
  type Algebra,
  applyProgram,
  BITS,
  compileProgram,
  FALSE_REGISTER,
  inputsRead,
  type Program,
  TRUE_REGISTER,
} from "./program.ts";

/** The work grows with the square of this. */
const MOST_OPERATIONS = 64;
const BDD_NODES = 2 ** 15;

/** Tells whether a program, as it is changed in place, still has the results that it began with on these inputs. */
function watcher(program: Program, algebra: Algebra, inputs: ArrayLike<number>): () => boolean {
  const run = (): Int32Array => applyProgram(program, algebra, (register) => inputs[register]);
  const expected = run();
  return () => run().every((value, result) => value === expected[result]);
}

/** Gives an operation one of its operands twice, wherever the results stay the same. */
function dropOperands(program: Program, isUnchanged: () => boolean): void {
  const { left, right } = program;
  for (let operation = left.length - 1; operation >= 0; operation--) {
    const [a, b] = [left[operation], right[operation]];
    const dropped = [a, b].some((operand) => {
      left[operation] = right[operation] = operand;
      return isUnchanged();
    });
    if (!dropped) [left[operation], right[operation]] = [a, b];
  }
}

/**
 * Terms equal to the roots, with no operand that could be left out; or undefined if the roots are too large for that.
 */
export function withoutRedundancy(
  graph: FormulaGraph,
  inputCount: number,
  roots: readonly number[],
): number[] | undefined {
  const program = compileProgram(graph, inputCount, roots);
  if (program.isAnd.length > MOST_OPERATIONS) return undefined;
  const read = inputsRead(program);
  const inputs = (constants: [number, number], variable: (register: number) => number): Int32Array => {
    const values = Int32Array.from(read, (is, register) =>
      is === 1 && register > TRUE_REGISTER ? variable(register) : 0,
    );
    [values[FALSE_REGISTER], values[TRUE_REGISTER]] = constants;
    return values;
  };
  try {
    const bdd = new Bdd({ nodeLimit: BDD_NODES });
    // Samples refute most attempts before the BDDs are asked.
    const watchers = [
      ...variableSamples(0).map((_, word) =>
        watcher(
          program,
          BITS,
          inputs([0, -1], (register) => variableSamples(register)[word]),
        ),
      ),
      watcher(
        program,
        bdd,
        inputs([NEVER, ALWAYS], (register) => bdd.variable(register)),
      ),
    ];
    dropOperands(program, () => watchers.every((isUnchanged) => isUnchanged()));
  } catch (error) {
    if (error instanceof NodeLimit) return undefined;
    throw error;
  }
  const terms = inputs([FALSE, TRUE], (register) => graph.variable(register));
  return [...applyProgram(program, graph, (register) => terms[register])];
}
