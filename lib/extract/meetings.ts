// What happens where two bodies are laid together. Two cells in the same relative position are looked at only once.
import { OVERLAPPING } from "../layout/convex.ts";
import { spend, spendOnHits } from "../layout/effort.ts";
import { Overlay } from "../layout/overlay.ts";
import { contact, Shapes } from "../layout/shapes.ts";
import { composed, IDENTITY, inverted, type Transform } from "../layout/transform.ts";
import { NONE } from "../netlist/netlist.ts";
import type { Body } from "./body.ts";
import type { Placement } from "./content.ts";
import type { Plan, Relation } from "./plan.ts";

const COVERED = 1;
const STEPS_PER_PAIRING = 50;

/** How a first body connects to a second. */
export class Meeting {
  /** Pairs of nets: one of the first, then one of the second. */
  readonly joins: number[] = [];
  /** Where both have the same conductor, in the second's frame. A tag is net × conductors + layer. */
  readonly overlaps = new Shapes();

  clear(): void {
    this.joins.length = 0;
    this.overlaps.clear();
  }
}

/** Two cells in one relative position. */
export interface Pairing {
  readonly id: number;
  /** Undefined if they conflict. */
  readonly meeting: Meeting | undefined;
}

export class Meetings {
  private readonly near = new Shapes();
  private readonly far = new Shapes();
  /** By the two cells and their relative orientation, then by x, then by y. */
  private readonly pairings = new Map<number, Map<number, Map<number, Pairing>>>();
  private readonly overlay = new Overlay();
  private pairingCount = 0;

  constructor(
    private readonly plan: Plan,
    private readonly cellCount: number,
  ) {}

  pairing(first: Placement, second: Placement): Pairing {
    const transform = composed(first.transform, inverted(second.transform));
    const { xx, xy, yx, yy, dx, dy } = transform;
    const orientation = (xx === 0 ? 4 : 0) + (xx + xy > 0 ? 2 : 0) + (yx + yy > 0 ? 1 : 0);
    const cells = first.circuit.number * this.cellCount + second.circuit.number;
    const byY = innerMap(innerMap(this.pairings, cells * 8 + orientation), dx);
    let pairing = byY.get(dy);
    if (!pairing) {
      spend(STEPS_PER_PAIRING);
      const [one, other] = [first.circuit.body, second.circuit.body];
      const meeting = this.conflict(one, other, transform)
        ? undefined
        : this.meet(one, other, transform, new Meeting());
      byY.set(dy, (pairing = { id: this.pairingCount++, meeting }));
    }
    return pairing;
  }

  /** Whether either makes or changes something in the other. `transform` takes the first to the second's frame. */
  conflict(first: Body, second: Body, transform: Transform): boolean {
    const { near, far } = this;
    for (const relation of this.plan.conflicts) {
      for (let i = 0, count = this.gatherNear(first, second, transform, relation); i < count; i++)
        for (let j = 0, hits = this.gatherFar(second, relation, i); j < hits; j++)
          if (contact(near, i, far, j) >= relation.contact) return true;
    }
    return false;
  }

  meet(first: Body, second: Body, transform: Transform, meeting: Meeting): Meeting {
    for (const relation of this.plan.joins)
      for (let i = 0, count = this.gatherNear(first, second, transform, relation); i < count; i++)
        if (this.gatherFar(second, relation, i) > 0) this.meetShape(i, relation, meeting);
    return meeting;
  }

  /** Joins one shape of `near` to those of `far`. */
  private meetShape(i: number, { from, to, contact: needed }: Relation, { joins, overlaps }: Meeting): void {
    const { near, far, plan, overlay } = this;
    const isCounted = from === to && plan.layers[to].capacitance > 0;
    let net = NONE;
    for (let j = 0; j < far.count; j++) {
      const closeness = contact(near, i, far, j);
      if (closeness < needed) continue;
      if (far.tags[j] !== net) joins.push(near.tags[i], (net = far.tags[j]));
      if (isCounted && closeness === OVERLAPPING) overlay.covers.addCopy(far, j, COVERED);
    }
    if (overlay.covers.count === 0) return;
    const pieces = overlay.cut(near, i);
    for (let piece = 0; piece < pieces.count; piece++)
      if (pieces.tags[piece] === COVERED) overlaps.addCopy(pieces, piece, net * plan.conductorCount + to);
  }

  /** Fills `near` with the first's shapes that are within reach of the second's. */
  private gatherNear(first: Body, second: Body, transform: Transform, { from, to }: Relation): number {
    if (!first.has(from) || !second.has(to)) return 0;
    this.near.clear();
    first.gather(from, second.extents, to, transform, this.near);
    return spendOnHits(this.near.count, this.near.outlines !== undefined);
  }

  /** Fills `far` with the second's shapes that are within reach of one in `near`. */
  private gatherFar(second: Body, { to }: Relation, shape: number): number {
    this.far.clear();
    second.gather(to, this.near.bounds, shape, IDENTITY, this.far);
    return spendOnHits(this.far.count, this.far.outlines !== undefined);
  }
}

function innerMap<Value>(outer: Map<number, Map<number, Value>>, key: number): Map<number, Value> {
  let inner = outer.get(key);
  if (!inner) outer.set(key, (inner = new Map()));
  return inner;
}
