// The nets of one cell, from its own shapes and the nets of its placements, with the capacitance of each.
import { type Groups, members } from "../collections/groups.ts";
import { UnionFind } from "../collections/union-find.ts";
import { APART, OVERLAPPING } from "../layout/convex.ts";
import { HIDDEN, type Overlay } from "../layout/overlay.ts";
import { contact, Shapes } from "../layout/shapes.ts";
import { inverted } from "../layout/transform.ts";
import { type Body, SUBSTRATE_NET } from "./body.ts";
import { Meeting, type Meetings, type Pairing } from "./meetings.ts";
import type { Plan, Relation } from "./plan.ts";

/** A router may draw a wire again for each pin. A layer with this many meetings a shape is cut down to one thickness. */
const PILED = 4;

/** The pairs of placements whose bounds meet. Each is listed once, under its second. */
export interface Neighbours {
  readonly bySecond: Groups;
  readonly first: readonly number[];
  readonly pairings: readonly Pairing[];
}

export interface Tools {
  readonly plan: Plan;
  readonly overlay: Overlay;
  readonly meetings: Meetings;
  readonly unitsPerMicron: number;
}

/** Joins elements into nets. The elements are the substrate, the cell's own shapes, and each net of each placement. */
class Wiring {
  private readonly joined: UnionFind;
  /** By element, in picofarads. Area that several elements cover counts for one of them. */
  private readonly capacitance: Float64Array;
  /** By layer, in picofarads per square database unit. */
  private readonly perArea: readonly number[];
  private readonly ownMeeting = new Meeting();
  private readonly overlaps = new Shapes();
  /** What `doubleCounted` gave for a placement with these neighbours and no other overlap. */
  private readonly knownExcess = new Map<string, number[]>();

  constructor(
    private readonly body: Body,
    private readonly tools: Tools,
  ) {
    let count = SUBSTRATE_NET + 1;
    for (const { tags, count: shapes } of body.layers.slice(0, tools.plan.netLayerCount))
      for (let shape = 0; shape < shapes; shape++) tags[shape] = count++;
    body.firstNet = new Int32Array(body.placements.length);
    body.placements.forEach(({ circuit }, index) => {
      body.firstNet[index] = count;
      count += circuit.capacitance.length;
    });
    this.joined = new UnionFind(count);
    this.capacitance = new Float64Array(count);
    this.perArea = tools.plan.layers.map(({ capacitance }) => capacitance / tools.unitsPerMicron ** 2);
  }

  joinOwnShapes(): void {
    const { plan } = this.tools;
    for (const relation of plan.joins) {
      if (relation.from === relation.to) this.joinWithin(relation.to);
      else if (relation.from > relation.to) this.joinAcross(relation);
    }
    for (const layer of plan.substrateTaps) {
      const { tags, count } = this.body.layers[layer];
      for (let shape = 0; shape < count; shape++) this.joined.join(SUBSTRATE_NET, tags[shape]);
    }
  }

  /** Joins a placement to the cell's own shapes and to the neighbours listed under it. */
  joinPlacement(index: number, own: Body, { bySecond, first, pairings }: Neighbours): void {
    const { body, joined, ownMeeting, capacitance } = this;
    const { circuit, transform } = body.placements[index];
    const base = body.firstNet[index];
    joined.join(SUBSTRATE_NET, base + SUBSTRATE_NET);
    capacitance.set(circuit.capacitance, base);

    ownMeeting.clear();
    this.joinAll(this.tools.meetings.meet(own, circuit.body, inverted(transform), ownMeeting), 0, base);
    const overlapping = ownMeeting.overlaps.count > 0 ? [ownMeeting] : [];
    let key = "";
    for (const pair of members(bySecond, index)) {
      const meeting = pairings[pair].meeting as Meeting;
      this.joinAll(meeting, body.firstNet[first[pair]], base);
      if (meeting.overlaps.count === 0) continue;
      overlapping.push(meeting);
      key += `${pairings[pair].id} `;
    }
    if (overlapping.length === 0) return;
    const isCommon = ownMeeting.overlaps.count === 0;
    const excess = (isCommon && this.knownExcess.get(key)) || this.doubleCounted(overlapping);
    if (isCommon) this.knownExcess.set(key, excess);
    for (let at = 0; at < excess.length; at += 2) capacitance[base + excess[at]] -= excess[at + 1];
  }

  /** Tags the body with its nets, and returns their capacitances. */
  finish(): Float64Array {
    const { body } = this;
    const { setOf, count } = this.joined.number();
    body.netOf = setOf;
    for (const { tags, count: shapes } of body.layers.slice(0, this.tools.plan.netLayerCount))
      for (let shape = 0; shape < shapes; shape++) tags[shape] = setOf[tags[shape]];
    const capacitance = new Float64Array(count);
    for (let element = 0; element < setOf.length; element++) capacitance[setOf[element]] += this.capacitance[element];
    return capacitance;
  }

  private joinWithin(layer: number): void {
    const shapes = this.body.layers[layer];
    const perArea = this.perArea[layer];
    let meetingCount = 0;
    const { joined } = this;
    const { overlay } = this.tools;
    const { tags, count } = shapes;
    for (let shape = 0; shape < count; shape++) {
      for (let hit = 0, hits = shapes.searchAround(shapes, shape); hit < hits; hit++) {
        const other = shapes.found[hit];
        const closeness = other < shape ? contact(shapes, shape, shapes, other) : APART;
        if (closeness === APART) continue;
        meetingCount++;
        joined.join(tags[shape], tags[other]);
        if (closeness === OVERLAPPING && perArea > 0) overlay.covers.addCopy(shapes, other, HIDDEN);
      }
      if (perArea > 0) this.capacitance[tags[shape]] = perArea * overlay.visibleArea(shapes, shape);
    }
    if (meetingCount > PILED * count) this.body.layers[layer] = overlay.disjoint(shapes);
  }

  private joinAcross({ from, to, contact: needed }: Relation): void {
    const { layers } = this.body;
    const [few, many] = layers[from].count < layers[to].count ? [layers[from], layers[to]] : [layers[to], layers[from]];
    for (let shape = 0; shape < few.count; shape++) {
      for (let hit = 0, hits = many.searchAround(few, shape); hit < hits; hit++) {
        const other = many.found[hit];
        if (contact(few, shape, many, other) >= needed) this.joined.join(few.tags[shape], many.tags[other]);
      }
    }
  }

  private joinAll({ joins }: Meeting, firstBase: number, secondBase: number): void {
    for (let at = 0; at < joins.length; at += 2) this.joined.join(firstBase + joins[at], secondBase + joins[at + 1]);
  }

  /** Pairs of a net of one placement and the capacitance of its area that others have counted already. */
  private doubleCounted(meetings: readonly Meeting[]): number[] {
    const { overlaps } = this;
    const { overlay, plan } = this.tools;
    overlaps.clear();
    for (const { overlaps: from } of meetings)
      for (let shape = 0; shape < from.count; shape++) overlaps.addCopy(from, shape, from.tags[shape]);
    const excess: number[] = [];
    for (let shape = 0; shape < overlaps.count; shape++) {
      const tag = overlaps.tags[shape];
      const layer = tag % plan.conductorCount;
      for (let hit = 0, hits = overlaps.searchAround(overlaps, shape); hit < hits; hit++) {
        const other = overlaps.found[hit];
        if (other < shape && overlaps.tags[other] % plan.conductorCount === layer)
          overlay.covers.addCopy(overlaps, other, HIDDEN);
      }
      const area = overlay.visibleArea(overlaps, shape);
      excess.push(Math.floor(tag / plan.conductorCount), area * this.perArea[layer]);
    }
    return excess;
  }
}

/** Gives a body its nets, and returns their capacitances. `own` is the body without its placements. */
export function connect(body: Body, own: Body, neighbours: Neighbours, tools: Tools): Float64Array {
  const wiring = new Wiring(body, tools);
  wiring.joinOwnShapes();
  for (let index = 0; index < body.placements.length; index++) wiring.joinPlacement(index, own, neighbours);
  return wiring.finish();
}
