// Where a parent or a neighbour lays a conductor over the same conductor of a placement, both count its capacitance.
import { HIDDEN, Overlay } from "../layout/overlay.ts";
import { Shapes } from "../layout/shapes.ts";
import type { Probes } from "./probes.ts";

/** The placements of an array have few different surroundings. A power of two. */
const REMEMBERED = 1 << 13;
const SHORT_LIST = 64;
const FNV_PRIME = 16777619;

export class DoubleCount {
  private readonly known = new Map<number, { readonly laid: readonly number[]; readonly excess: readonly number[] }>();
  private readonly overlaps = new Shapes();
  private readonly overlay = new Overlay();

  constructor(
    private readonly probes: Probes,
    /** By conductor, in picofarads per square database unit. */
    private readonly perArea: readonly number[],
  ) {}

  /** Pairs of a net of one placement, and the capacitance of its area under some probes. It reorders `laid`. */
  under(laid: number[]): readonly number[] {
    sortDistinct(laid);
    let hash = 0;
    for (let at = 0; at < laid.length; at++) hash = Math.imul(hash ^ laid[at], FNV_PRIME);
    const slot = (hash ^ (hash >>> 15)) & (REMEMBERED - 1);
    const known = this.known.get(slot);
    if (known?.laid.length === laid.length && known.laid.every((probe, at) => probe === laid[at])) return known.excess;
    const excess = this.measured(laid);
    this.known.set(slot, { laid, excess });
    return excess;
  }

  private measured(laid: readonly number[]): number[] {
    const { overlaps, overlay, perArea } = this;
    const { overlaps: all, firstOverlap } = this.probes;
    overlaps.clear();
    for (const probe of laid)
      for (let shape = firstOverlap[probe]; shape < firstOverlap[probe + 1]; shape++)
        overlaps.addCopy(all, shape, all.tags[shape]);
    const excess: number[] = [];
    const conductors = perArea.length;
    for (let shape = 0; shape < overlaps.count; shape++) {
      const tag = overlaps.tags[shape];
      const layer = tag % conductors;
      for (let hit = 0, hits = overlaps.searchAround(overlaps, shape); hit < hits; hit++) {
        const other = overlaps.found[hit];
        if (other < shape && overlaps.tags[other] % conductors === layer)
          overlay.covers.addCopy(overlaps, other, HIDDEN);
      }
      excess.push((tag - layer) / conductors, overlay.visibleArea(overlaps, shape) * perArea[layer]);
    }
    return excess;
  }
}

/** An insertion sort, since the usual list is short and the built-in sort is slow to start. */
function sortDistinct(items: number[]): void {
  if (items.length > SHORT_LIST) items.sort((a, b) => a - b);
  let count = 0;
  for (let next = 0; next < items.length; next++) {
    const item = items[next];
    let at = count;
    while (at > 0 && items[at - 1] > item) at--;
    if (at > 0 && items[at - 1] === item) continue;
    for (let to = count++; to > at; to--) items[to] = items[to - 1];
    items[at] = item;
  }
  items.length = count;
}
