// What happens where two bodies are laid together. Two cells in the same relative position are looked at only once.
import { TupleTable } from "../collections/tuple-table.ts";
import { spend, spendOnHits } from "../layout/effort.ts";
import { contact, Shapes } from "../layout/shapes.ts";
import { composed, inverted, type Transform } from "../layout/transform.ts";
import { NONE } from "../netlist/netlist.ts";
import type { Body } from "./body.ts";
import type { Circuit } from "./circuit.ts";
import type { Placement } from "./content.ts";
import type { Plan } from "./plan.ts";
import { Probes } from "./probes.ts";

const STEPS_PER_PAIRING = 50;

/** How a first body connects to a second, as pairs: a net of the first, then a probe of the second. */
export type Meeting = readonly number[];

export class Meetings {
  readonly probes: Probes;
  private readonly near = new Shapes();
  private readonly far = new Shapes();
  /** The two cells, the orientation of the first in the second's frame, and its x and y there. */
  private readonly positions = new TupleTable(5);
  private readonly pairings: (Meeting | undefined)[] = [];

  constructor(private readonly plan: Plan) {
    this.probes = new Probes(plan);
  }

  /** Undefined if the two conflict. */
  between(first: Placement, second: Placement): Meeting | undefined {
    const { positions, pairings } = this;
    const { key } = positions;
    const { xx, xy, yx, yy, dx, dy } = second.transform;
    const from = first.transform;
    key[0] = first.circuit.number;
    key[1] = second.circuit.number;
    // Where it takes the point (1, 2) tells the eight orientations apart.
    const x = from.xx + 2 * from.xy;
    const y = from.yx + 2 * from.yy;
    key[2] = xx * x + yx * y + 8 * (xy * x + yy * y);
    key[3] = xx * (from.dx - dx) + yx * (from.dy - dy);
    key[4] = xy * (from.dx - dx) + yy * (from.dy - dy);
    const position = positions.intern();
    if (position === pairings.length) {
      spend(STEPS_PER_PAIRING);
      const transform = composed(from, inverted(second.transform));
      const { body } = first.circuit;
      const isApart = !this.conflict(body, second.circuit.body, transform);
      pairings.push(isApart ? this.meet(body, second.circuit, transform) : undefined);
    }
    return pairings[position];
  }

  /** Whether either makes or changes something in the other. `transform` takes the first to the second's frame. */
  conflict(first: Body, second: Body, transform: Transform): boolean {
    const { near, far } = this;
    for (const { from, to, contact: needed } of this.plan.conflicts) {
      if (!first.has(from) || !second.has(to)) continue;
      for (let i = 0, count = this.gatherNear(first, from, transform, second.extents, to); i < count; i++) {
        far.clear();
        second.gather(to, near.left(i), near.bottom(i), near.right(i), near.top(i), far);
        for (let j = 0, hits = spendOnHits(far.count, far.outlines !== undefined); j < hits; j++)
          if (contact(near, i, far, j) >= needed) return true;
      }
    }
    return false;
  }

  meet(first: Body, second: Circuit, transform: Transform): Meeting {
    const { near, probes } = this;
    const meeting: number[] = [];
    for (let layer = 0; layer < this.plan.netLayerCount; layer++) {
      if (!first.has(layer) || !second.body.joinsTo(layer)) continue;
      for (let i = 0, count = this.gatherNear(first, layer, transform, second.body.reaches, layer); i < count; i++) {
        const probe = probes.of(second, layer, near, i);
        if (probe !== NONE) meeting.push(near.tags[i], probe);
      }
    }
    return meeting;
  }

  /** Fills `near` with a body's shapes that meet box `box` of `windows`. */
  private gatherNear(body: Body, layer: number, transform: Transform, windows: Float64Array, box: number): number {
    const { near } = this;
    near.clear();
    body.gatherPlaced(layer, transform, windows, box, near);
    return spendOnHits(near.count, near.outlines !== undefined);
  }
}
