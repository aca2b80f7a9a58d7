import { withInputs } from "../netlist/edit.ts";
import { type Netlist, NONE } from "../netlist/netlist.ts";
import { HIGH, LOW, X } from "../sim/values.ts";
import type { VectorPorts, VectorRows } from "../sim/vectors.ts";

/** What a test is applied to. `set`, `force` and `release` are those of an Engine. */
export interface Bench {
  set(node: number, value: number): void;
  force(node: number, value: number): void;
  release(node: number): void;
  /** Every node but the supplies becomes X and free. */
  reset(): void;
  settle(): void;
  /** `expected` is what the test says that the good circuit gives, or X. */
  observe(node: number, expected: number): void;
}

/** The nodes that a test touches. */
export interface TestAccess {
  /** The nodes that the test drives from first to last are inputs of it. */
  readonly netlist: Netlist;
  /** The storage nodes that it forces at times. */
  readonly forced: readonly number[];
  readonly observed: readonly number[];
}

/** A test that can be applied many times. A pattern is a row of a table, or a phase of a script. */
export interface Stimulus extends TestAccess {
  readonly patternCount: number;
  apply(pattern: number, bench: Bench): void;
}

export function tableAccess(netlist: Netlist, { inputs, outputs, clock }: VectorPorts): TestAccess {
  return { netlist: withInputs(netlist, clock === NONE ? inputs : [...inputs, clock]), forced: [], observed: outputs };
}

export function pulseClock(clock: number, bench: Pick<Bench, "set" | "settle">): void {
  if (clock === NONE) return;
  for (const level of [HIGH, LOW]) {
    bench.set(clock, level);
    bench.settle();
  }
}

/** An X hides its output in the rows that `givesOutputs`; in the others every output is observed. */
export function tableStimulus(
  access: TestAccess,
  { inputs, outputs, clock }: VectorPorts,
  rows: VectorRows,
  givesOutputs?: Uint8Array,
): Stimulus {
  return {
    ...access,
    patternCount: rows.count,
    apply(row, bench) {
      if (clock !== NONE) bench.set(clock, LOW);
      inputs.forEach((node, column) => bench.set(node, rows.inputs[row * inputs.length + column]));
      bench.settle();
      outputs.forEach((node, column) => {
        const expected = rows.expected[row * outputs.length + column];
        if (expected !== X || givesOutputs?.[row] !== 1) bench.observe(node, expected);
      });
      pulseClock(clock, bench);
    },
  };
}
