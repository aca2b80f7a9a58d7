import { memoized } from "../collections/memo.ts";
import { Refusal } from "../diagnostics/finding.ts";
import { BOX_STRIDE, type Boxes, type Cell, type Label, type Layout } from "./layout.ts";
import { applied, composed, IDENTITY, type Transform } from "./transform.ts";

const MAX_FLAT_ITEMS = 20_000_000;

export interface FlatLabel extends Label {
  /** How many instances lie above it; its text has their path in front. */
  readonly depth: number;
}

export interface FlatLayout {
  readonly layers: ReadonlyMap<string, Boxes>;
  readonly labels: readonly FlatLabel[];
}

const flatItemCount: (cell: Cell) => number = memoized((cell) => {
  let count = 1 + cell.labels.length;
  for (const boxes of cell.layers.values()) count += boxes.length / BOX_STRIDE;
  for (const instance of cell.instances) count += flatItemCount(instance.cell);
  return count;
});

export function flatten(layout: Layout): FlatLayout {
  if (flatItemCount(layout.top) > MAX_FLAT_ITEMS) {
    throw new Refusal("too-large", `the layout expands to more than ${MAX_FLAT_ITEMS} shapes`, { file: layout.file });
  }
  const layers = new Map<string, Boxes>();
  const labels: FlatLabel[] = [];

  const place = (cell: Cell, transform: Transform, path: string, depth: number): void => {
    for (const [layer, boxes] of cell.layers) {
      const flat = layers.get(layer) ?? [];
      layers.set(layer, flat);
      for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
        const [x0, y0] = applied(transform, boxes[at], boxes[at + 1]);
        const [x1, y1] = applied(transform, boxes[at + 2], boxes[at + 3]);
        flat.push(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
      }
    }
    for (const label of cell.labels) {
      const [x, y] = applied(transform, label.x, label.y);
      labels.push({ text: path + label.text, layer: label.layer, x, y, depth });
    }
    for (const instance of cell.instances) {
      place(instance.cell, composed(instance.transform, transform), `${path}${instance.name}/`, depth + 1);
    }
  };
  place(layout.top, IDENTITY, "", 0);
  return { layers, labels };
}
