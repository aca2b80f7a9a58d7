import Flatbush from "flatbush";
import { NONE } from "../../../lib/netlist/netlist.ts";
import type { Drawing, DrawnLayer } from "../model.ts";
import type { Box } from "./camera.ts";
import { layerColours } from "./colours.ts";

export interface Layer extends DrawnLayer {
  readonly colour: number;
  readonly index: Flatbush;
  /** The usual width of its shapes, in the drawing's units. */
  readonly feature: number;
}

const FEATURE_SAMPLES = 200;
/** Convex pieces of slanted wires are slivers, so the median would be too small. */
const FEATURE_QUANTILE = 0.6;

function featureOf({ left, bottom, right, top }: DrawnLayer): number {
  const widths = Array.from({ length: FEATURE_SAMPLES }, (_, sample) => {
    const shape = Math.floor((sample * left.length) / FEATURE_SAMPLES);
    return Math.min(right[shape] - left[shape], top[shape] - bottom[shape]);
  });
  return widths.sort((a, b) => a - b)[FEATURE_SAMPLES * FEATURE_QUANTILE];
}

function indexOf({ left, bottom, right, top }: DrawnLayer): Flatbush {
  const index = new Flatbush(left.length, undefined, Int32Array);
  for (let shape = 0; shape < left.length; shape++) index.add(left[shape], bottom[shape], right[shape], top[shape]);
  index.finish();
  return index;
}

/** Whether a point that is within `reach` of a shape's box is about as near to the shape. */
function isNear({ firstCorner, cornerX, cornerY }: Layer, shape: number, x: number, y: number, reach: number): boolean {
  const [first, end] = [firstCorner[shape], firstCorner[shape + 1]];
  for (let to = first, from = end - 1; to < end; from = to++) {
    const [dx, dy] = [cornerX[to] - cornerX[from], cornerY[to] - cornerY[from]];
    if (dx * (y - cornerY[from]) - dy * (x - cornerX[from]) < -reach * Math.hypot(dx, dy)) return false;
  }
  return true;
}

/** The drawing, indexed for search. */
export class Scene {
  readonly layers: readonly Layer[];
  readonly micronsPerUnit: number;
  readonly bounds: Box;

  constructor({ layers, micronsPerUnit }: Drawing) {
    const colours = layerColours(layers);
    this.micronsPerUnit = micronsPerUnit;
    this.layers = layers.map((layer, at) => ({
      ...layer,
      colour: colours[at],
      index: indexOf(layer),
      feature: featureOf(layer),
    }));
    const indices = this.layers.map(({ index }) => index);
    this.bounds = {
      left: Math.min(...indices.map(({ minX }) => minX)),
      bottom: Math.min(...indices.map(({ minY }) => minY)),
      right: Math.max(...indices.map(({ maxX }) => maxX)),
      top: Math.max(...indices.map(({ maxY }) => maxY)),
    };
  }

  visible(hidden: readonly string[]): Layer[] {
    return this.layers.filter(({ name }) => !hidden.includes(name));
  }

  /** The wires at a point, uppermost first and one for each net; if there is none, those within `reach`. */
  pick(x: number, y: number, reach: number, hidden: readonly string[]): { node: number; layer: string }[] {
    const wires = this.visible(hidden).filter(({ kind }) => kind === "conductor");
    const found = new Map<number, string>();
    for (const margin of [0, reach]) {
      for (const layer of wires.toReversed())
        for (const shape of layer.index.search(x - margin, y - margin, x + margin, y + margin)) {
          const node = layer.node[shape];
          if (node !== NONE && !found.has(node) && isNear(layer, shape, x, y, margin)) found.set(node, layer.name);
        }
      if (found.size > 0) break;
    }
    return [...found].map(([node, layer]) => ({ node, layer }));
  }

  /** Undefined if the node has no shape. */
  boundsOf(node: number): Box | undefined {
    const box = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };
    for (const layer of this.layers)
      for (let shape = -1; (shape = layer.node.indexOf(node, shape + 1)) >= 0;) {
        box.left = Math.min(box.left, layer.left[shape]);
        box.bottom = Math.min(box.bottom, layer.bottom[shape]);
        box.right = Math.max(box.right, layer.right[shape]);
        box.top = Math.max(box.top, layer.top[shape]);
      }
    return box.left === Infinity ? undefined : box;
  }
}
