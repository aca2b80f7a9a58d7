// A subnetwork's formulas, bound to the signals of a network.
import { analyzeShape, type ShapeProgram } from "../analysis/analyze-shape.ts";
import type { ShapeUse } from "../analysis/network.ts";
import { HIGH_RAIL, inputsRead, LOW_RAIL, railOf, RAILS, slotOf } from "../analysis/program.ts";
import { allFaults, faultSlot, isOwnSlot, type ShapeFault } from "../analysis/steady-state.ts";
import { memoized } from "../collections/memo.ts";
import { D_TYPE } from "../netlist/netlist.ts";
import { FIRST_OWN_SLOT, type Shape, VDD_SLOT } from "../netlist/shapes.ts";
import * as L from "./lanes/layout.ts";

export interface Unit {
  /** See lanes/layout.ts. */
  readonly code: Int32Array;
  /** The signals whose change unsettles it. Its own charge is not one: a steady state leads to itself (thesis 6.7). */
  readonly reads: readonly number[];
  /** The nodes that it computes. Its others cannot affect anything that is observed. */
  readonly kept: readonly number[];
}

/** What faults do to one subnetwork. */
export interface Alterations {
  /** Each is present where its signal is 1, or if `inverted`, 0. */
  readonly faults: (ShapeFault & { readonly signal: number; readonly inverted?: boolean })[];
  /** Where its signal is 1, the subnetwork reads `value` in place of the node in a slot. */
  readonly taps: { readonly slot: number; readonly value: number; readonly signal: number }[];
}

/** A larger shape is analysed once with all the faults of a kind, as analysis would cost more than it saves. */
export const MOST_TAILORED_TRANSISTORS = 16;
/** The operations of the programs that are kept for use again: about 40 MB. */
const MOST_CACHED_OPERATIONS = 2 ** 22;

/** Equal for equal shapes of different netlists. */
const keyOf = memoized(({ shape: { sizes, type, strength, gate, source, drain }, observed }: ShapeUse): string =>
  [sizes, type, strength, gate, source, drain, observed.map(Number)].map((column) => column.join()).join(" "),
);

const ownGatesOf = memoized(
  ({ gate, type }: Shape): Set<number> => new Set(gate.filter((_, transistor) => type[transistor] !== D_TYPE)),
);

const slotsReadBy = memoized((program: ShapeProgram): number[] => {
  const read = inputsRead(program);
  return [...new Set([...read.keys()].filter((register) => read[register] === 1).map(slotOf))];
});

const nameOf = ({ kind, index }: ShapeFault): string => kind + index;

interface Analysed {
  readonly program: ShapeProgram;
  readonly slotOfFault: ReadonlyMap<string, number>;
}

export class UnitCompiler {
  private readonly cache = new Map<string, Map<string, Analysed>>();
  private cachedOperations = 0;

  /** `nodes` has the node in each slot, and `zero` is a signal that is always 0. */
  compile(use: ShapeUse, nodes: Int32Array, zero: number, { faults, taps }: Alterations): Unit {
    const { shape } = use;
    const { program, slotOfFault } = this.analyse(use, faults);
    const { inputCount, isAnd, left, right, results, kept } = program;
    const registers = new Int32Array(inputCount);
    const bind = (slot: number, signal: number, inverted = false): void => {
      registers[railOf(slot, HIGH_RAIL)] = railOf(signal, inverted ? LOW_RAIL : HIGH_RAIL);
      registers[railOf(slot, LOW_RAIL)] = railOf(signal, inverted ? HIGH_RAIL : LOW_RAIL);
    };
    for (let slot = 0; slot < slotOf(inputCount); slot++)
      bind(slot, slot >= FIRST_OWN_SLOT && slot < shape.slotCount ? nodes[slot] : zero, slot === VDD_SLOT);
    for (const fault of faults) bind(slotOfFault.get(nameOf(fault)) as number, fault.signal, fault.inverted);
    const reads = slotsReadBy(program)
      .filter((slot) => !isOwnSlot(shape, slot) || ownGatesOf(shape).has(slot))
      .map((slot) => slotOf(registers[railOf(slot, 0)]))
      .filter((signal) => signal !== zero);

    const operationCount = RAILS.length * taps.length + isAnd.length;
    const code = new Int32Array(L.UNIT_HEADER + L.OPERATION_WORDS * operationCount + L.RESULT_WORDS * kept.length);
    code[L.UNIT_OPERATIONS] = operationCount;
    code[L.UNIT_RESULTS] = kept.length;
    let at = L.UNIT_HEADER;
    let done = 0;
    const emit = (isOr: boolean, a: number, b: number): number => {
      code[at++] = a;
      code[at++] = 2 * b + Number(isOr);
      return ~done++;
    };
    // Cho and Bryant, section 4: the fault sets one rail and clears the other.
    for (const { slot, value, signal } of taps) {
      const [set, cleared] = (value === 1 ? RAILS : RAILS.toReversed()).map((rail) => railOf(slot, rail));
      registers[set] = emit(true, registers[set], railOf(signal, HIGH_RAIL));
      registers[cleared] = emit(false, registers[cleared], railOf(signal, LOW_RAIL));
      reads.push(signal);
    }
    const first = done;
    const bound = (register: number): number =>
      register < inputCount ? registers[register] : ~(first + register - inputCount);
    for (let operation = 0; operation < isAnd.length; operation++)
      emit(isAnd[operation] === 0, bound(left[operation]), bound(right[operation]));
    kept.forEach((own, index) => {
      code[at++] = nodes[FIRST_OWN_SLOT + own];
      for (const rail of RAILS) code[at++] = bound(results[railOf(index, rail)]);
    });
    return { code, reads, kept: kept.map((own) => nodes[FIRST_OWN_SLOT + own]) };
  }

  private analyse(use: ShapeUse, wanted: Alterations["faults"]): Analysed {
    const { shape, observed } = use;
    // A shape with an added transistor serves one group of faults alone.
    const tailored = shape.type.length <= MOST_TAILORED_TRANSISTORS || wanted.some(({ inverted }) => inverted);
    const kinds = new Set(wanted.map(({ kind }) => kind));
    const key = (tailored ? wanted.map(nameOf) : [...kinds]).sort().join();
    const known = this.cache.get(keyOf(use))?.get(key);
    if (known) return known;

    const faults = tailored ? wanted : allFaults(shape).filter(({ kind }) => kinds.has(kind));
    const program = analyzeShape(shape, { faults }, observed);
    const analysed = {
      program,
      slotOfFault: new Map(faults.map((fault, index) => [nameOf(fault), faultSlot(shape, index)])),
    };
    if ((this.cachedOperations += program.isAnd.length) > MOST_CACHED_OPERATIONS) {
      this.cache.clear();
      this.cachedOperations = 0;
    }
    this.cache.set(keyOf(use), (this.cache.get(keyOf(use)) ?? new Map()).set(key, analysed));
    return analysed;
  }
}
