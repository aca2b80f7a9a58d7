// The nets of one cell, from its own shapes and the nets of its placements, with the capacitance of each.
import { UnionFind } from "../collections/union-find.ts";
import { APART, OVERLAPPING } from "../layout/convex.ts";
import { HIDDEN, Overlay } from "../layout/overlay.ts";
import { contact } from "../layout/shapes.ts";
import { inverted } from "../layout/transform.ts";
import { type Body, SUBSTRATE_NET } from "./body.ts";
import { DoubleCount } from "./double-count.ts";
import { type Meeting, Meetings } from "./meetings.ts";
import type { Plan, Relation } from "./plan.ts";

/**
 * A router may draw a wire again for each pin. A layer is cut down to one thickness if it has this many meetings a
 * shape, or is this many shapes thick on average.
 */
const PILED = 4;

/** The pairs of placements that connect. Those whose second is placement `p` are `start[p]` up to `start[p + 1]`. */
export interface Neighbours {
  readonly start: Int32Array;
  readonly first: readonly number[];
  readonly meetings: readonly Meeting[];
}

/** What the cells of one layout share. */
export interface Tools {
  readonly plan: Plan;
  readonly overlay: Overlay;
  readonly meetings: Meetings;
  readonly doubleCount: DoubleCount;
  /** By conductor, in picofarads per square database unit. */
  readonly perArea: readonly number[];
  /** To be called for each shape or placement that is worked on, so that progress shows within a large cell. */
  readonly tick: () => void;
}

export function toolsFor(plan: Plan, unitsPerMicron: number, tick: () => void): Tools {
  const perArea = plan.layers.slice(0, plan.conductorCount).map(({ capacitance }) => capacitance / unitsPerMicron ** 2);
  const meetings = new Meetings(plan);
  return {
    plan,
    overlay: new Overlay(),
    meetings,
    doubleCount: new DoubleCount(meetings.probes, perArea),
    perArea,
    tick,
  };
}

/** Joins elements into nets. The elements are the substrate, the cell's own shapes, and each net of each placement. */
class Wiring {
  private readonly joined: UnionFind;
  /** By element, in picofarads. Area that several elements cover counts for one of them. */
  private readonly capacitance: Float64Array;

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
  joinPlacement(index: number, own: Body, { start, first, meetings }: Neighbours): void {
    const { body, capacitance, tools } = this;
    const { circuit, transform } = body.placements[index];
    const base = body.firstNet[index];
    this.joined.join(SUBSTRATE_NET, base + SUBSTRATE_NET);
    capacitance.set(circuit.capacitance, base);

    tools.tick();
    const laid: number[] = [];
    this.joinAll(tools.meetings.meet(own, circuit, inverted(transform)), 0, base, laid);
    for (let pair = start[index]; pair < start[index + 1]; pair++)
      this.joinAll(meetings[pair], body.firstNet[first[pair]], base, laid);
    if (laid.length === 0) return;
    const excess = tools.doubleCount.under(laid);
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
    const perArea = this.tools.perArea[layer] ?? 0;
    let meetingCount = 0;
    let drawnArea = 0;
    let visibleArea = 0;
    const { joined } = this;
    const { overlay, tick } = this.tools;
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
      tick();
      if (perArea === 0) continue;
      const area = overlay.visibleArea(shapes, shape);
      this.capacitance[tags[shape]] = perArea * area;
      drawnArea += shapes.area(shape);
      visibleArea += area;
    }
    if (meetingCount > PILED * count || drawnArea > PILED * visibleArea)
      this.body.layers[layer] = overlay.disjoint(shapes);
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

  /** Adds to `laid` the probes that lie over their own conductor. */
  private joinAll(meeting: Meeting, firstBase: number, secondBase: number, laid: number[]): void {
    const { probes } = this.tools.meetings;
    const { nets, firstNet } = probes;
    for (let at = 0; at < meeting.length; at += 2) {
      const probe = meeting[at + 1];
      for (let entry = firstNet[probe]; entry < firstNet[probe + 1]; entry++)
        this.joined.join(firstBase + meeting[at], secondBase + nets[entry]);
      if (probes.hasOverlaps(probe)) laid.push(probe);
    }
  }
}

/** Gives a body its nets, and returns their capacitances. `own` is the body without its placements. */
export function connect(body: Body, own: Body, neighbours: Neighbours, tools: Tools): Float64Array {
  const wiring = new Wiring(body, tools);
  wiring.joinOwnShapes();
  for (let index = 0; index < body.placements.length; index++) wiring.joinPlacement(index, own, neighbours);
  return wiring.finish();
}
