import type { LayerGeometry } from "../../lib/extract/extract.ts";
import { BOX_STRIDE } from "../../lib/layout/layout.ts";
import type { Drawing, DrawnLayer } from "./model.ts";

const FINEST_UNIT_MICRONS = 0.001;
/** The difference of two coordinates must fit 32 bits too. */
const LARGEST_COORDINATE = 2 ** 30 - 1;
const PAINTING_ORDER: readonly DrawnLayer["kind"][] = ["well", "channel", "conductor", "cut"];

function unitFor(layers: readonly LayerGeometry[]): number {
  let unit = FINEST_UNIT_MICRONS;
  for (const { bounds } of layers)
    for (let at = 0; at < bounds.length; at++) while (Math.abs(bounds[at]) > unit * LARGEST_COORDINATE) unit *= 10;
  return unit;
}

function drawnLayer({ name, kind, count, bounds, outlines, node }: LayerGeometry, unit: number): DrawnLayer {
  const [left, bottom, right, top] = [0, 1, 2, 3].map((side) => {
    const column = new Int32Array(count);
    for (let shape = 0; shape < count; shape++) column[shape] = Math.round(bounds[shape * BOX_STRIDE + side] / unit);
    return column;
  });
  const firstCorner = new Int32Array(count + 1);
  for (const [shape, outline] of outlines) firstCorner[shape + 1] = outline.length / 2;
  for (let shape = 0; shape < count; shape++) firstCorner[shape + 1] += firstCorner[shape];
  const [cornerX, cornerY] = [0, 1].map((axis) => {
    const column = new Int32Array(firstCorner[count]);
    for (const [shape, outline] of outlines)
      for (let corner = 0; 2 * corner < outline.length; corner++)
        column[firstCorner[shape] + corner] = Math.round(outline[2 * corner + axis] / unit);
    return column;
  });
  return { name, kind, left, bottom, right, top, node, firstCorner, cornerX, cornerY };
}

/** Undefined if there is nothing to draw. */
export function drawingOf(geometry: readonly LayerGeometry[]): Drawing | undefined {
  const lowestFirst = geometry.filter(({ count }) => count > 0).reverse();
  const micronsPerUnit = unitFor(lowestFirst);
  const layers = PAINTING_ORDER.flatMap((kind) => lowestFirst.filter((layer) => layer.kind === kind));
  if (layers.length === 0) return undefined;
  return { micronsPerUnit, layers: layers.map((layer) => drawnLayer(layer, micronsPerUnit)) };
}
