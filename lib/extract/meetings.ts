// What happens where two bodies are laid together. Two cells in the same relative position are looked at only once.
import { OVERLAPPING } from "../layout/convex.ts";
import { contact, Shapes } from "../layout/shapes.ts";
import { composed, IDENTITY, inverted, type Transform } from "../layout/transform.ts";
import type { Body } from "./body.ts";
import type { Placement } from "./content.ts";
import type { Plan, Relation } from "./plan.ts";

/** How a first body connects to a second. */
export class Meeting {
  /** Pairs of nets: one of the first, then one of the second. */
  readonly joins: number[] = [];
  /** Where both have the same conductor, in the second's frame. `overlapTag` makes the tags. */
  readonly overlaps = new Shapes();

  clear(): void {
    this.joins.length = 0;
    this.overlaps.clear();
  }
}

export const overlapTag = (plan: Plan, net: number, layer: number): number => net * plan.conductorCount + layer;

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
    const { near, far, plan } = this;
    const { joins, overlaps } = meeting;
    for (const relation of plan.joins) {
      const isCounted = relation.from === relation.to && plan.layers[relation.to].capacitance > 0;
      for (let i = 0, count = this.gatherNear(first, second, transform, relation); i < count; i++) {
        const hits = this.gatherFar(second, relation, i);
        // Generators repeat a wire as a pin at each level. Whatever meets the copy meets the wire that encloses it.
        const enclosing = relation.from === relation.to ? far.enclosing(near, i) : -1;
        for (let j = Math.max(enclosing, 0), last = enclosing < 0 ? hits - 1 : enclosing; j <= last; j++) {
          const closeness = contact(near, i, far, j);
          if (closeness < relation.contact) continue;
          const end = joins.length;
          if (end === 0 || joins[end - 2] !== near.tags[i] || joins[end - 1] !== far.tags[j])
            joins.push(near.tags[i], far.tags[j]);
          if (isCounted && closeness === OVERLAPPING)
            overlaps.addIntersection(near, i, far, j, overlapTag(plan, far.tags[j], relation.to));
        }
      }
    }
    return meeting;
  }

  /** Fills `near` with the first's shapes that are within reach of the second's. */
  private gatherNear(first: Body, second: Body, transform: Transform, { from, to }: Relation): number {
    if (!first.has(from) || !second.has(to)) return 0;
    this.near.clear();
    first.gather(from, second.extents, to, transform, this.near);
    return this.near.count;
  }

  /** Fills `far` with the second's shapes that are within reach of one in `near`. */
  private gatherFar(second: Body, { to }: Relation, shape: number): number {
    this.far.clear();
    second.gather(to, this.near.bounds, shape, IDENTITY, this.far);
    return this.far.count;
  }
}

function innerMap<Value>(outer: Map<number, Map<number, Value>>, key: number): Map<number, Value> {
  let inner = outer.get(key);
  if (!inner) outer.set(key, (inner = new Map()));
  return inner;
}
