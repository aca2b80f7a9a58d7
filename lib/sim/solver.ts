import type { Groups } from "../collections/groups.ts";
import { WorkList } from "../collections/work-list.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { MAX_RANK, type Netlist, NONE, otherEnd } from "../netlist/netlist.ts";
import { HIGH, LOW, transistorState, X } from "./values.ts";

/**
 * The steady-state equations of the thesis, section 6.9, solved for one vicinity at a time.
 * Signals share one scale: node sizes are 1 to MAX_RANK, and transistor strengths lie above them.
 */
export class SteadyStateSolver {
  /** The storage nodes that the last `solve` covered. */
  readonly vicinity: WorkList;
  /** By node: the strongest definite signal, and the strongest unblocked signals that may be 1 and 0. */
  readonly r: Uint8Array;
  readonly u: Uint8Array;
  readonly d: Uint8Array;
  protected readonly channels: Groups;
  /** The transistors in state 1 or X at a node of the vicinity have the entries from `channels.start` to here. */
  protected readonly pathsEnd: Int32Array;
  /** By entry: the other end, the strength, and the strength again if the state is 1, else 0. */
  protected readonly neighbour: Int32Array;
  protected readonly possible: Uint8Array;
  protected readonly certain: Uint8Array;
  private readonly pending: WorkList;

  constructor(
    protected readonly netlist: Netlist,
    protected readonly values: Uint8Array,
    /** 1 for the nodes that are inputs or forced. */
    protected readonly driven: Uint8Array,
  ) {
    const { count } = netlist.nodes;
    this.channels = channelsOf(netlist);
    const entries = this.channels.items.length;
    [this.pathsEnd, this.neighbour] = [new Int32Array(count), new Int32Array(entries)];
    [this.possible, this.certain] = [new Uint8Array(entries), new Uint8Array(entries)];
    this.vicinity = new WorkList(count);
    this.pending = new WorkList(count);
    [this.r, this.u, this.d] = [new Uint8Array(count), new Uint8Array(count), new Uint8Array(count)];
  }

  /** Solves the nodes that transistors in state 1 or X join to `node`. Read the results with `target`. */
  solve(node: number): void {
    this.findVicinity(node);
    this.solveEquations();
  }

  /** Thesis 6.26. */
  target(node: number): number {
    return this.d[node] === 0 ? HIGH : this.u[node] === 0 ? LOW : X;
  }

  /** The value that a node's input or charge offers, or NONE if it offers none. */
  sourceValue(node: number): number {
    return this.values[node];
  }

  stateOf(transistor: number): number {
    const { type, gate } = this.netlist.transistors;
    return transistorState(type[transistor], this.values[gate[transistor]]);
  }

  protected findDefinite(): void {
    this.relax(this.r, NONE); // 6.33
  }

  protected solveEquations(): void {
    this.findDefinite();
    this.relax(this.u, LOW); // 6.29
    this.relax(this.d, HIGH); // 6.30
  }

  protected findVicinity(origin: number): void {
    const { vicinity, channels, neighbour, possible, certain } = this;
    const { transistors } = this.netlist;
    vicinity.clear();
    vicinity.add(origin);
    for (let index = 0; index < vicinity.size; index++) {
      const node = vicinity.at(index);
      let end = channels.start[node];
      for (let at = end; at < channels.start[node + 1]; at++) {
        const transistor = channels.items[at];
        const state = this.stateOf(transistor);
        if (state === LOW) continue;
        const next = (neighbour[end] = otherEnd(transistors, transistor, node));
        possible[end] = MAX_RANK + transistors.strength[transistor];
        certain[end] = state === HIGH ? possible[end] : 0;
        end++;
        if (this.driven[next] === 0) vicinity.add(next);
      }
      this.pathsEnd[node] = end;
    }
  }

  /**
   * The least solution of one equation. For `r`, `excluded` is NONE, and only definite transistors conduct.
   * For `u` and `d`, sources with the `excluded` value do not count, X transistors conduct, and a signal weaker
   * than `r` is blocked at each node that it reaches.
   */
  private relax(signal: Uint8Array, excluded: number): void {
    const { vicinity, pending, channels, pathsEnd, neighbour, driven } = this;
    const strengths = excluded === NONE ? this.certain : this.possible;
    for (let index = 0; index < vicinity.size; index++) {
      const node = vicinity.at(index);
      let strongest = this.counts(node, excluded) ? this.netlist.nodes.size[node] : 0;
      for (let at = channels.start[node]; at < pathsEnd[node]; at++) {
        const input = neighbour[at];
        if (driven[input] === 1 && this.counts(input, excluded)) strongest = Math.max(strongest, strengths[at]);
      }
      signal[node] = 0;
      this.offer(signal, node, strongest);
    }
    while (pending.size > 0) {
      const node = pending.pop();
      for (let at = channels.start[node]; at < pathsEnd[node]; at++)
        if (driven[neighbour[at]] === 0) this.offer(signal, neighbour[at], Math.min(signal[node], strengths[at]));
    }
  }

  private counts(source: number, excluded: number): boolean {
    const value = this.sourceValue(source);
    return value !== excluded && value !== NONE;
  }

  private offer(signal: Uint8Array, node: number, strength: number): void {
    if (strength <= signal[node] || (signal !== this.r && strength < this.r[node])) return;
    signal[node] = strength;
    if (this.vicinity.size > 1) this.pending.add(node);
  }
}
