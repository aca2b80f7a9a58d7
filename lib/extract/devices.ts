import { groupIndices, members } from "../collections/groups.ts";
import { UnionFind } from "../collections/union-find.ts";
import { ABUTTING, APART, OVERLAPPING, type Segment, TOLERANCE } from "../layout/convex.ts";
import { contact, seam, Shapes } from "../layout/shapes.ts";
import { D_TYPE, NONE, TYPE_LETTERS } from "../netlist/netlist.ts";
import { SUBSTRATE_NET } from "./body.ts";
import { type DevicePlan, SUBSTRATE_LAYER } from "./plan.ts";

/** A net beside a channel, with the length of the edge that they share. */
export interface Terminal {
  readonly net: number;
  length: number;
}

/** One connected channel, in its cell's nets and database units. */
export interface Channel {
  readonly plan: DevicePlan;
  readonly type: number;
  /** These two may be NONE. */
  readonly gate: number;
  readonly bulk: number;
  readonly terminals: readonly Terminal[];
  /** The number of separate stretches of its edge that meet diffusion. Two are usual, even if they are one net. */
  readonly sides: number;
  readonly area: number;
  /** The mean of the source's and the drain's edges, which also suits a bend or a ring. */
  readonly width: number;
  /** The middle of its bounds. */
  readonly x: number;
  readonly y: number;
  /** The number of the cell that draws it. */
  readonly cell: number;
}

/** The channels of one kind in a cell whose conductors are tagged with their nets. */
export function findChannels(layers: readonly Shapes[], plan: DevicePlan): Channel[] {
  const pieces = layers[plan.channel];
  if (pieces.count === 0) return [];
  const connected = new UnionFind(pieces.count);
  for (let piece = 0; piece < pieces.count; piece++) {
    for (let hit = 0, hits = pieces.searchAround(pieces, piece); hit < hits; hit++) {
      const other = pieces.found[hit];
      if (other < piece && contact(pieces, piece, pieces, other) !== APART) connected.join(piece, other);
    }
  }
  const { setOf, count } = connected.number();
  const groups = groupIndices(count, setOf);
  return Array.from({ length: count }, (_, channel) => measured(layers, plan, members(groups, channel)));
}

function measured(layers: readonly Shapes[], plan: DevicePlan, group: Int32Array): Channel {
  const pieces = layers[plan.channel];
  const diffusion = layers[plan.diffusion];
  const terminals: Terminal[] = [];
  const seams: Segment[] = [];
  let [area, left, bottom, right, top] = [0, Infinity, Infinity, -Infinity, -Infinity];
  for (const piece of group) {
    area += pieces.area(piece);
    left = Math.min(left, pieces.left(piece));
    bottom = Math.min(bottom, pieces.bottom(piece));
    right = Math.max(right, pieces.right(piece));
    top = Math.max(top, pieces.top(piece));
    for (let hit = 0, hits = diffusion.searchAround(pieces, piece); hit < hits; hit++) {
      const other = diffusion.found[hit];
      if (contact(pieces, piece, diffusion, other) !== ABUTTING) continue;
      const edge = seam(pieces, piece, diffusion, other);
      const length = Math.hypot(edge[2] - edge[0], edge[3] - edge[1]);
      const net = diffusion.tags[other];
      const terminal = terminals.find((terminal) => terminal.net === net);
      if (terminal) terminal.length += length;
      else terminals.push({ net, length });
      seams.push(edge);
    }
  }
  return {
    plan,
    type: tagOver(layers, plan.implant, pieces, group) === NONE ? TYPE_LETTERS.indexOf(plan.rule.type) : D_TYPE,
    gate: tagOver(layers, plan.gate, pieces, group),
    bulk: plan.bulk === SUBSTRATE_LAYER ? SUBSTRATE_NET : tagOver(layers, plan.bulk, pieces, group),
    terminals,
    sides: runCount(seams),
    area,
    width: terminals.reduce((sum, { length }) => sum + length, 0) / 2,
    x: (left + right) / 2,
    y: (bottom + top) / 2,
    cell: pieces.tags[group[0]],
  };
}

/** The tag of a shape on a layer that overlaps one of some pieces, or NONE. */
function tagOver(layers: readonly Shapes[], layer: number, pieces: Shapes, group: Int32Array): number {
  if (layer === NONE) return NONE;
  const shapes = layers[layer];
  for (const piece of group)
    for (let hit = 0, hits = shapes.searchAround(pieces, piece); hit < hits; hit++)
      if (contact(pieces, piece, shapes, shapes.found[hit]) === OVERLAPPING) return shapes.tags[shapes.found[hit]];
  return NONE;
}

/** The number of runs that segments form, end to end. */
function runCount(segments: readonly Segment[]): number {
  if (segments.length < 2) return segments.length;
  if (segments.length === 2) {
    const [first, second] = segments;
    const meet = (p: number, q: number): boolean =>
      Math.abs(first[p] - second[q]) <= TOLERANCE && Math.abs(first[p + 1] - second[q + 1]) <= TOLERANCE;
    return meet(0, 0) || meet(0, 2) || meet(2, 0) || meet(2, 2) ? 1 : 2;
  }
  const ends = new Shapes();
  segments.forEach(([x0, y0, x1, y1], segment) => {
    ends.addBox(x0, y0, x0, y0, segment);
    ends.addBox(x1, y1, x1, y1, segment);
  });
  const runs = new UnionFind(segments.length);
  for (let end = 0; end < ends.count; end++)
    for (let hit = 0, hits = ends.searchAround(ends, end); hit < hits; hit++)
      runs.join(ends.tags[end], ends.tags[ends.found[hit]]);
  return runs.number().count;
}

/** Of a channel's kind: picofarads per square micrometre, and kilohms per square. Either may be undefined. */
export function electricalsOf({ plan: { rule }, type }: Channel): { capacitance?: number; resistance?: number } {
  if (type !== D_TYPE) return rule;
  const { depletionCapacitance = rule.capacitance, depletionResistance = rule.resistance } = rule;
  return { capacitance: depletionCapacitance, resistance: depletionResistance };
}
