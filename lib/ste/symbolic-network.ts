import { programOf } from "../analysis/analyze-shape.ts";
import { HIGH_RAIL, LOW_RAIL, railOf, runProgram } from "../analysis/program.ts";
import { type Bdd, FALSE, not, type Roots, TRUE } from "../bdd/bdd.ts";
import { type Groups, members } from "../collections/groups.ts";
import { memoized } from "../collections/memo.ts";
import { WorkList } from "../collections/work-list.ts";
import { isInput, isSupply, type Netlist, NONE } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { inputNodes } from "../netlist/ports.ts";
import { FIRST_OWN_SLOT, readersOf, type Shape, type Shapes, shapesOf } from "../netlist/shapes.ts";
import { flowOrderOf } from "./flow-order.ts";
import { forcedShape } from "./forced-shape.ts";
import { both, either, type Rails, UNKNOWN, unknownWhen } from "./rails.ts";

export { type Rails, UNKNOWN };

/** Every node's rails, indexed by `railOf(node, rail)`. Whoever keeps one across a collection names it as a root. */
export type NetworkState = Int32Array;

/** The assignments under which a node has been 1, 0 and X at some moment. */
export interface Seen {
  one: number;
  zero: number;
  unknown: number;
}

/** The assignments under which a constraint on a storage node met the opposite value, and under which it met X. */
export interface Audit {
  readonly clash: number;
  readonly assumed: number;
}

const GND_AND_VDD_RAILS = [FALSE, TRUE, TRUE, FALSE];
const BASE_STEP_LIMIT = 100;
const MOST_SWEEPS = 32;
const inputsOf = memoized(inputNodes);

/** More steps than a signal needs to cross every subnetwork. */
export function defaultStepLimit(netlist: Netlist): number {
  return BASE_STEP_LIMIT + partitionOf(netlist).count;
}

/**
 * The unit-delay network over BDDs: a ternary simulation for every assignment at once. A simulator drives it with
 * `set`, `force` and `release`, as it does an Engine; a proof uses `constrain`. It ignores functional blocks.
 * A subnetwork that is not `stale` would not change if it were evaluated.
 */
export class SymbolicNetwork {
  /** The assignments under which the constraints have contradicted each other or the circuit. */
  conflict = FALSE;
  /** The node at which that first happened. */
  firstClash?: number;
  /** If set, it gathers how each constrained storage node fares. */
  audits?: Map<number, Audit>;
  /** Called after `constrain` and after each step. It may `set` inputs that follow other nodes without delay. */
  afterChange?: () => void;
  private readonly rails: NetworkState;
  private readonly shapes: Shapes;
  private readonly readers: Groups;
  private readonly stale: WorkList;
  private readonly changes: WorkList;
  private readonly forced = new Set<number>();
  private constraints: ReadonlyMap<number, Rails> = new Map();
  /** Triples of a node and its rails, which the step under way will store when every subnetwork has been read. */
  private readonly pending: number[] = [];
  /** Counts the calls that may have changed a node. */
  private edits = 0;
  private registers = new Int32Array(0);

  constructor(
    readonly netlist: Netlist,
    readonly bdd: Bdd,
  ) {
    this.rails = new Int32Array(2 * netlist.nodes.count).fill(TRUE);
    if (netlist.vdd !== NONE) this.rails[railOf(netlist.vdd, LOW_RAIL)] = FALSE;
    if (netlist.gnd !== NONE) this.rails[railOf(netlist.gnd, HIGH_RAIL)] = FALSE;
    this.shapes = shapesOf(netlist);
    this.readers = readersOf(netlist);
    this.changes = new WorkList(netlist.nodes.count);
    this.stale = new WorkList(this.shapes.shapeOf.length);
    this.shapes.shapeOf.forEach((_, subnetwork) => this.stale.add(subnetwork));
  }

  /** The functions that the network holds, for a caller that collects garbage. */
  readonly roots: Roots = (keep) => {
    keep(this.conflict);
    for (const f of this.rails) keep(f);
    for (const audit of this.audits?.values() ?? []) Object.values(audit).forEach((f) => keep(f));
    for (let at = 0; at < this.pending.length; at++) if (at % 3 > 0) keep(this.pending[at]);
    for (const { high, low } of this.constraints.values()) {
      keep(high);
      keep(low);
    }
  };

  railsOf(node: number): Rails {
    return { high: this.rails[railOf(node, HIGH_RAIL)], low: this.rails[railOf(node, LOW_RAIL)] };
  }

  /** Sets an input, or the charge of a storage node. It ends a `force`. The supplies keep their values. */
  set(node: number, value: Rails): void {
    this.release(node);
    this.impose(node, value);
  }

  /** Makes a node an input with this value until it is released. */
  force(node: number, value: Rails): void {
    if (!isInput(this.netlist, node) && !this.forced.has(node)) {
      this.forced.add(node);
      this.invalidateReaders(node);
    }
    this.impose(node, value);
  }

  /** Ends a `force`; the node keeps its value as charge. */
  release(node: number): void {
    if (this.forced.delete(node)) this.invalidateReaders(node);
  }

  /** The nodes that the last step changed, under some assignment. */
  changed(): number[] {
    return this.changes.toArray();
  }

  /** Replaces what is assumed. An input takes its constraint or X; any other node must also agree with the circuit. */
  constrain(constraints: ReadonlyMap<number, Rails>): void {
    this.dropConstraints();
    this.constraints = constraints;
    this.edits++;
    for (const node of inputsOf(this.netlist)) this.store(node, this.constrained(node, UNKNOWN));
    for (const node of constraints.keys()) this.store(node, this.constrained(node, this.railsOf(node)));
    this.afterChange?.();
  }

  /** One unit step into a time of which nothing is assumed yet. */
  advance(): void {
    this.dropConstraints();
    this.step();
  }

  /** One unit step. False if it changed no node. */
  step(): boolean {
    this.bdd.collecting(this.roots, (tidy) => this.takeStep(tidy));
    return this.changes.size > 0;
  }

  /**
   * Steps until nothing changes. What still changes after `limit` steps goes to X, under the assignments for which
   * it does; then the result is false. The entries of `watched` gather every value that their nodes take.
   */
  settle(limit = defaultStepLimit(this.netlist), watched?: ReadonlyMap<number, Seen>): boolean {
    const roots: Roots = (keep) => {
      this.roots(keep);
      for (const seen of watched?.values() ?? []) Object.values(seen).forEach((f) => keep(f));
    };
    return this.bdd.collecting(roots, (tidy) => {
      const run = (steps: number, widened?: Set<number>): void => {
        for (; steps > 0 && this.stale.size > 0; steps--) {
          this.takeStep(tidy, widened);
          watched?.forEach((seen, node) => this.changes.has(node) && this.observe(node, seen));
        }
      };
      watched?.forEach((seen, node) => this.observe(node, seen));
      run(limit);
      if (this.stale.size === 0) return true;
      // Widening ends in a state that covers all later ones. Plain steps from there can only remove X, and soundly.
      const widened = new Set<number>();
      run(Infinity, widened);
      for (const node of widened) this.invalidateReaders(node);
      run(Infinity);
      return widened.size === 0;
    });
  }

  /**
   * A short cut to call before `settle`. If the constraints are the first thing to have changed the network, values
   * can only lose X, so every order of evaluation ends in the same state. Following the flow skips the transients.
   */
  descend(): void {
    if (this.edits !== 1 || this.constraints.size === 0 || this.afterChange) return;
    const withForces = this.subnetworksWithForces();
    const waiting = new Uint8Array(this.shapes.shapeOf.length);
    const collectStale = (): void => {
      while (this.stale.size > 0) waiting[this.stale.pop()] = 1;
    };
    collectStale();
    this.bdd.collecting(this.roots, (tidy) => {
      for (let sweep = 0; sweep < MOST_SWEEPS && waiting.includes(1); sweep++) {
        for (const subnetwork of flowOrderOf(this.netlist)) {
          if (waiting[subnetwork] === 0) continue;
          waiting[subnetwork] = 0;
          this.evaluateSubnetwork(subnetwork, withForces);
          this.commit();
          collectStale();
          tidy();
        }
      }
    });
    waiting.forEach((isWaiting, subnetwork) => isWaiting === 1 && this.stale.add(subnetwork));
  }

  /** What the next step would make of these storage nodes, were they not constrained. */
  computed(nodes: readonly number[]): Map<number, Rails> {
    const { pending } = this;
    const { subnetworkOf } = partitionOf(this.netlist);
    const withForces = this.subnetworksWithForces();
    const values = new Map(nodes.map((node) => [node, this.railsOf(node)]));
    for (const subnetwork of new Set(nodes.map((node) => subnetworkOf[node])))
      this.evaluateSubnetwork(subnetwork, withForces);
    for (let at = 0; at < pending.length; at += 3)
      if (values.has(pending[at])) values.set(pending[at], { high: pending[at + 1], low: pending[at + 2] });
    pending.length = 0;
    return values;
  }

  snapshot(): NetworkState {
    return this.rails.slice();
  }

  /** Returns to a state, with nothing assumed. Forces and `conflict` stay as they are. */
  restore(state: NetworkState): void {
    this.edits++;
    this.dropConstraints();
    for (let rail = 0; rail < state.length; rail++) {
      if (state[rail] === this.rails[rail]) continue;
      this.rails[rail] = state[rail];
      this.invalidateReaders(rail >> 1);
    }
  }

  /** Weakens `state` until it covers the present one too. False if it already did. */
  mergeInto(state: NetworkState): boolean {
    let grew = false;
    for (let rail = 0; rail < state.length; rail++) {
      const merged = this.bdd.or(state[rail], this.rails[rail]);
      grew ||= merged !== state[rail];
      state[rail] = merged;
    }
    return grew;
  }

  /** Adds a node's present value to `seen`. */
  observe(node: number, seen: Seen): void {
    const { bdd } = this;
    const { high, low } = this.railsOf(node);
    seen.one = bdd.or(seen.one, not(low));
    seen.zero = bdd.or(seen.zero, not(high));
    seen.unknown = bdd.or(seen.unknown, bdd.and(high, low));
  }

  private takeStep(tidy: () => void, widened?: Set<number>): void {
    const withForces = this.subnetworksWithForces();
    this.changes.clear();
    while (this.stale.size > 0) {
      this.evaluateSubnetwork(this.stale.pop(), withForces);
      tidy();
    }
    this.commit(widened);
    this.afterChange?.();
  }

  private subnetworksWithForces(): Set<number> {
    const { subnetworkOf } = partitionOf(this.netlist);
    return new Set([...this.forced].map((node) => subnetworkOf[node]));
  }

  private evaluateSubnetwork(subnetwork: number, withForces: ReadonlySet<number>): void {
    const shape = this.shapes.shapes[this.shapes.shapeOf[subnetwork]];
    const slots = members(this.shapes.slots, subnetwork);
    if (withForces.has(subnetwork)) this.evaluateForced(shape, slots);
    else this.evaluate(shape, slots);
  }

  /** Stores what is pending. With `widened`, a node that would change becomes X instead, and is added to it. */
  private commit(widened?: Set<number>): void {
    const { pending } = this;
    this.edits++;
    for (let at = 0; at < pending.length; at += 3) {
      const node = pending[at];
      let value = this.constrained(node, { high: pending[at + 1], low: pending[at + 2] });
      if (widened && this.differs(node, value)) {
        widened.add(node);
        value = either(this.bdd, value, this.railsOf(node));
      }
      if (this.store(node, value)) this.changes.add(node);
    }
    pending.length = 0;
  }

  private evaluate(shape: Shape, slots: Int32Array): void {
    const program = programOf(shape);
    const registerCount = program.inputCount + program.isAnd.length;
    if (registerCount > this.registers.length) this.registers = new Int32Array(registerCount);
    const { registers, rails } = this;
    registers.set(GND_AND_VDD_RAILS);
    for (let slot = FIRST_OWN_SLOT; slot < slots.length; slot++) {
      registers[railOf(slot, HIGH_RAIL)] = rails[railOf(slots[slot], HIGH_RAIL)];
      registers[railOf(slot, LOW_RAIL)] = rails[railOf(slots[slot], LOW_RAIL)];
    }
    runProgram(program, this.bdd, registers);
    for (let own = 0; own < shape.sizes.length; own++) {
      const node = slots[FIRST_OWN_SLOT + own];
      const high = registers[program.results[railOf(own, HIGH_RAIL)]];
      const low = registers[program.results[railOf(own, LOW_RAIL)]];
      if (high !== rails[railOf(node, HIGH_RAIL)] || low !== rails[railOf(node, LOW_RAIL)])
        this.pending.push(node, high, low);
    }
  }

  private evaluateForced(shape: Shape, slots: Int32Array): void {
    const ownSlots = Array.from(shape.sizes, (_, own) => FIRST_OWN_SLOT + own);
    const forcedSlots = ownSlots.filter((slot) => this.forced.has(slots[slot]));
    if (forcedSlots.length === ownSlots.length) return;
    const variant = forcedShape(shape, forcedSlots);
    const nodes = Int32Array.from(variant.origins, (origin) => slots[origin]);
    this.evaluate(variant.shape, nodes);
  }

  /** `value`, narrowed by the node's constraint. */
  private constrained(node: number, value: Rails): Rails {
    const constraint = this.constraints.get(node);
    if (!constraint) return value;
    const { bdd } = this;
    const { high, low } = both(bdd, value, constraint);
    const clash = not(bdd.or(high, low));
    if (this.audits && !isInput(this.netlist, node) && !this.forced.has(node)) {
      const before = this.audits.get(node) ?? { clash: FALSE, assumed: FALSE };
      const assumed = bdd.and(unknownWhen(bdd, value), not(unknownWhen(bdd, constraint)));
      this.audits.set(node, { clash: bdd.or(before.clash, clash), assumed: bdd.or(before.assumed, assumed) });
    }
    if (clash === FALSE) return { high, low };
    this.conflict = bdd.or(this.conflict, clash);
    this.firstClash ??= node;
    // The formulas need a true rail. Where there is a clash no value matters, and the constraint's lets the phase end.
    return { high: bdd.ite(clash, not(constraint.low), high), low: bdd.ite(clash, constraint.low, low) };
  }

  private differs(node: number, { high, low }: Rails): boolean {
    return high !== this.rails[railOf(node, HIGH_RAIL)] || low !== this.rails[railOf(node, LOW_RAIL)];
  }

  private store(node: number, value: Rails): boolean {
    if (!this.differs(node, value) || isSupply(this.netlist, node)) return false;
    this.rails[railOf(node, HIGH_RAIL)] = value.high;
    this.rails[railOf(node, LOW_RAIL)] = value.low;
    this.invalidateReaders(node);
    return true;
  }

  private impose(node: number, value: Rails): void {
    if (this.store(node, value)) this.edits++;
  }

  private dropConstraints(): void {
    for (const node of this.constraints.keys()) if (!isInput(this.netlist, node)) this.invalidateReaders(node);
    this.constraints = new Map();
  }

  private invalidateReaders(node: number): void {
    const { start, items } = this.readers;
    for (let at = start[node]; at < start[node + 1]; at++) this.stale.add(items[at]);
  }
}
