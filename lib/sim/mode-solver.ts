import { MAX_RANK, N_TYPE, type Netlist, NONE, otherEnd, P_TYPE } from "../netlist/netlist.ts";
import type { Settings } from "./settings.ts";
import { SteadyStateSolver } from "./solver.ts";
import { HIGH, LOW, X } from "./values.ts";

/** True if a transistor of this type loses a threshold when it passes this value. */
export function degrades(type: number, value: number): boolean {
  return type === (value === HIGH ? N_TYPE : P_TYPE);
}

/** The steady state under the `static` and `restored` switches. */
export class ModeSolver extends SteadyStateSolver {
  /** By value, then by node: the strongest unblocked definite signal of that value. */
  private readonly definite: readonly [Uint8Array, Uint8Array];
  /** By strength: the signals still to be spread, each as 2 × node + value. */
  private readonly buckets: number[][] = Array.from({ length: 2 * MAX_RANK + 1 }, () => []);

  constructor(
    netlist: Netlist,
    values: Uint8Array,
    driven: Uint8Array,
    private readonly switches: Settings["switches"],
  ) {
    super(netlist, values, driven);
    this.definite = [new Uint8Array(values.length), new Uint8Array(values.length)];
  }

  override sourceValue(node: number): number {
    return this.switches.static && this.driven[node] === 0 ? X : this.values[node];
  }

  /** A faster `solve` for those who ask only for `target`, `isRefreshed` and contests, and not for the signals. */
  decide(node: number): void {
    this.findVicinity(node);
    if (this.switches.restored || !this.giveAllToStrongest()) this.solveEquations();
  }

  /** True if a definite path joins a node of the last vicinity to an input. */
  isRefreshed(node: number): boolean {
    return this.r[node] > MAX_RANK;
  }

  /** Prepares `isContested` for the last vicinity. */
  findContests(): void {
    this.spreadDefinite(false, false);
  }

  /** True if a definite 0 and a definite 1 are the strongest signals at the node. */
  isContested(node: number): boolean {
    return this.definite[LOW][node] === this.r[node] && this.definite[HIGH][node] === this.r[node];
  }

  /** A degraded path may conduct, but blocks nothing (Bryant, Boolean Analysis of MOS Circuits, 7.2). */
  protected override findDefinite(): void {
    if (!this.switches.restored) return super.findDefinite();
    this.spreadDefinite(true, true);
    for (let index = 0; index < this.vicinity.size; index++) {
      const node = this.vicinity.at(index);
      this.r[node] = Math.max(this.definite[LOW][node], this.definite[HIGH][node]);
    }
  }

  /** With no transistor in state X, the stronger value takes the vicinity if every link is stronger than its rival. */
  private giveAllToStrongest(): boolean {
    const { vicinity, channels, pathsEnd, neighbour, certain, driven } = this;
    let high = 0;
    let low = 0;
    let weakest = 2 * MAX_RANK;
    for (let index = 0; index < vicinity.size; index++) {
      const node = vicinity.at(index);
      const charge = this.sourceValue(node);
      if (charge !== LOW) high = Math.max(high, this.netlist.nodes.size[node]);
      if (charge !== HIGH) low = Math.max(low, this.netlist.nodes.size[node]);
      for (let at = channels.start[node]; at < pathsEnd[node]; at++) {
        if (certain[at] === 0) return false;
        if (driven[neighbour[at]] === 0) weakest = Math.min(weakest, certain[at]);
        else {
          if (this.values[neighbour[at]] !== LOW) high = Math.max(high, certain[at]);
          if (this.values[neighbour[at]] !== HIGH) low = Math.max(low, certain[at]);
        }
      }
    }
    if (high === low || weakest <= Math.min(high, low)) return false;
    for (let index = 0; index < vicinity.size; index++) {
      const node = vicinity.at(index);
      this.r[node] = Math.max(high, low);
      this.u[node] = high > low ? high : 0;
      this.d[node] = high > low ? 0 : low;
    }
    return true;
  }

  /** Fills `definite`, strongest signals first, so that each is known to be unblocked when it is taken. */
  private spreadDefinite(restoring: boolean, unknownIsBoth: boolean): void {
    const { vicinity, channels, driven, definite, buckets } = this;
    const { transistors, nodes } = this.netlist;
    let strongest = 0;
    const enqueue = (node: number, value: number, strength: number): void => {
      if (strength === 0) return;
      buckets[strength].push(2 * node + value);
      strongest = Math.max(strongest, strength);
    };
    const passes = (transistor: number, value: number): number =>
      this.stateOf(transistor) !== HIGH || (restoring && degrades(transistors.type[transistor], value))
        ? 0
        : MAX_RANK + transistors.strength[transistor];
    const gives = (source: number, value: number): boolean =>
      this.sourceValue(source) === value || (unknownIsBoth && this.sourceValue(source) === X);

    for (let index = 0; index < vicinity.size; index++) {
      const node = vicinity.at(index);
      for (let value = LOW; value <= HIGH; value++) {
        definite[value][node] = 0;
        if (gives(node, value)) enqueue(node, value, nodes.size[node]);
        for (let at = channels.start[node]; at < channels.start[node + 1]; at++) {
          const input = otherEnd(transistors, channels.items[at], node);
          if (driven[input] === 1 && gives(input, value)) enqueue(node, value, passes(channels.items[at], value));
        }
      }
    }
    for (let strength = strongest; strength > 0; strength--) {
      for (let signal; (signal = buckets[strength].pop()) !== undefined;) {
        const [node, value] = [signal >> 1, signal & 1];
        if (definite[value][node] >= strength || definite[HIGH - value][node] > strength) continue;
        definite[value][node] = strength;
        for (let at = channels.start[node]; at < channels.start[node + 1]; at++) {
          const next = otherEnd(transistors, channels.items[at], node);
          if (driven[next] === 0) enqueue(next, value, Math.min(strength, passes(channels.items[at], value)));
        }
      }
    }
  }
}

/** What stored charge alone would do, in the moment before the inputs' current arrives. */
export class ChargeSolver extends SteadyStateSolver {
  override sourceValue(node: number): number {
    return this.driven[node] === 1 ? NONE : this.values[node];
  }
}
