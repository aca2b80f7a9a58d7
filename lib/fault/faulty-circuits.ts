import { HIGH_RAIL, LOW_RAIL } from "../analysis/program.ts";
import { isInput, isSupply, NONE } from "../netlist/netlist.ts";
import { HIGH, LOW, X } from "../sim/values.ts";
import { isPresentAt } from "./fault.ts";
import type { Machine } from "./machine.ts";
import type { Wiring } from "./wiring.ts";

/** The circuits, in one word of a machine, that have this fault. */
export type Selector = (fault: number, word: number) => number;

/** The faults that make a node stuck, by the value that they give it. */
type Stuck = readonly [low: number[], high: number[]];

/** A wiring's faulty circuits on a machine. It drives their nodes as an Engine would, but for those that are stuck. */
export class FaultyCircuits {
  private readonly stuck = new Map<number, Stuck>();
  /** By stuck node, the circuits in which it is stuck now: at `2 * word + value`. */
  private readonly stuckNow = new Map<number, Int32Array>();
  /** The rails that the test gives to each input and forced node. */
  private readonly driven = new Map<number, readonly [high: number, low: number]>();
  private readonly present: boolean[];
  private readonly intermittent: number[];

  /** Every node is X, and the faults are as they are in `pattern`. */
  constructor(
    readonly machine: Machine,
    readonly wiring: Wiring,
    private readonly select: Selector,
    pattern = 0,
  ) {
    const { netlist, faults, switches, zero } = wiring;
    this.present = faults.map((fault) => isPresentAt(fault, pattern));
    this.intermittent = [...faults.keys()].filter((fault) => faults[fault].during);
    switches.forEach((list, fault) => {
      for (const site of list) {
        if (site.kind !== "stuck") continue;
        if (!this.stuck.has(site.node)) this.stuck.set(site.node, [[], []]);
        this.stuck.get(site.node)?.[site.value].push(fault);
      }
    });
    machine.load(wiring);
    this.setSignal(zero, () => machine.sets.none);
    if (netlist.vdd !== NONE) this.set(netlist.vdd, HIGH);
    if (netlist.gnd !== NONE) this.set(netlist.gnd, LOW);
    this.inject();
    for (const node of wiring.holds.keys()) this.updateHold(node);
  }

  /** Lets intermittent faults come and go. */
  enter(pattern: number): void {
    const { faults, splitNodes } = this.wiring;
    const changed = this.intermittent.filter((fault) => isPresentAt(faults[fault], pattern) !== this.present[fault]);
    if (changed.length === 0) return;
    for (const fault of changed) {
      this.present[fault] = !this.present[fault];
      for (const { node, origin } of splitNodes[fault]) {
        for (let word = 0; word < this.machine.words; word++) {
          const [high, low] = [HIGH_RAIL, LOW_RAIL].map((rail) => this.machine.rail(origin, rail, word));
          this.machine.set(node, word, high, low);
        }
      }
    }
    this.inject();
  }

  set(node: number, value: number): void {
    const { all, none } = this.machine.sets;
    this.setRails(node, value === LOW ? none : all, value === HIGH ? none : all);
  }

  /** `set`, with a value that may differ between circuits. */
  setRails(node: number, high: number, low: number): void {
    if (isInput(this.wiring.netlist, node)) this.driven.set(node, [high, low]);
    else this.release(node);
    for (let word = 0; word < this.machine.words; word++) this.write(node, word, high, low);
  }

  force(node: number, value: number): void {
    this.set(node, value);
    if (isInput(this.wiring.netlist, node)) return;
    const { all, none } = this.machine.sets;
    this.driven.set(node, [value === LOW ? none : all, value === HIGH ? none : all]);
    this.updateHold(node);
  }

  release(node: number): void {
    if (!isInput(this.wiring.netlist, node) && this.driven.delete(node)) this.updateHold(node);
  }

  reset(): void {
    const { netlist } = this.wiring;
    for (let node = 0; node < netlist.nodes.count; node++) if (!isSupply(netlist, node)) this.set(node, X);
  }

  /** The circuits of a word in which the node is surely not `value`, which is 0 or 1. */
  opposing(node: number, value: number, word: number): number {
    return this.machine.sets.not(this.machine.rail(node, value === HIGH ? HIGH_RAIL : LOW_RAIL, word));
  }

  /** Brings the controls and the stuck nodes up to date with the faults that are present. */
  private inject(): void {
    const { machine } = this;
    for (const [signal, faults] of this.wiring.controls) this.setSignal(signal, (word) => this.having(faults, word));
    for (const [node, faults] of this.stuck) {
      const now = new Int32Array(2 * machine.words).map((_, at) => this.having(faults[at % 2], at >> 1));
      this.stuckNow.set(node, now);
      this.updateHold(node);
      const given =
        this.driven.get(node) ?? (isInput(this.wiring.netlist, node) && [machine.sets.all, machine.sets.all]);
      for (let word = 0; word < machine.words; word++) {
        const [high, low] = given || [HIGH_RAIL, LOW_RAIL].map((rail) => machine.rail(node, rail, word));
        this.write(node, word, high, low);
      }
    }
  }

  private having(faults: readonly number[], word: number): number {
    const { sets } = this.machine;
    return faults.reduce(
      (set, fault) => (this.present[fault] ? sets.or(set, this.select(fault, word)) : set),
      sets.none,
    );
  }

  private write(node: number, word: number, high: number, low: number): void {
    const { machine } = this;
    const stuck = this.stuckNow.get(node);
    if (!stuck) return machine.set(node, word, high, low);
    const { sets } = machine;
    const [at0, at1] = [stuck[2 * word + LOW], stuck[2 * word + HIGH]];
    machine.set(node, word, sets.and(sets.or(high, at1), sets.not(at0)), sets.and(sets.or(low, at0), sets.not(at1)));
  }

  private updateHold(node: number): void {
    const signal = this.wiring.holds.get(node);
    if (signal === undefined) return;
    const { sets } = this.machine;
    const stuck = this.stuckNow.get(node);
    const whereStuck = (word: number): number => (stuck ? sets.or(stuck[2 * word], stuck[2 * word + 1]) : sets.none);
    this.setSignal(signal, this.driven.has(node) ? () => sets.all : whereStuck);
  }

  private setSignal(signal: number, whereOne: (word: number) => number): void {
    const { machine } = this;
    for (let word = 0; word < machine.words; word++) {
      const ones = whereOne(word);
      machine.set(signal, word, ones, machine.sets.not(ones));
    }
  }
}
