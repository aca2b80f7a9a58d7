// Every Boolean operation on layers, as one: cut a shape along the edges of the shapes that lie over it, until each
// piece is wholly under or wholly clear of each of them. This is a binary space partition, so it takes edges at any
// angle, and its cost depends only on what is near the shape.
import { resized } from "../collections/grow.ts";
import { type Edge, excludingEdge, type Outline, OVERLAPPING, overlaps, TOLERANCE } from "./convex.ts";
import { spend, spendOnHits } from "./effort.ts";
import { BOX_STRIDE } from "./layout.ts";
import { contact, Shapes } from "./shapes.ts";

/** The bit of a cover that removes whatever is under it. The lower bits are the caller's. */
export const HIDDEN = 1 << 30;

/** The effort of cutting a slanted shape. A wire among its round bends and a few neighbours is cut for free. */
const FREE_STEPS = 20_000;
const STEPS_PER_COVER = 4;
const COORDINATE_PAIRS_PER_STEP = 32;

export class Overlay {
  /** What lies over the next shape to be cut, each tagged with one bit. A cut empties it. */
  readonly covers = new Shapes();
  private readonly pieces = new Shapes();
  /** Each level of the recursion lists, above its caller's list, the covers that are still undecided. */
  private undecided = new Int32Array(64);
  private freeSteps = 0;

  /** The pieces of a shape, each tagged with the bits of the covers over it. They last until the next cut. */
  cut(shapes: Shapes, shape: number): Shapes {
    const { covers, pieces } = this;
    pieces.clear();
    if (covers.outlines || shapes.outlines?.has(shape)) {
      const all = Array.from({ length: covers.count }, (_, cover) => cover);
      this.freeSteps = FREE_STEPS;
      this.cutOutline(shapes.outline(shape), all, 0);
    } else {
      this.reserve(covers.count);
      for (let cover = 0; cover < covers.count; cover++) this.undecided[cover] = cover;
      this.cutBox(shapes.left(shape), shapes.bottom(shape), shapes.right(shape), shapes.top(shape), 0, covers.count, 0);
    }
    covers.clear();
    return pieces;
  }

  /** The area of a shape that no cover hides. */
  visibleArea(shapes: Shapes, shape: number): number {
    if (this.covers.count === 0) return shapes.area(shape);
    const pieces = this.cut(shapes, shape);
    let area = 0;
    for (let piece = 0; piece < pieces.count; piece++) area += pieces.area(piece);
    return area;
  }

  /** The same area as pieces that do not overlap, each with the tag of the first shape there. */
  disjoint(shapes: Shapes): Shapes {
    const all = new Shapes();
    for (let shape = 0; shape < shapes.count; shape++) {
      this.coverWith(shapes, shape, shapes, shape, HIDDEN);
      const pieces = this.cut(shapes, shape);
      for (let piece = 0; piece < pieces.count; piece++) all.addCopy(pieces, piece, shapes.tags[shape]);
    }
    return all;
  }

  /** Lays over a shape those of the first `count` of `covers` that overlap it. */
  coverWith(shapes: Shapes, shape: number, covers: Shapes, count: number, bit: number): void {
    for (let hit = 0, hits = count === 0 ? 0 : covers.searchAround(shapes, shape); hit < hits; hit++) {
      const cover = covers.found[hit];
      if (cover < count && contact(shapes, shape, covers, cover) === OVERLAPPING)
        this.covers.addCopy(covers, cover, bit);
    }
  }

  private reserve(length: number): void {
    if (length > this.undecided.length) this.undecided = resized(this.undecided, 2 * length);
  }

  /** `cutOutline` for boxes alone, with its covers in `undecided` from `from` up to `to`. */
  private cutBox(
    left: number,
    bottom: number,
    right: number,
    top: number,
    from: number,
    to: number,
    bits: number,
  ): void {
    this.reserve(2 * to - from);
    spendOnHits(to - from, false);
    const { undecided } = this;
    const { bounds, tags } = this.covers;
    const innerLeft = left + TOLERANCE;
    const innerBottom = bottom + TOLERANCE;
    const innerRight = right - TOLERANCE;
    const innerTop = top - TOLERANCE;
    let met = to;
    for (let entry = from; entry < to; entry++) {
      const cover = undecided[entry];
      const at = cover * BOX_STRIDE;
      if (bounds[at] >= innerRight || bounds[at + 2] <= innerLeft) continue;
      if (bounds[at + 1] >= innerTop || bounds[at + 3] <= innerBottom) continue;
      const spansWidth = bounds[at] <= innerLeft && bounds[at + 2] >= innerRight;
      if (spansWidth && bounds[at + 1] <= innerBottom && bounds[at + 3] >= innerTop) bits |= tags[cover];
      else undecided[met++] = cover;
    }
    if (bits & HIDDEN) return;
    let end = to;
    for (let entry = to; entry < met; entry++)
      if (!(bits & tags[undecided[entry]])) undecided[end++] = undecided[entry];
    if (end === to) return this.pieces.addBox(left, bottom, right, top, bits);

    const at = undecided[(to + end) >> 1] * BOX_STRIDE;
    const crossesWidth = bounds[at] > innerLeft || bounds[at + 2] < innerRight;
    const crossesHeight = bounds[at + 1] > innerBottom || bounds[at + 3] < innerTop;
    // The shorter cut runs through fewer of the other covers.
    if (crossesWidth && (!crossesHeight || right - left >= top - bottom)) {
      const x = bounds[at] > innerLeft ? bounds[at] : bounds[at + 2];
      this.cutBox(left, bottom, x, top, to, end, bits);
      this.cutBox(x, bottom, right, top, to, end, bits);
    } else {
      const y = bounds[at + 1] > innerBottom ? bounds[at + 1] : bounds[at + 3];
      this.cutBox(left, bottom, right, y, to, end, bits);
      this.cutBox(left, y, right, top, to, end, bits);
    }
  }

  private cutOutline(piece: Outline, candidates: readonly number[], bits: number): void {
    const { covers } = this;
    const crossing: number[] = [];
    let steps = 0;
    for (const cover of candidates) {
      const outline = covers.outline(cover);
      steps += STEPS_PER_COVER + (outline.length * piece.length) / COORDINATE_PAIRS_PER_STEP;
      if (!overlaps(piece, outline)) continue;
      if (excludingEdge(outline, piece)) crossing.push(cover);
      else bits |= covers.tags[cover];
    }
    if ((this.freeSteps -= steps) < 0) spend(steps);
    if (bits & HIDDEN) return;
    const undecided = crossing.filter((cover) => !(bits & covers.tags[cover]));
    if (undecided.length === 0) return this.pieces.addOutline(piece, bits);
    const edge = excludingEdge(covers.outline(undecided[undecided.length >> 1]), piece) as Edge;
    for (const side of [1, -1]) this.cutOutline(edge.clip(piece, side), undecided, bits);
  }
}
