import { type Netlist, NONE } from "../netlist/netlist.ts";
import type { Engine } from "./engine.ts";
import { HIGH, LOW, X } from "./values.ts";

/** The nodes of a table's columns. */
export interface VectorPorts {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** It starts at 0 and is pulsed after each row; or NONE. */
  readonly clock: number;
}

/** Consecutive rows of a table. Values lie row after row, a byte each. */
export interface VectorRows {
  readonly count: number;
  readonly inputs: Uint8Array;
  /** X where nothing is expected. */
  readonly expected: Uint8Array;
}

/** A row after which these nodes kept changing. They were made X. */
export interface Oscillation {
  readonly row: number;
  readonly nodes: readonly number[];
}

export interface VectorResults {
  /** Laid out like `expected`. */
  readonly outputs: Uint8Array;
  readonly oscillations: readonly Oscillation[];
}

/** Applies rows in order. The circuit keeps its state from one call to the next. */
export interface VectorRunner {
  run(rows: VectorRows): VectorResults;
}

export type Circuit = Pick<Engine, "value" | "force" | "release" | "settle" | "changed">;

const SPARE_STEPS = 100;

/**
 * More steps than any network without feedback needs: a signal passes each node once, after one step to share charge.
 */
export function stepLimitOf(netlist: Netlist): number {
  return SPARE_STEPS + 2 * netlist.nodes.count;
}

/** One row at a time, in exact unit delay. */
export class ScalarRunner implements VectorRunner {
  private readonly limit: number;

  constructor(
    netlist: Netlist,
    private readonly ports: VectorPorts,
    private readonly circuit: Circuit,
  ) {
    this.limit = stepLimitOf(netlist);
    if (ports.clock !== NONE) circuit.force(ports.clock, LOW);
  }

  run(rows: VectorRows): VectorResults {
    const { circuit } = this;
    const { inputs, outputs, clock } = this.ports;
    const values = new Uint8Array(rows.count * outputs.length);
    const oscillations: Oscillation[] = [];
    for (let row = 0, from = 0, to = 0; row < rows.count; row++) {
      for (const node of inputs) circuit.force(node, rows.inputs[from++]);
      let restless = this.settle();
      for (const node of outputs) values[to++] = circuit.value(node);
      if (clock !== NONE) {
        for (const level of [HIGH, LOW]) {
          circuit.force(clock, level);
          const nodes = this.settle();
          restless ??= nodes;
        }
      }
      if (restless) oscillations.push({ row, nodes: restless });
    }
    return { outputs: values, oscillations };
  }

  /** Brings the circuit to rest. If it oscillates, gives the nodes that had to be made X for that. */
  private settle(): number[] | undefined {
    const { circuit, limit } = this;
    if (circuit.settle(limit)) return undefined;
    const held = new Set<number>();
    for (let before = -1; held.size > before;) {
      before = held.size;
      for (const node of circuit.changed()) held.add(node);
      for (const node of held) circuit.force(node, X);
      if (circuit.settle(limit)) break;
    }
    for (const node of held) circuit.release(node);
    circuit.settle(limit);
    return [...held].sort((a, b) => a - b);
  }
}

/** The rows in which an output differs from a value that is expected. */
export function wrongRows({ count, expected }: VectorRows, outputs: Uint8Array): number[] {
  const width = expected.length / count;
  const wrong: number[] = [];
  for (let at = 0; at < expected.length; at++) {
    if (expected[at] === X || expected[at] === outputs[at]) continue;
    const row = Math.floor(at / width);
    if (wrong.at(-1) !== row) wrong.push(row);
  }
  return wrong;
}
