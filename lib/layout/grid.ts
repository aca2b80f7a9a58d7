// A uniform grid of bins over boxes, built by a counting sort. Unlike a tree of bounding boxes, it is not slowed by
// long wires among small pads. A crowded bin gets a grid of its own, so clusters far apart do not slow it either.
import { spend } from "./effort.ts";
import { BOX_STRIDE } from "./layout.ts";

/** A box is listed in every bin that it meets; the bins grow until there are at most this many entries a box. */
const ENTRIES_PER_BOX = 4;
const BOXES_PER_BIN = 2;
const CROWDED = 96;
const MAX_NESTING = 2;

/** Collects the results of one search. `seen` holds `stamp` for each box that the search has already found. */
export interface Search {
  readonly found: Int32Array;
  readonly seen: Int32Array;
  stamp: number;
  count: number;
}

const binOf = (offset: number, scale: number, last: number): number =>
  offset <= 0 ? 0 : Math.min(offset * scale, last) | 0;

export class Grid {
  private readonly left: number;
  private readonly bottom: number;
  /** Bins per unit. */
  private xScale = 0.5;
  private yScale = 0.5;
  private columns = 1;
  private rows = 1;
  private readonly start: Int32Array;
  private readonly entries: Int32Array;
  private readonly nested = new Map<number, Grid>();

  /** Indexes the boxes `members` of `bounds`, for searches within `limits`. */
  constructor(
    private readonly bounds: Float64Array,
    members: Int32Array,
    limits: readonly number[] = [-Infinity, -Infinity, Infinity, Infinity],
    private readonly nesting = 0,
  ) {
    const [left, bottom, right, top, meanAspect] = surveyed(bounds, members, limits);
    this.left = left;
    this.bottom = bottom;
    const [width, height] = [Math.max(right - left, 1), Math.max(top - bottom, 1)];
    const spans = new Int32Array(members.length * BOX_STRIDE);
    for (let bins = Math.ceil(members.length / BOXES_PER_BIN); ; bins = Math.ceil(bins / 4)) {
      this.columns = Math.max(1, Math.min(bins, Math.round(Math.sqrt((bins * width) / height / meanAspect))));
      this.rows = Math.ceil(bins / this.columns);
      this.xScale = this.columns / width;
      this.yScale = this.rows / height;
      if (this.findSpans(members, spans) <= ENTRIES_PER_BOX * members.length) break;
    }
    this.start = binEnds(spans, this.columns, this.rows);
    this.entries = filledBins(spans, members, this.columns, this.start);
  }

  /** Adds the boxes that meet a window, edges included. */
  search(left: number, bottom: number, right: number, top: number, search: Search): void {
    const { bounds, start, entries, columns } = this;
    const { found, seen, stamp } = search;
    const firstColumn = binOf(left - this.left, this.xScale, columns - 1);
    const lastColumn = binOf(right - this.left, this.xScale, columns - 1);
    const lastRow = binOf(top - this.bottom, this.yScale, this.rows - 1);
    for (let row = binOf(bottom - this.bottom, this.yScale, this.rows - 1); row <= lastRow; row++) {
      for (let bin = row * columns + firstColumn; bin <= row * columns + lastColumn; bin++) {
        const end = start[bin + 1];
        if (end - start[bin] > CROWDED) {
          if (this.nesting < MAX_NESTING) {
            this.gridOf(bin).search(left, bottom, right, top, search);
            continue;
          }
          spend(end - start[bin]);
        }
        for (let entry = start[bin]; entry < end; entry++) {
          const box = entries[entry];
          const at = box * BOX_STRIDE;
          if (bounds[at] > right || bounds[at + 2] < left || bounds[at + 1] > top || bounds[at + 3] < bottom) continue;
          if (seen[box] === stamp) continue;
          seen[box] = stamp;
          found[search.count++] = box;
        }
      }
    }
  }

  /** Notes each member's first and last column and row, and counts the entries that they need. */
  private findSpans(members: Int32Array, spans: Int32Array): number {
    const { bounds, left, bottom, xScale, yScale, columns, rows } = this;
    let entries = 0;
    for (let member = 0, to = 0; member < members.length; member++, to += BOX_STRIDE) {
      const at = members[member] * BOX_STRIDE;
      spans[to] = binOf(bounds[at] - left, xScale, columns - 1);
      spans[to + 1] = binOf(bounds[at + 1] - bottom, yScale, rows - 1);
      spans[to + 2] = binOf(bounds[at + 2] - left, xScale, columns - 1);
      spans[to + 3] = binOf(bounds[at + 3] - bottom, yScale, rows - 1);
      entries += (spans[to + 2] - spans[to] + 1) * (spans[to + 3] - spans[to + 1] + 1);
    }
    return entries;
  }

  private gridOf(bin: number): Grid {
    let grid = this.nested.get(bin);
    if (!grid) {
      const left = this.left + (bin % this.columns) / this.xScale;
      const bottom = this.bottom + Math.floor(bin / this.columns) / this.yScale;
      const limits = [left, bottom, left + 1 / this.xScale, bottom + 1 / this.yScale];
      grid = new Grid(
        this.bounds,
        this.entries.subarray(this.start[bin], this.start[bin + 1]),
        limits,
        this.nesting + 1,
      );
      this.nested.set(bin, grid);
    }
    return grid;
  }
}

/** The extent of the members within `limits`, and their mean width over their mean height. */
function surveyed(bounds: Float64Array, members: Int32Array, limits: readonly number[]): number[] {
  const extent = Float64Array.of(Infinity, Infinity, -Infinity, -Infinity);
  const sizes = Float64Array.of(1, 1);
  for (let axis = 0; axis < 2; axis++) {
    const least = limits[axis];
    const most = limits[axis + 2];
    for (let member = 0; member < members.length; member++) {
      const at = members[member] * BOX_STRIDE + axis;
      const low = Math.max(bounds[at], least);
      const high = Math.min(bounds[at + 2], most);
      if (low < extent[axis]) extent[axis] = low;
      if (high > extent[axis + 2]) extent[axis + 2] = high;
      sizes[axis] += high - low;
    }
  }
  return [...extent, sizes[0] / sizes[1]];
}

/** Where each bin's entries end. */
function binEnds(spans: Int32Array, columns: number, rows: number): Int32Array {
  const ends = new Int32Array(columns * rows + 1);
  for (let at = 0; at < spans.length; at += BOX_STRIDE)
    for (let row = spans[at + 1]; row <= spans[at + 3]; row++)
      for (let column = spans[at]; column <= spans[at + 2]; column++) ends[row * columns + column]++;
  for (let bin = 1; bin < ends.length; bin++) ends[bin] += ends[bin - 1];
  return ends;
}

/** Fills each bin from its end, which turns `ends` into starts. */
function filledBins(spans: Int32Array, members: Int32Array, columns: number, ends: Int32Array): Int32Array {
  const entries = new Int32Array(ends[ends.length - 1]);
  for (let member = members.length - 1; member >= 0; member--) {
    const at = member * BOX_STRIDE;
    for (let row = spans[at + 1]; row <= spans[at + 3]; row++)
      for (let column = spans[at]; column <= spans[at + 2]; column++)
        entries[--ends[row * columns + column]] = members[member];
  }
  return entries;
}
