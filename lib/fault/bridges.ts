// Shorts that a speck could make: between wires that lie side by side on one layer.
import Flatbush from "flatbush";
import type { Place } from "../diagnostics/finding.ts";
import type { LayerGeometry } from "../extract/extract.ts";
import { boxOutline, type Outline } from "../layout/convex.ts";
import { BOX_STRIDE } from "../layout/layout.ts";
import { isInput, type Netlist, NONE } from "../netlist/netlist.ts";
import type { Fault } from "./fault.ts";

/** Micrometres: far below any grid, and far above rounding. */
const SLACK = 1e-6;
/** A layer's least gap is sought up to this many times the width of its usual shape. */
const WIDTHS_SEARCHED = 4;

interface Gap {
  readonly width: number;
  readonly place: Place;
}

type Box = [left: number, bottom: number, right: number, top: number];

const boxOf = ({ bounds }: LayerGeometry, shape: number): Box =>
  [...bounds.subarray(shape * BOX_STRIDE, (shape + 1) * BOX_STRIDE)] as Box;

function gapOfBoxes(a: Box, b: Box): Gap {
  const [left, bottom] = [Math.max(a[0], b[0]), Math.max(a[1], b[1])];
  const [right, top] = [Math.min(a[2], b[2]), Math.min(a[3], b[3])];
  const width = Math.hypot(Math.max(0, left - right), Math.max(0, bottom - top));
  return { width, place: { x: (left + right) / 2, y: (bottom + top) / 2 } };
}

/** The least gap from a corner of one outline to an edge of the other. */
function gapFromCorners(corners: Outline, edges: Outline): Gap {
  let least: Gap = { width: Infinity, place: { x: 0, y: 0 } };
  for (let corner = 0; corner < corners.length; corner += 2) {
    const [x, y] = [corners[corner], corners[corner + 1]];
    for (let from = 0; from < edges.length; from += 2) {
      const to = (from + 2) % edges.length;
      const [dx, dy] = [edges[to] - edges[from], edges[to + 1] - edges[from + 1]];
      const along = Math.min(
        1,
        Math.max(0, ((x - edges[from]) * dx + (y - edges[from + 1]) * dy) / (dx * dx + dy * dy)),
      );
      const [nearX, nearY] = [edges[from] + along * dx, edges[from + 1] + along * dy];
      const width = Math.hypot(nearX - x, nearY - y);
      if (width < least.width) least = { width, place: { x: (x + nearX) / 2, y: (y + nearY) / 2 } };
    }
  }
  return least;
}

function gapOf(layer: LayerGeometry, one: number, other: number): Gap {
  if (!layer.outlines.has(one) && !layer.outlines.has(other)) return gapOfBoxes(boxOf(layer, one), boxOf(layer, other));
  const [a, b] = [one, other].map((shape) => layer.outlines.get(shape) ?? boxOutline(...boxOf(layer, shape)));
  const gaps = [gapFromCorners(a, b), gapFromCorners(b, a)];
  return gaps[0].width <= gaps[1].width ? gaps[0] : gaps[1];
}

/** Visits each two shapes of different nodes that lie within `reach()` of each other. */
function forEachGap(
  layer: LayerGeometry,
  index: Flatbush,
  reach: () => number,
  visit: (one: number, other: number, gap: Gap) => void,
): void {
  const { node } = layer;
  for (let shape = 0; shape < layer.count; shape++) {
    if (node[shape] === NONE) continue;
    const [left, bottom, right, top] = boxOf(layer, shape);
    const margin = reach();
    for (const near of index.search(left - margin, bottom - margin, right + margin, top + margin)) {
      if (node[near] <= node[shape]) continue;
      const gap = gapOf(layer, shape, near);
      if (gap.width <= reach()) visit(node[shape], node[near], gap);
    }
  }
}

/** Twice the layer's least gap, which leaves no room for another wire between two neighbours. */
function naturalReach(layer: LayerGeometry, index: Flatbush): number {
  const widths = new Float64Array(layer.count).map((_, shape) => {
    const [left, bottom, right, top] = boxOf(layer, shape);
    return Math.min(right - left, top - bottom);
  });
  let least = WIDTHS_SEARCHED * widths.sort()[layer.count >> 1];
  forEachGap(
    layer,
    index,
    () => least,
    (_one, _other, { width }) => void (width > SLACK && (least = width)),
  );
  return 2 * least;
}

/**
 * A hard short for each two nodes whose conductors come within `distance` micrometres on one layer, placed where they
 * are nearest. `drawn` is the netlist that the layers number their nodes by. Two inputs cannot be shorted in this
 * model.
 */
export function bridgeFaults(
  netlist: Netlist,
  drawn: Netlist,
  layers: readonly LayerGeometry[],
  distance?: number,
): Fault[] {
  const { count } = netlist.nodes;
  const nodeOf = Int32Array.from(drawn.nodes.flags, (_, node) => netlist.names.find(drawn.names.of(node)));
  const nearest = new Map<number, Gap>();
  for (const layer of layers) {
    if (layer.kind !== "conductor" || layer.count === 0) continue;
    const index = new Flatbush(layer.count);
    for (let shape = 0; shape < layer.count; shape++) index.add(...boxOf(layer, shape));
    index.finish();
    const reach = (distance ?? naturalReach(layer, index)) + SLACK;
    const note = (one: number, other: number, gap: Gap): void => {
      const [a, b] = [Math.min(nodeOf[one], nodeOf[other]), Math.max(nodeOf[one], nodeOf[other])];
      if (a === NONE || a === b || (isInput(netlist, a) && isInput(netlist, b))) return;
      if (gap.width < (nearest.get(a * count + b)?.width ?? Infinity) - SLACK) nearest.set(a * count + b, gap);
    };
    forEachGap(layer, index, () => reach, note);
  }
  return [...nearest]
    .sort(([a], [b]) => a - b)
    .map(([pair, { place }]) => ({
      defects: [{ kind: "short", node: Math.floor(pair / count), other: pair % count }],
      place,
    }));
}
