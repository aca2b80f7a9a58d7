// What one shape meets when it is laid over a cell. Rails, straps and vias land on the same spots of a cell again and
// again, so each such probe is made once, and is known afterwards by its number.
import { TupleTable } from "../collections/tuple-table.ts";
import { OVERLAPPING, TOLERANCE } from "../layout/convex.ts";
import { spendOnHits } from "../layout/effort.ts";
import { BOX_STRIDE } from "../layout/layout.ts";
import { Overlay } from "../layout/overlay.ts";
import { contact, Shapes } from "../layout/shapes.ts";
import { NONE } from "../netlist/netlist.ts";
import type { Body } from "./body.ts";
import type { Circuit } from "./circuit.ts";
import type { Plan, Relation } from "./plan.ts";

const COVERED = 1;
/** Database units. A box is cut off this far outside the cell, so that it still abuts what it did. */
const MARGIN = 1;

export class Probes {
  /** The cell's nets that probe `p` joins are `nets[firstNet[p]]` up to `nets[firstNet[p + 1]]`. */
  readonly nets: number[] = [];
  readonly firstNet = [0];
  /** Likewise, where the cell has the same conductor. A tag is net × conductors + layer. */
  readonly overlaps = new Shapes();
  readonly firstOverlap = [0];
  /** A box, then its cell and layer. */
  private readonly boxes = new TupleTable(BOX_STRIDE + 1);
  private readonly probeOfBox: number[] = [];
  private readonly probing = new Shapes();
  private readonly far = new Shapes();
  private readonly overlay = new Overlay();

  constructor(private readonly plan: Plan) {}

  /** The probe of a shape that is in the cell's frame, or NONE if it joins nothing. */
  of({ body, number }: Circuit, layer: number, shapes: Shapes, shape: number): number {
    const { probing, boxes, probeOfBox } = this;
    if (shapes.outlines?.has(shape)) {
      probing.clear();
      probing.addCopy(shapes, shape, 0);
      return this.made(body, layer);
    }
    const { key } = boxes;
    const { bounds } = shapes;
    const { reaches } = body;
    const at = shape * BOX_STRIDE;
    const reach = layer * BOX_STRIDE;
    key[0] = Math.max(bounds[at], reaches[reach] - MARGIN);
    key[1] = Math.max(bounds[at + 1], reaches[reach + 1] - MARGIN);
    key[2] = Math.min(bounds[at + 2], reaches[reach + 2] + MARGIN);
    key[3] = Math.min(bounds[at + 3], reaches[reach + 3] + MARGIN);
    key[BOX_STRIDE] = number * this.plan.netLayerCount + layer;
    const box = boxes.intern();
    if (box === probeOfBox.length) {
      probing.clear();
      probing.addBox(key[0], key[1], key[2], key[3], 0);
      probeOfBox.push(this.made(body, layer));
    }
    return probeOfBox[box];
  }

  hasOverlaps(probe: number): boolean {
    return this.firstOverlap[probe + 1] > this.firstOverlap[probe];
  }

  private made(body: Body, layer: number): number {
    const start = this.nets.length;
    if (!this.joinHolder(body, layer)) for (const relation of this.plan.joinsFrom[layer]) this.join(body, relation);
    if (this.nets.length === start) return NONE;
    this.firstNet.push(this.nets.length);
    return this.firstOverlap.push(this.overlaps.count) - 2;
  }

  /** A pin is often drawn again at each level. A box inside one of the cell's own meets nothing that this does not. */
  private joinHolder(body: Body, layer: number): boolean {
    const { probing, plan } = this;
    const own = body.layers[layer];
    if (probing.outlines) return false;
    const left = probing.left(0);
    const bottom = probing.bottom(0);
    const right = probing.right(0);
    const top = probing.top(0);
    for (let hit = 0, hits = own.search(left, bottom, left, bottom); hit < hits; hit++) {
      const shape = own.found[hit];
      if (own.right(shape) < right - TOLERANCE || own.top(shape) < top - TOLERANCE || own.outlines?.has(shape))
        continue;
      const net = own.tags[shape];
      this.nets.push(net);
      if (plan.layers[layer].capacitance > 0) this.overlaps.addCopy(probing, 0, net * plan.conductorCount + layer);
      return true;
    }
    return false;
  }

  private join(body: Body, { from, to, contact: needed }: Relation): void {
    const { probing, far, plan, overlay } = this;
    far.clear();
    body.gather(to, probing.left(0), probing.bottom(0), probing.right(0), probing.top(0), far);
    const isCounted = from === to && plan.layers[to].capacitance > 0;
    let net = NONE;
    for (let shape = 0, count = spendOnHits(far.count, far.outlines !== undefined); shape < count; shape++) {
      const closeness = contact(probing, 0, far, shape);
      if (closeness < needed) continue;
      if (far.tags[shape] !== net) this.nets.push((net = far.tags[shape]));
      if (isCounted && closeness === OVERLAPPING) overlay.covers.addCopy(far, shape, COVERED);
    }
    if (overlay.covers.count === 0) return;
    const pieces = overlay.cut(probing, 0);
    for (let piece = 0; piece < pieces.count; piece++)
      if (pieces.tags[piece] === COVERED) this.overlaps.addCopy(pieces, piece, net * plan.conductorCount + to);
  }
}
