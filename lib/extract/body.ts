import { TOLERANCE } from "../layout/convex.ts";
import { BOX_STRIDE } from "../layout/layout.ts";
import { Shapes } from "../layout/shapes.ts";
import { composed, IDENTITY, type Transform } from "../layout/transform.ts";
import type { Placement } from "./content.ts";

/** Every cell's first net. */
export const SUBSTRATE_NET = 0;

const NO_NETS = new Int32Array(0);

/** The geometry of a cell and of all that it places, to be searched without being flattened. */
export class Body {
  /** By layer, the bounds of everything on it; after the last layer, of everything. Empty bounds are inside out. */
  readonly extents: Float64Array;
  /** The bounds of each placement. */
  readonly places = new Shapes();
  /** The nets of placement `p` are `netOf[firstNet[p]]` onwards. They are known once the cell is connected. */
  firstNet: Int32Array = NO_NETS;
  netOf: Int32Array = NO_NETS;
  /** By layer, whether any placement has shapes on it. */
  private readonly isPlaced: Uint8Array;

  constructor(
    /** The cell's own shapes. Those of conductors and cuts are tagged with their nets. */
    readonly layers: Shapes[],
    readonly placements: readonly Placement[],
    private readonly netLayerCount: number,
  ) {
    const all = layers.length;
    const extents = (this.extents = new Float64Array((all + 1) * BOX_STRIDE).fill(Infinity));
    for (let at = 0; at < extents.length; at += BOX_STRIDE) extents[at + 2] = extents[at + 3] = -Infinity;
    this.isPlaced = new Uint8Array(all);
    this.places.reserve(placements.length);
    for (let layer = 0; layer < all; layer++) {
      const { bounds, count } = layers[layer];
      for (let shape = 0; shape < count; shape++) widen(extents, layer, bounds, shape, IDENTITY);
    }
    const place = new Float64Array(BOX_STRIDE);
    for (const { circuit, transform } of placements) {
      for (let layer = 0; layer < all; layer++) {
        if (!circuit.body.has(layer)) continue;
        this.isPlaced[layer] = 1;
        widen(extents, layer, circuit.body.extents, layer, transform);
      }
      place[0] = place[1] = Infinity;
      place[2] = place[3] = -Infinity;
      if (circuit.body.has(all)) widen(place, 0, circuit.body.extents, all, transform);
      else widen(place, 0, new Float64Array(BOX_STRIDE), 0, transform);
      this.places.addBox(place[0], place[1], place[2], place[3], 0);
    }
    for (let layer = 0; layer < all; layer++) if (this.has(layer)) widen(extents, all, extents, layer, IDENTITY);
  }

  has(layer: number): boolean {
    return this.extents[layer * BOX_STRIDE] !== Infinity;
  }

  /**
   * Adds to `into` the shapes on a layer that may meet box `box` of `windows`. The window and the results are in the
   * frame to which `transform` takes this body, and the results are tagged with this body's nets.
   */
  gather(layer: number, windows: Float64Array, box: number, transform: Transform, into: Shapes): void {
    const { xx, xy, yx, yy, dx, dy } = transform;
    const from = box * BOX_STRIDE;
    const x0 = xx * (windows[from] - dx) + yx * (windows[from + 1] - dy);
    const y0 = xy * (windows[from] - dx) + yy * (windows[from + 1] - dy);
    const x1 = xx * (windows[from + 2] - dx) + yx * (windows[from + 3] - dy);
    const y1 = xy * (windows[from + 2] - dx) + yy * (windows[from + 3] - dy);
    const left = Math.min(x0, x1);
    const bottom = Math.min(y0, y1);
    const right = Math.max(x0, x1);
    const top = Math.max(y0, y1);
    const { extents } = this;
    const at = layer * BOX_STRIDE;
    if (extents[at] > right + TOLERANCE || extents[at + 2] < left - TOLERANCE) return;
    if (extents[at + 1] > top + TOLERANCE || extents[at + 3] < bottom - TOLERANCE) return;

    const own = this.layers[layer];
    for (let hit = 0, hits = own.search(left, bottom, right, top); hit < hits; hit++)
      into.addTransformed(own, own.found[hit], transform, own.tags[own.found[hit]]);
    if (!this.isPlaced[layer]) return;
    const { places, netOf } = this;
    for (let hit = 0, hits = places.search(left, bottom, right, top); hit < hits; hit++) {
      const index = places.found[hit];
      const placement = this.placements[index];
      const { body } = placement.circuit;
      if (!body.has(layer)) continue;
      const start = into.count;
      body.gather(layer, windows, box, composed(placement.transform, transform), into);
      if (layer >= this.netLayerCount) continue;
      const first = this.firstNet[index];
      for (let shape = start; shape < into.count; shape++) into.tags[shape] = netOf[first + into.tags[shape]];
    }
  }

  /** Every shape on a layer. */
  flattened(layer: number): Shapes {
    const shapes = new Shapes();
    if (this.has(layer)) this.gather(layer, this.extents, layer, IDENTITY, shapes);
    return shapes;
  }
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
