import { isInput, isSupply } from "../netlist/netlist.ts";
import { createEngine } from "../sim/create-engine.ts";
import type { Engine } from "../sim/engine.ts";
import { X } from "../sim/values.ts";
import { stepLimitOf } from "../sim/vectors.ts";
import type { Bench, Stimulus } from "./stimulus.ts";

/** The good circuit between two patterns. */
export interface GoodState {
  readonly values: Uint8Array;
  readonly forced: ReadonlySet<number>;
}

/** What the good circuit did in some consecutive patterns. */
export interface Stretch {
  readonly first: number;
  readonly end: number;
  readonly before: GoodState;
  readonly after: GoodState;
  /** By observation: the value, and how often the node has changed between 0 and 1 at observations so far. */
  readonly values: number[];
  readonly toggles: number[];
  /** By settling: the most steps that any has taken so far. */
  readonly usualSteps: number[];
}

export interface Mismatch {
  readonly pattern: number;
  readonly node: number;
  readonly value: number;
  readonly expected: number;
}

/** The good circuit on the scalar engine, a stretch at a time. */
export class GoodRun implements Bench {
  /** The first observation that is not what the test expects. */
  mismatch?: Mismatch;
  /** The patterns in which it does not settle. What keeps changing becomes X, as in a faulty circuit. */
  readonly oscillations: number[] = [];
  private readonly engine: Engine;
  private readonly forced = new Set<number>();
  private readonly lastSeen = new Map<number, { value: number; toggles: number }>();
  private pattern = 0;
  private mostSteps = 0;
  private state: GoodState;
  private trace: Pick<Stretch, "values" | "toggles" | "usualSteps"> = { values: [], toggles: [], usualSteps: [] };

  constructor(private readonly stimulus: Stimulus) {
    this.engine = createEngine(stimulus.netlist);
    this.state = this.snapshot();
  }

  get isOver(): boolean {
    return this.pattern === this.stimulus.patternCount;
  }

  advance(patterns: number): Stretch {
    const [first, before] = [this.pattern, this.state];
    const end = Math.min(first + patterns, this.stimulus.patternCount);
    this.trace = { values: [], toggles: [], usualSteps: [] };
    for (; this.pattern < end; this.pattern++) this.stimulus.apply(this.pattern, this);
    this.state = this.snapshot();
    return { first, end, before, after: this.state, ...this.trace };
  }

  set(node: number, value: number): void {
    this.forced.delete(node);
    this.engine.set(node, value);
  }

  force(node: number, value: number): void {
    if (!isInput(this.stimulus.netlist, node)) this.forced.add(node);
    this.engine.force(node, value);
  }

  release(node: number): void {
    this.set(node, this.engine.value(node));
  }

  reset(): void {
    const { netlist } = this.stimulus;
    for (let node = 0; node < netlist.nodes.count; node++) if (!isSupply(netlist, node)) this.set(node, X);
  }

  settle(): void {
    const limit = stepLimitOf(this.stimulus.netlist);
    let steps = 0;
    while (steps < limit && this.engine.step()) steps++;
    if (steps < limit) this.mostSteps = Math.max(this.mostSteps, steps);
    else this.endOscillation();
    this.trace.usualSteps.push(this.mostSteps);
  }

  observe(node: number, expected: number): void {
    const value = this.engine.value(node);
    if (expected !== X && expected !== value) this.mismatch ??= { pattern: this.pattern, node, value, expected };
    let seen = this.lastSeen.get(node);
    if (!seen) this.lastSeen.set(node, (seen = { value: X, toggles: 0 }));
    if (value !== X && value !== seen.value) {
      seen.value = value;
      seen.toggles++;
    }
    this.trace.values.push(value);
    this.trace.toggles.push(seen.toggles);
  }

  /** As `settle` in machine.ts does it. */
  private endOscillation(): void {
    const { engine } = this;
    if (this.oscillations.at(-1) !== this.pattern) this.oscillations.push(this.pattern);
    const unknown = new Set<number>();
    for (let before = -1; unknown.size > before;) {
      before = unknown.size;
      engine.step();
      for (const node of engine.changed()) {
        unknown.add(node);
        engine.set(node, X);
      }
    }
    engine.settle(Infinity);
  }

  private snapshot(): GoodState {
    const values = this.stimulus.netlist.nodes.flags.map((_, node) => this.engine.value(node));
    return { values, forced: new Set(this.forced) };
  }
}
