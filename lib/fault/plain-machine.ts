import { HIGH_RAIL, LOW_RAIL, railOf } from "../analysis/program.ts";
import { members } from "../collections/groups.ts";
import { WorkList } from "../collections/work-list.ts";
import { NONE } from "../netlist/netlist.ts";
import * as L from "./lanes/layout.ts";
import type { CircuitSets, Machine } from "./machine.ts";
import type { Wiring } from "./wiring.ts";

type Change = readonly [node: number, high: number, low: number];

/** A machine of one word, over any sets: BDDs for symbolic simulation, or 32 lanes where WebAssembly cannot start. */
export class PlainMachine implements Machine {
  readonly words = 1;
  private wiring!: Wiring;
  rails = new Int32Array(0);
  private queue = new WorkList(0);
  private readonly values: number[] = [];

  constructor(readonly sets: CircuitSets) {}

  load(wiring: Wiring): void {
    this.wiring = wiring;
    this.rails = new Int32Array(railOf(wiring.signalCount, 0)).fill(this.sets.all);
    this.queue = new WorkList(wiring.units.length);
    this.enqueueAll();
  }

  rail(signal: number, rail: number): number {
    return this.rails[railOf(signal, rail)];
  }

  set(signal: number, _word: number, high: number, low: number): void {
    if (high === this.rail(signal, HIGH_RAIL) && low === this.rail(signal, LOW_RAIL)) return;
    this.commit([signal, high, low]);
    if (this.wiring.ownerOf[signal] !== NONE) this.queue.add(this.wiring.ownerOf[signal]);
  }

  enqueueAll(): void {
    this.wiring.units.forEach((_, unit) => this.queue.add(unit));
  }

  run(limit: number, widening: boolean): number {
    for (let steps = 0; steps < limit; steps++) {
      const changes: Change[] = [];
      while (this.queue.size > 0) this.evaluate(this.queue.pop(), widening, changes);
      if (changes.length === 0) return steps;
      for (const change of changes) this.commit(change);
    }
    return limit;
  }

  /**
   * Settles without delay, taking the units in this order. If rails can only be lost, as from all X, or only be gained,
   * the order does not affect the result, and a good one spares all the passing values.
   */
  settleInOrder(order: readonly number[]): void {
    const due = new Uint8Array(this.wiring.units.length);
    const takeQueue = (): void => {
      while (this.queue.size > 0) due[this.queue.pop()] = 1;
    };
    for (takeQueue(); order.some((unit) => due[unit] === 1);) {
      for (const unit of order) {
        if (due[unit] === 0) continue;
        due[unit] = 0;
        const changes: Change[] = [];
        this.evaluate(unit, false, changes);
        for (const change of changes) this.commit(change);
        takeQueue();
      }
    }
  }

  private evaluate(unit: number, widening: boolean, changes: Change[]): void {
    const { sets, rails, values } = this;
    const { code } = this.wiring.units[unit];
    const read = (register: number): number => (register < 0 ? values[~register] : rails[register]);
    let at = L.UNIT_HEADER;
    for (let operation = 0; operation < code[L.UNIT_OPERATIONS]; operation++, at += L.OPERATION_WORDS) {
      const [a, b] = [read(code[at]), read(code[at + 1] >> 1)];
      values[operation] = (code[at + 1] & 1) === 1 ? sets.or(a, b) : sets.and(a, b);
    }
    for (; at < code.length; at += L.RESULT_WORDS) {
      const node = code[at];
      const [oldHigh, oldLow] = [this.rail(node, HIGH_RAIL), this.rail(node, LOW_RAIL)];
      const high = sets.or(read(code[at + 1]), widening ? oldHigh : sets.none);
      const low = sets.or(read(code[at + 2]), widening ? oldLow : sets.none);
      if (high !== oldHigh || low !== oldLow) changes.push([node, high, low]);
    }
  }

  private commit([signal, high, low]: Change): void {
    this.rails[railOf(signal, HIGH_RAIL)] = high;
    this.rails[railOf(signal, LOW_RAIL)] = low;
    for (const unit of members(this.wiring.readers, signal)) this.queue.add(unit);
  }
}
