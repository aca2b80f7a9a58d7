// What is known of every run that satisfies a goal's givens, as a function of the goal's variables.
import { type Bdd, FALSE, not, TRUE } from "../../bdd/bdd.ts";
import { isSupply, type Netlist } from "../../netlist/netlist.ts";
import type { Consequent, Sequence } from "../obligation.ts";
import { both, definite, type Rails, UNKNOWN } from "../rails.ts";
import type { Miss } from "../trajectory.ts";

/** A value that a node has at the end of a phase, or at every step of it. In step timing the two are one. */
export type Extent = "settled" | "throughout";

/** Calls `visit` with each entry of a sequence that begins at `start`. */
export function forEachEntry(
  sequence: Sequence,
  start: number,
  visit: (node: number, time: number, value: Rails) => void,
): void {
  sequence.forEach((state, time) => state.forEach((value, node) => visit(node, start + time, value)));
}

export class Facts {
  /** The assignments under which the facts contradict each other, so that no run satisfies the givens. */
  conflict = FALSE;
  private readonly known: Record<Extent, Sequence>;

  constructor(
    private readonly design: Netlist,
    private readonly bdd: Bdd,
    timing: "phase" | "step",
  ) {
    const settled: Sequence = [];
    this.known = { settled, throughout: timing === "step" ? settled : [] };
  }

  /** Records a sequence that holds under the assignments that satisfy `condition`. */
  add(extent: Extent, sequence: Sequence, start: number, condition: number): void {
    const { bdd } = this;
    if (condition === FALSE) return;
    forEachEntry(sequence, start, (node, time, { high, low }) => {
      const guarded = { high: bdd.or(not(condition), high), low: bdd.or(not(condition), low) };
      for (const each of new Set<Extent>([extent, "settled"]))
        (this.known[each][time] ??= new Map()).set(node, both(bdd, this.of(each, node, time), guarded));
      const value = this.of("settled", node, time);
      this.conflict = bdd.or(this.conflict, not(bdd.or(value.high, value.low)));
    });
  }

  /** The assignments under which a node is known to have a value. */
  shows(extent: Extent, node: number, time: number, { high, low }: Rails): number {
    const { bdd } = this;
    const known = this.of(extent, node, time);
    return bdd.and(bdd.or(high, not(known.high)), bdd.or(low, not(known.low)));
  }

  showsAll(extent: Extent, sequence: Sequence, start: number): number {
    let all = TRUE;
    forEachEntry(sequence, start, (...entry) => (all = this.bdd.and(all, this.shows(extent, ...entry))));
    return all;
  }

  missesOf(consequent: Consequent): Miss[] {
    const { bdd } = this;
    const misses: Miss[] = [];
    for (const extent of ["settled", "throughout"] as const) {
      forEachEntry(consequent[extent], 0, (node, time, claimed) => {
        const missed = not(this.shows(extent, node, time, claimed));
        if (missed === FALSE) return;
        const { high, low } = both(bdd, this.of("settled", node, time), claimed);
        const opposite = not(bdd.or(high, low));
        const unknown = bdd.and(missed, not(opposite));
        misses.push({ node, time, claimed, throughout: extent === "throughout", opposite, unknown });
      });
    }
    return misses.sort((a, b) => a.time - b.time);
  }

  private of(extent: Extent, node: number, time: number): Rails {
    const otherwise = isSupply(this.design, node) ? definite(node === this.design.vdd ? TRUE : FALSE) : UNKNOWN;
    return this.known[extent][time]?.get(node) ?? otherwise;
  }
}
