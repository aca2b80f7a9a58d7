import {
  ABUTTING,
  APART,
  boundsOf,
  boxOutline,
  excludingEdge,
  isBox,
  type Outline,
  OVERLAPPING,
  overlaps,
  type Segment,
  sharedSegment,
  signedArea,
  TOLERANCE,
  transformedOutline,
} from "./convex.ts";
import { spendOnHits } from "./effort.ts";
import { Grid, type Search } from "./grid.ts";
import { BOX_STRIDE, type Boxes } from "./layout.ts";
import type { Transform } from "./transform.ts";

const FIRST_CAPACITY = 8;
/** So few shapes are searched one by one. */
const UNINDEXED = 32;
const NO_BOUNDS = new Float64Array(0);
const NO_INTEGERS = new Int32Array(0);

/** A growing list of convex shapes, nearly all boxes, each with a number of its owner's choosing. */
export class Shapes {
  count = 0;
  /** Left, bottom, right and top of each. */
  bounds: Boxes = NO_BOUNDS;
  tags = NO_INTEGERS;
  /** The results of the last `search`. */
  found = NO_INTEGERS;
  /** The shapes that are not boxes. */
  outlines: Map<number, Outline> | undefined = undefined;
  private index: (Search & { readonly grid: Grid }) | undefined = undefined;

  clear(): void {
    this.count = 0;
    this.outlines = this.index = undefined;
  }

  reserve(capacity: number): void {
    if (capacity <= this.tags.length) return;
    const { bounds, tags } = this;
    this.tags = new Int32Array(Math.max(capacity, 2 * tags.length, FIRST_CAPACITY));
    this.bounds = new Float64Array(this.tags.length * BOX_STRIDE);
    this.tags.set(tags);
    this.bounds.set(bounds);
  }

  addBox(left: number, bottom: number, right: number, top: number, tag: number): void {
    if (this.count === this.tags.length) this.reserve(this.count + 1);
    const { bounds } = this;
    const at = this.count * BOX_STRIDE;
    bounds[at] = left;
    bounds[at + 1] = bottom;
    bounds[at + 2] = right;
    bounds[at + 3] = top;
    this.tags[this.count++] = tag;
    this.index = undefined;
  }

  /** An empty list borrows the boxes, and copies them only if it grows. It must not then be cleared and reused. */
  addBoxes(boxes: Boxes, tag: number): void {
    const end = this.count + boxes.length / BOX_STRIDE;
    if (this.count === 0) [this.bounds, this.tags] = [boxes, new Int32Array(end)];
    else {
      this.reserve(end);
      this.bounds.set(boxes, this.count * BOX_STRIDE);
    }
    this.tags.fill(tag, this.count, end);
    this.count = end;
    this.index = undefined;
  }

  addOutline(outline: Outline, tag: number): void {
    if (!(signedArea(outline) > 0)) return;
    if (!isBox(outline)) (this.outlines ??= new Map()).set(this.count, outline);
    this.addBox(...boundsOf(outline), tag);
  }

  addCopy(from: Shapes, shape: number, tag: number): void {
    const outline = from.outlines?.get(shape);
    if (outline) (this.outlines ??= new Map()).set(this.count, outline);
    const { bounds } = from;
    const at = shape * BOX_STRIDE;
    this.addBox(bounds[at], bounds[at + 1], bounds[at + 2], bounds[at + 3], tag);
  }

  /** Adds every shape of another list, with its tag, under any transform. */
  addTransformed(from: Shapes, transform: Transform): void {
    const start = this.count;
    const isSlanted = transform.xx !== 0 && transform.xy !== 0;
    for (let shape = 0; shape < from.count; shape++) {
      if (isSlanted) this.addOutline(transformedOutline(from.outline(shape), transform), from.tags[shape]);
      else this.addCopy(from, shape, from.tags[shape]);
    }
    if (!isSlanted) this.move(start, transform);
  }

  /** Applies to the shapes from `start` on a transform that keeps boxes upright. They must not have been searched. */
  move(start: number, transform: Transform): void {
    const { xx, xy, yx, yy, dx, dy } = transform;
    const { bounds, outlines } = this;
    for (let shape = start, at = start * BOX_STRIDE; shape < this.count; shape++, at += BOX_STRIDE) {
      const x0 = xx * bounds[at] + xy * bounds[at + 1] + dx;
      const y0 = yx * bounds[at] + yy * bounds[at + 1] + dy;
      const x1 = xx * bounds[at + 2] + xy * bounds[at + 3] + dx;
      const y1 = yx * bounds[at + 2] + yy * bounds[at + 3] + dy;
      bounds[at] = Math.min(x0, x1);
      bounds[at + 1] = Math.min(y0, y1);
      bounds[at + 2] = Math.max(x0, x1);
      bounds[at + 3] = Math.max(y0, y1);
      const outline = outlines?.get(shape);
      if (outline) outlines?.set(shape, transformedOutline(outline, transform));
    }
  }

  /** The same shapes with tags of their own, for as long as neither list grows. */
  retagged(): Shapes {
    const twin = new Shapes();
    twin.count = this.count;
    twin.bounds = this.bounds;
    twin.outlines = this.outlines;
    twin.index = this.index;
    twin.found = this.found;
    if (this.count > 0) twin.tags = new Int32Array(this.count);
    return twin;
  }

  left(shape: number): number {
    return this.bounds[shape * BOX_STRIDE];
  }

  bottom(shape: number): number {
    return this.bounds[shape * BOX_STRIDE + 1];
  }

  right(shape: number): number {
    return this.bounds[shape * BOX_STRIDE + 2];
  }

  top(shape: number): number {
    return this.bounds[shape * BOX_STRIDE + 3];
  }

  outline(shape: number): Outline {
    const outline = this.outlines?.get(shape);
    return outline ?? boxOutline(this.left(shape), this.bottom(shape), this.right(shape), this.top(shape));
  }

  area(shape: number): number {
    const outline = this.outlines?.get(shape);
    return outline
      ? signedArea(outline)
      : (this.right(shape) - this.left(shape)) * (this.top(shape) - this.bottom(shape));
  }

  /** A point inside a shape: the mean of its corners. */
  middle(shape: number): [number, number] {
    const outline = this.outline(shape);
    const sum: [number, number] = [0, 0];
    for (let at = 0; at < outline.length; at++) sum[at % 2] += outline[at];
    return [(2 * sum[0]) / outline.length, (2 * sum[1]) / outline.length];
  }

  /** The first shape that holds a point, edges included, or -1. */
  holding(x: number, y: number): number {
    for (let hit = 0, hits = this.search(x, y, x, y); hit < hits; hit++) {
      const outline = this.outlines?.get(this.found[hit]);
      if (!outline || !excludingEdge(outline, [x, y])) return this.found[hit];
    }
    return -1;
  }

  /** Puts in `found` the shapes whose bounds meet a window, edges included, and returns their number. */
  search(left: number, bottom: number, right: number, top: number): number {
    left -= TOLERANCE;
    bottom -= TOLERANCE;
    right += TOLERANCE;
    top += TOLERANCE;
    const { bounds, count } = this;
    if (this.found.length < count) this.found = new Int32Array(this.tags.length);
    if (count > UNINDEXED) {
      const index = (this.index ??= this.indexed());
      index.stamp++;
      index.count = 0;
      index.grid.search(left, bottom, right, top, index);
      return spendOnHits(index.count, this.outlines !== undefined);
    }
    let hits = 0;
    for (let shape = 0, at = 0; shape < count; shape++, at += BOX_STRIDE)
      if (bounds[at] <= right && bounds[at + 2] >= left && bounds[at + 1] <= top && bounds[at + 3] >= bottom)
        this.found[hits++] = shape;
    return hits;
  }

  /** Searches within the bounds of a shape of some list. */
  searchAround({ bounds }: Shapes, shape: number): number {
    const at = shape * BOX_STRIDE;
    return this.search(bounds[at], bounds[at + 1], bounds[at + 2], bounds[at + 3]);
  }

  private indexed(): Search & { readonly grid: Grid } {
    const all = new Int32Array(this.count);
    for (let shape = 0; shape < all.length; shape++) all[shape] = shape;
    return { grid: new Grid(this.bounds, all), found: this.found, seen: all.fill(0), stamp: 0, count: 0 };
  }
}

/** APART, ABUTTING or OVERLAPPING. */
export function contact(first: Shapes, i: number, second: Shapes, j: number): number {
  const a = first.bounds;
  const b = second.bounds;
  const p = i * BOX_STRIDE;
  const q = j * BOX_STRIDE;
  const width = Math.min(a[p + 2], b[q + 2]) - Math.max(a[p], b[q]);
  const height = Math.min(a[p + 3], b[q + 3]) - Math.max(a[p + 1], b[q + 1]);
  if (width < -TOLERANCE || height < -TOLERANCE || (width <= TOLERANCE && height <= TOLERANCE)) return APART;
  if (first.outlines?.has(i) || second.outlines?.has(j)) {
    const [one, other] = [first.outline(i), second.outline(j)];
    return overlaps(one, other) ? OVERLAPPING : sharedSegment(one, other) ? ABUTTING : APART;
  }
  return width > TOLERANCE && height > TOLERANCE ? OVERLAPPING : ABUTTING;
}

/** The edge that two abutting shapes share. */
export function seam(first: Shapes, i: number, second: Shapes, j: number): Segment {
  if (first.outlines?.has(i) || second.outlines?.has(j))
    return sharedSegment(first.outline(i), second.outline(j)) as Segment;
  return [
    Math.max(first.left(i), second.left(j)),
    Math.max(first.bottom(i), second.bottom(j)),
    Math.min(first.right(i), second.right(j)),
    Math.min(first.top(i), second.top(j)),
  ];
}
