// A steady state as formulas: Bryant 1987, "Boolean Analysis of MOS Circuits", equations 10 to 14 and section 7.
// The paper solves each level for all paths so far. Here a level finds only its own, which gives sparser systems.
import { D_TYPE, MAX_RANK, N_TYPE, P_TYPE } from "../netlist/netlist.ts";
import { FIRST_OWN_SLOT, GND_SLOT, type Shape, VDD_SLOT } from "../netlist/shapes.ts";
import { PathSystem, pivotOrder, type Semiring } from "./elimination.ts";
import { FALSE, FormulaGraph, TRUE } from "./formula-graph.ts";
import { HIGH_RAIL, LOW_RAIL, railOf, RAILS } from "./program.ts";

/** An own node that is `held` acts as an input with the value that it has. A transistor is stuck `open` or `closed`. */
export interface ShapeFault {
  readonly kind: "held" | "open" | "closed";
  /** The own node, or the shape's transistor. */
  readonly index: number;
}

export interface Variant {
  /** Each has a slot, at `faultSlot`, whose value is 1 when the fault is present and 0 when it is not (7.1). */
  readonly faults?: readonly ShapeFault[];
  /** A 1 that has passed an n-type transistor, or a 0 that has passed a p-type, overrides nothing (7.2). */
  readonly restoring?: boolean;
  /**
   * Each own node has a slot, at `staleSlot`, whose value is 1 when its charge is stale; and a formula for it (7.3).
   */
  readonly decay?: boolean;
}

/** Every fault that the shape can have. */
export function allFaults({ sizes, type }: Shape): ShapeFault[] {
  const faults: ShapeFault[] = Array.from(sizes, (_, index) => ({ kind: "held", index }));
  type.forEach((kind, index) => {
    faults.push({ kind: "open", index });
    if (kind !== D_TYPE) faults.push({ kind: "closed", index });
  });
  return faults;
}

export function faultSlot(shape: Shape, fault: number): number {
  return shape.slotCount + fault;
}

export function staleSlot(shape: Shape, { faults = [] }: Variant, own: number): number {
  return faultSlot(shape, faults.length) + own;
}

/** The definite paths of one kind: all of them, or under restoring logic those that carry one value. */
interface Blocking {
  /** The transistor type that such a path cannot pass, and the rail that its source must not have. */
  readonly barred?: { readonly type: number; readonly rail: number };
  /** By own node: no such path of the levels done so far reaches it. */
  clear: number[];
  /** Between own nodes, over the levels done so far: no transistor surely conducts. */
  readonly indefinite: Map<number, number>[];
  system?: PathSystem;
}

const RESTORING_BARS = [
  { type: N_TYPE, rail: LOW_RAIL },
  { type: P_TYPE, rail: HIGH_RAIL },
];

/** Calls `visit` for each way in which a channel leads from a slot into an own node. */
function forEachDirection(shape: Shape, transistor: number, visit: (from: number, own: number) => void): void {
  const [source, drain] = [shape.source[transistor], shape.drain[transistor]];
  if (isOwnSlot(shape, drain)) visit(source, drain - FIRST_OWN_SLOT);
  if (isOwnSlot(shape, source)) visit(drain, source - FIRST_OWN_SLOT);
}

export function isOwnSlot(shape: Shape, slot: number): boolean {
  return slot >= FIRST_OWN_SLOT && slot < FIRST_OWN_SLOT + shape.sizes.length;
}

/** By own node: whether transistors of two types meet at it, as at a gate's output. */
function junctionsOf(shape: Shape): boolean[] {
  const types = new Uint8Array(shape.sizes.length);
  shape.type.forEach((type, transistor) => forEachDirection(shape, transistor, (_, own) => (types[own] |= 1 << type)));
  return Array.from(types, (mask) => (mask & (mask - 1)) !== 0);
}

export class SteadyState {
  readonly graph = new FormulaGraph();
  /** By rail and own node: an unblocked path from a source with that rail reaches the node. */
  readonly reached: number[][];
  /** By own node: an unblocked path from stale charge reaches it. */
  stale: number[];
  /** Between own nodes, over the levels done so far: a transistor may conduct. */
  private readonly conduct: Map<number, number>[];
  private readonly blockings: Blocking[];
  private readonly order: number[];
  private readonly faultSlots = new Map<string, number>();
  private readonly paths: Semiring = {
    zero: FALSE,
    add: (a, b) => this.graph.or(a, b),
    multiply: (a, b) => this.graph.and(a, b),
  };
  private readonly noPaths: Semiring = { zero: TRUE, add: this.paths.multiply, multiply: this.paths.add };

  /** The formulas of the `favoured` own nodes are kept small at the expense of the others. */
  constructor(
    private readonly shape: Shape,
    private readonly variant: Variant,
    favoured: readonly boolean[] = [],
  ) {
    variant.faults?.forEach(({ kind, index }, fault) => this.faultSlots.set(kind + index, faultSlot(shape, fault)));
    const held = this.perNode((own) => this.fault("held", own));
    this.reached = RAILS.map((rail) =>
      held.map(([present], own) => this.graph.and(present, this.rail(FIRST_OWN_SLOT + own, rail))),
    );
    this.stale = this.perNode(() => FALSE);
    this.blockings = (variant.restoring ? RESTORING_BARS : [undefined]).map((barred) => ({
      barred,
      clear: held.map(([, absent], own) => this.graph.or(absent, this.unfit(FIRST_OWN_SLOT + own, barred))),
      indefinite: this.perNode(() => new Map()),
    }));
    this.conduct = this.perNode(() => new Map());
    const fed = this.perNode(() => false);
    const levels = new Map([...shape.sizes].map((size) => [size, [] as number[]]));
    shape.strength.forEach((strength, transistor) => {
      if (!levels.has(MAX_RANK + strength)) levels.set(MAX_RANK + strength, []);
      levels.get(MAX_RANK + strength)?.push(transistor);
      forEachDirection(shape, transistor, (from, own) => {
        if (isOwnSlot(shape, from)) this.conduct[own].set(from - FIRST_OWN_SLOT, FALSE);
        else fed[own] = true;
      });
    });
    const junctions = junctionsOf(shape);
    this.order = pivotOrder(this.conduct, fed, (own) => favoured[own] || junctions[own]);

    const strongestFirst = [...levels].sort(([a], [b]) => b - a);
    for (const [index, [level, transistors]] of strongestFirst.entries()) {
      this.addPaths(level, transistors, held);
      if (index === levels.size - 1) break;
      for (const blocking of this.blockings) this.addDefinitePaths(blocking, level, transistors);
    }
  }

  /** Equations 10 to 12. A path of this level starts at a charge, or crosses one of these transistors. */
  private addPaths(level: number, transistors: readonly number[], held: readonly (readonly number[])[]): void {
    const { graph, shape, reached, conduct } = this;
    // Under restoring logic a held node may block nothing, but it still takes no signal.
    const clear = this.perNode((own) =>
      this.blockings.reduce((all, blocking) => graph.and(all, blocking.clear[own]), held[own][1]),
    );
    const charges = (slotOf: (own: number) => number, rail: number): number[] =>
      this.perNode((own) => (shape.sizes[own] === level ? this.rail(slotOf(own), rail) : FALSE));
    const sources = RAILS.map((rail) => charges((own) => FIRST_OWN_SLOT + own, rail));
    for (const transistor of transistors) {
      const potential = this.potential(transistor);
      forEachDirection(shape, transistor, (from, own) => {
        const neighbour = isOwnSlot(shape, from) ? from - FIRST_OWN_SLOT : undefined;
        if (neighbour !== undefined)
          conduct[own].set(neighbour, graph.or(conduct[own].get(neighbour) ?? FALSE, potential));
        for (const rail of RAILS) {
          const signal = neighbour === undefined ? this.rail(from, rail) : reached[rail][neighbour];
          sources[rail][own] = graph.or(sources[rail][own], graph.and(potential, signal));
        }
      });
    }

    const system = new PathSystem(this.paths, conduct, clear, this.order);
    const extended = (old: readonly number[], offered: readonly number[]): number[] =>
      system.solve(offered).map((term, own) => graph.or(old[own], term));
    for (const rail of RAILS) reached[rail] = extended(reached[rail], sources[rail]);
    if (this.variant.decay) {
      const staleCharges = charges((own) => staleSlot(shape, this.variant, own), HIGH_RAIL);
      this.stale = extended(this.stale, staleCharges);
    }
  }

  /** Equations 13 and 14. */
  private addDefinitePaths(blocking: Blocking, level: number, transistors: readonly number[]): void {
    const { graph, shape } = this;
    const { barred, clear, indefinite } = blocking;
    const noSource = this.perNode((own) =>
      shape.sizes[own] === level ? this.unfit(FIRST_OWN_SLOT + own, barred) : TRUE,
    );
    for (const transistor of transistors) {
      if (shape.type[transistor] === barred?.type) continue;
      const mayBeOpen = this.indefinite(transistor);
      forEachDirection(shape, transistor, (from, own) => {
        const neighbour = isOwnSlot(shape, from) ? from - FIRST_OWN_SLOT : undefined;
        if (neighbour !== undefined) {
          indefinite[own].set(neighbour, graph.and(indefinite[own].get(neighbour) ?? TRUE, mayBeOpen));
          blocking.system = undefined;
        }
        const noSignal = neighbour === undefined ? this.unfit(from, barred) : clear[neighbour];
        noSource[own] = graph.and(noSource[own], graph.or(mayBeOpen, noSignal));
      });
    }
    blocking.system ??= new PathSystem(
      this.noPaths,
      indefinite,
      this.perNode(() => FALSE),
      this.order,
    );
    blocking.clear = blocking.system.solve(noSource).map((term, own) => graph.and(clear[own], term));
  }

  /** The transistor may conduct. */
  private potential(transistor: number): number {
    const { graph, shape } = this;
    const type = shape.type[transistor];
    const sound = type === D_TYPE ? TRUE : this.rail(shape.gate[transistor], type === N_TYPE ? HIGH_RAIL : LOW_RAIL);
    const [[closed], [, notOpen]] = [this.fault("closed", transistor), this.fault("open", transistor)];
    return graph.and(graph.or(sound, closed), notOpen);
  }

  /** The transistor may be open. */
  private indefinite(transistor: number): number {
    const { graph, shape } = this;
    const type = shape.type[transistor];
    const sound = type === D_TYPE ? FALSE : this.rail(shape.gate[transistor], type === N_TYPE ? LOW_RAIL : HIGH_RAIL);
    const [[, notClosed], [open]] = [this.fault("closed", transistor), this.fault("open", transistor)];
    return graph.or(graph.and(sound, notClosed), open);
  }

  /** The slot's value cannot start a definite path of this kind. */
  private unfit(slot: number, barred: Blocking["barred"]): number {
    return barred ? this.rail(slot, barred.rail) : FALSE;
  }

  /** The fault is present; it is absent. */
  private fault(kind: ShapeFault["kind"], index: number): number[] {
    const slot = this.faultSlots.size === 0 ? undefined : this.faultSlots.get(kind + index);
    return RAILS.map((rail) => this.rail(slot ?? GND_SLOT, rail));
  }

  private rail(slot: number, rail: number): number {
    if (slot === GND_SLOT) return rail === LOW_RAIL ? TRUE : FALSE;
    if (slot === VDD_SLOT) return rail === HIGH_RAIL ? TRUE : FALSE;
    return this.graph.variable(railOf(slot, rail));
  }

  private perNode<T>(make: (own: number) => T): T[] {
    return Array.from(this.shape.sizes, (_, own) => make(own));
  }
}
