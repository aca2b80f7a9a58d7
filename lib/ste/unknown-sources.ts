// Follows an X back through a run to where it entered. This is advice: no verdict rests on it.
import { members } from "../collections/groups.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { isInput, type Netlist, otherEnd } from "../netlist/netlist.ts";
import { HIGH, LOW, transistorState, X } from "../sim/values.ts";
import type { Moment, Run } from "./replay.ts";

/**
 * An input that nothing drives; a value stored before time 0; drivers or charges of equal strength that disagree;
 * a phase that does not settle; or a stored value that was lost while a phase was settling.
 */
export type UnknownKind = "input" | "state" | "fight" | "oscillation" | "race";

export interface UnknownSource {
  readonly kind: UnknownKind;
  readonly node: string;
  readonly time: number;
}

/** What the channels that may conduct join to a node. */
interface Surroundings {
  /** The X gates and X inputs that bear on it. */
  readonly unknowns: number[];
  /** The storage nodes, itself included. */
  readonly storage: Set<number>;
  readonly driven: boolean;
}

function surroundingsOf(netlist: Netlist, values: Uint8Array, isDriver: Test, origin: number): Surroundings {
  const { transistors } = netlist;
  const unknowns: number[] = [];
  const storage = new Set([origin]);
  let driven = false;
  for (const node of storage) {
    for (const transistor of members(channelsOf(netlist), node)) {
      const state = transistorState(transistors.type[transistor], values[transistors.gate[transistor]]);
      if (state === LOW) continue;
      if (state !== HIGH) unknowns.push(transistors.gate[transistor]);
      const other = otherEnd(transistors, transistor, node);
      if (!isDriver(other)) storage.add(other);
      else if (values[other] === X) unknowns.push(other);
      else driven = true;
    }
  }
  return { unknowns, storage, driven };
}

type Test = (node: number) => boolean;

/** The nodes of a graph that lie on a cycle, or that one depends on. */
function loopedNodes(dependencies: ReadonlyMap<number, readonly number[]>): number[] {
  const dependents = new Map([...dependencies.keys()].map((node) => [node, 0]));
  const count = (node: number, change: number): number => {
    if (dependents.has(node)) dependents.set(node, (dependents.get(node) as number) + change);
    return dependents.get(node) ?? -1;
  };
  for (const causes of dependencies.values()) for (const cause of causes) count(cause, 1);
  const free = [...dependents.keys()].filter((node) => dependents.get(node) === 0);
  for (const node of free)
    for (const cause of dependencies.get(node) ?? []) if (count(cause, -1) === 0) free.push(cause);
  return [...dependents.keys()].filter((node) => dependents.get(node) !== 0);
}

class Tracer {
  readonly sources: UnknownSource[] = [];
  private readonly values: Uint8Array;

  constructor(
    private readonly run: Run,
    private time: number,
  ) {
    this.values = new Uint8Array(run.netlist.nodes.count).fill(X);
    for (const { changed, after } of run.moments.slice(0, time + 1))
      changed.forEach((node, at) => (this.values[node] = after[at]));
  }

  trace(node: number): void {
    for (let suspects = [node]; suspects.length > 0; this.time--)
      suspects = this.run.timing === "phase" ? this.backOnePhase(suspects) : this.backOneStep(suspects);
  }

  private get moment(): Moment {
    return this.run.moments[this.time];
  }

  /** Explains the suspects within the stable state, and returns the stored values that the phase before must. */
  private backOnePhase(suspects: readonly number[]): number[] {
    const dependencies = new Map<number, readonly number[]>();
    const charged = new Set<number>();
    const reached = new Set(suspects);
    const isDriver = this.driversAt(this.time);
    for (const node of reached) {
      if (isDriver(node)) this.add("input", node);
      else {
        const { unknowns, storage, driven } = surroundingsOf(this.run.netlist, this.values, isDriver, node);
        dependencies.set(node, unknowns);
        for (const cause of unknowns) reached.add(cause);
        if (unknowns.length === 0 && driven) this.add("fight", node);
        if (unknowns.length === 0 && !driven) for (const holder of storage) charged.add(holder);
      }
    }
    const stored = [...new Set([...charged, ...loopedNodes(dependencies)])];
    if (this.time === 0) {
      for (const node of stored) this.add("state", node);
      return [];
    }
    this.undo();
    const older = stored.filter((node) => this.values[node] === X);
    const kind = this.moment.settled ? "race" : "oscillation";
    if (older.length === 0 && this.sources.length === 0) for (const node of stored) this.add(kind, node);
    return older;
  }

  private backOneStep(suspects: readonly number[]): number[] {
    const isDriver = this.driversAt(this.time);
    for (const node of suspects)
      if (isDriver(node) || this.time === 0) this.add(isDriver(node) ? "input" : "state", node);
    if (this.time === 0) return [];
    this.undo();
    const older = new Set<number>();
    for (const node of suspects.filter((node) => !isDriver(node))) {
      const around = surroundingsOf(this.run.netlist, this.values, this.driversAt(this.time - 1), node);
      const charges = around.driven ? [] : [...around.storage].filter((holder) => this.values[holder] === X);
      if (around.unknowns.length + charges.length === 0) this.add("fight", node);
      for (const cause of [...around.unknowns, ...charges]) older.add(cause);
    }
    return [...older];
  }

  private driversAt(time: number): Test {
    return (node) => isInput(this.run.netlist, node) || this.run.moments[time].driven.has(node);
  }

  private undo(): void {
    const { changed, before } = this.moment;
    changed.forEach((node, at) => (this.values[node] = before[at]));
  }

  private add(kind: UnknownKind, node: number): void {
    this.sources.push({ kind, node: this.run.netlist.names.of(node), time: this.time });
  }
}

/** Where the X that `node` has at `time` may come from, latest first. */
export function unknownSources(run: Run, node: number, time: number): UnknownSource[] {
  const tracer = new Tracer(run, time);
  tracer.trace(node);
  return tracer.sources;
}
