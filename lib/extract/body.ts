import { TOLERANCE } from "../layout/convex.ts";
import { BOX_STRIDE } from "../layout/layout.ts";
import { Shapes } from "../layout/shapes.ts";
import { IDENTITY, type Transform } from "../layout/transform.ts";
import { NONE } from "../netlist/netlist.ts";
import type { Placement } from "./content.ts";
import type { Plan } from "./plan.ts";

/** Every cell's first net. */
export const SUBSTRATE_NET = 0;

const NO_NETS = new Int32Array(0);

/** The geometry of a cell and of all that it places, to be searched without being flattened. */
export class Body {
  /** By layer, the bounds of everything on it; after the last layer, of everything. */
  readonly extents: Float64Array;
  /** By layer that carries nets, the bounds of everything that a shape on it could join. */
  readonly reaches: Float64Array;
  /** The bounds of each placement. */
  readonly places = new Shapes();
  /** The nets of placement `p` are `netOf[firstNet[p]]` onwards. They are known once the cell is connected. */
  firstNet: Int32Array = NO_NETS;
  netOf: Int32Array = NO_NETS;
  /** By layer, whether any placement has shapes on it. */
  private readonly isPlaced: Uint8Array;
  private readonly window = new Float64Array(BOX_STRIDE);

  constructor(
    /** The cell's own shapes. Those of conductors and cuts are tagged with their nets. */
    readonly layers: Shapes[],
    readonly placements: readonly Placement[],
    private readonly plan: Plan,
  ) {
    const all = layers.length;
    const extents = (this.extents = emptyBoxes(all + 1));
    this.isPlaced = new Uint8Array(all);
    for (let layer = 0; layer < all; layer++) {
      const { bounds, count } = layers[layer];
      for (let shape = 0; shape < count; shape++) widen(extents, layer, bounds, shape, IDENTITY);
    }
    this.places.reserve(placements.length);
    for (const placement of placements) this.addPlace(placement);
    for (let layer = 0; layer < all; layer++) if (this.has(layer)) widen(extents, all, extents, layer, IDENTITY);
    this.reaches = emptyBoxes(plan.netLayerCount);
    for (const { from, to } of plan.joins) if (this.has(to)) widen(this.reaches, from, extents, to, IDENTITY);
  }

  get placedNetCount(): number {
    return this.placements.length === 0 ? 0 : this.netOf.length - this.firstNet[0];
  }

  has(layer: number): boolean {
    return this.extents[layer * BOX_STRIDE] !== Infinity;
  }

  /** Whether a shape on a layer could join any of its own. */
  joinsTo(layer: number): boolean {
    return this.reaches[layer * BOX_STRIDE] !== Infinity;
  }

  /** Adds to `into` the shapes on a layer whose bounds meet a window, tagged with this body's nets. */
  gather(layer: number, left: number, bottom: number, right: number, top: number, into: Shapes): void {
    const { extents } = this;
    const at = layer * BOX_STRIDE;
    if (extents[at] > right + TOLERANCE || extents[at + 2] < left - TOLERANCE) return;
    if (extents[at + 1] > top + TOLERANCE || extents[at + 3] < bottom - TOLERANCE) return;

    const own = this.layers[layer];
    for (let hit = 0, hits = own.search(left, bottom, right, top); hit < hits; hit++)
      into.addCopy(own, own.found[hit], own.tags[own.found[hit]]);
    if (!this.isPlaced[layer]) return;
    const { places, netOf, window } = this;
    window[0] = left;
    window[1] = bottom;
    window[2] = right;
    window[3] = top;
    for (let hit = 0, hits = places.search(left, bottom, right, top); hit < hits; hit++) {
      const index = places.found[hit];
      const { circuit, transform } = this.placements[index];
      if (!circuit.body.has(layer)) continue;
      const start = into.count;
      circuit.body.gatherPlaced(layer, transform, window, 0, into);
      if (layer >= this.plan.netLayerCount) continue;
      const first = this.firstNet[index];
      for (let shape = start; shape < into.count; shape++) into.tags[shape] = netOf[first + into.tags[shape]];
    }
  }

  /** `gather` in the frame to which an upright transform takes this body. The window is box `box` of `windows`. */
  gatherPlaced(layer: number, transform: Transform, windows: Float64Array, box: number, into: Shapes): void {
    const { xx, xy, yx, yy, dx, dy } = transform;
    const at = box * BOX_STRIDE;
    const x0 = xx * (windows[at] - dx) + yx * (windows[at + 1] - dy);
    const y0 = xy * (windows[at] - dx) + yy * (windows[at + 1] - dy);
    const x1 = xx * (windows[at + 2] - dx) + yx * (windows[at + 3] - dy);
    const y1 = xy * (windows[at + 2] - dx) + yy * (windows[at + 3] - dy);
    const start = into.count;
    this.gather(layer, Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1), into);
    if (into.count > start) into.move(start, transform);
  }

  /** The net of a shape on a layer that holds a point, or NONE. */
  netAt(layer: number, x: number, y: number): number {
    const own = this.layers[layer];
    const shape = own.holding(x, y);
    if (shape >= 0) return own.tags[shape];
    const { places } = this;
    for (let hit = 0, hits = this.isPlaced[layer] ? places.search(x, y, x, y) : 0; hit < hits; hit++) {
      const index = places.found[hit];
      const { circuit, transform } = this.placements[index];
      const { xx, xy, yx, yy, dx, dy } = transform;
      const net = circuit.body.netAt(layer, xx * (x - dx) + yx * (y - dy), xy * (x - dx) + yy * (y - dy));
      if (net !== NONE) return this.netOf[this.firstNet[index] + net];
    }
    return NONE;
  }

  /** Every shape on a layer. */
  flattened(layer: number): Shapes {
    const shapes = new Shapes();
    if (this.has(layer)) this.gatherPlaced(layer, IDENTITY, this.extents, layer, shapes);
    return shapes;
  }

  private addPlace({ circuit: { body }, transform }: Placement): void {
    const all = this.layers.length;
    for (let layer = 0; layer < all; layer++) {
      if (!body.has(layer)) continue;
      this.isPlaced[layer] = 1;
      widen(this.extents, layer, body.extents, layer, transform);
    }
    const { places } = this;
    if (!body.has(all)) return places.addBox(transform.dx, transform.dy, transform.dx, transform.dy, 0);
    places.addBox(Infinity, Infinity, -Infinity, -Infinity, 0);
    widen(places.bounds, places.count - 1, body.extents, all, transform);
  }
}

/** Boxes that hold nothing are inside out. */
function emptyBoxes(count: number): Float64Array {
  const boxes = new Float64Array(count * BOX_STRIDE).fill(Infinity);
  for (let at = 0; at < boxes.length; at += BOX_STRIDE) boxes[at + 2] = boxes[at + 3] = -Infinity;
  return boxes;
}

/** Widens box `box` of `boxes` to hold box `other` of `others` under an upright transform. */
function widen(boxes: Float64Array, box: number, others: Float64Array, other: number, transform: Transform): void {
  const { xx, xy, yx, yy, dx, dy } = transform;
  const to = box * BOX_STRIDE;
  for (let at = other * BOX_STRIDE, end = at + BOX_STRIDE; at < end; at += 2) {
    const x = xx * others[at] + xy * others[at + 1] + dx;
    const y = yx * others[at] + yy * others[at + 1] + dy;
    if (x < boxes[to]) boxes[to] = x;
    if (y < boxes[to + 1]) boxes[to + 1] = y;
    if (x > boxes[to + 2]) boxes[to + 2] = x;
    if (y > boxes[to + 3]) boxes[to + 3] = y;
  }
}
