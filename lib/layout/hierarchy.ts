import { memoized } from "../collections/memo.ts";
import { Refusal } from "../diagnostics/finding.ts";
import { didYouMean, listed } from "../diagnostics/wording.ts";
import { BOX_STRIDE, type Cell, type Instance, type Layout } from "./layout.ts";
import { applied, composed, type Transform } from "./transform.ts";

/** A cell and those that it uses, each after every cell that it places. */
export function cellsUnder(top: Cell): Cell[] {
  const ordered = new Set<Cell>();
  const visit = (cell: Cell): void => {
    for (const instance of cell.instances) if (!ordered.has(instance.cell)) visit(instance.cell);
    ordered.add(cell);
  };
  visit(top);
  return [...ordered];
}

export function copyCount({ array }: Instance): number {
  return array ? array.columns * array.rows : 1;
}

/** An instance itself, or each copy of an array, row by row. */
export function forEachCopy(instance: Instance, visit: (name: string, transform: Transform) => void): void {
  const { name, transform, array } = instance;
  if (!array) return visit(name, transform);
  const { columns, rows, columnStep, rowStep, firstNumber } = array;
  const { xx, xy, yx, yy } = transform;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const dx = transform.dx + column * columnStep[0] + row * rowStep[0];
      const dy = transform.dy + column * columnStep[1] + row * rowStep[1];
      visit(`${name}_${firstNumber + row * columns + column}`, { xx, xy, yx, yy, dx, dy });
    }
  }
}

/** An instance as it stands once its parent is transformed. */
export function transformedInstance(instance: Instance, transform: Transform): Instance {
  const { array } = instance;
  const turned = ([x, y]: readonly number[]): [number, number] => applied({ ...transform, dx: 0, dy: 0 }, x, y);
  return {
    ...instance,
    transform: composed(instance.transform, transform),
    array: array && { ...array, columnStep: turned(array.columnStep), rowStep: turned(array.rowStep) },
  };
}

/** The number of a cell's own shapes, labels and instances. An array counts once. */
export function ownSize(cell: Cell): number {
  let size = cell.labels.length + cell.instances.length;
  for (const boxes of cell.layers.values()) size += boxes.length / BOX_STRIDE;
  for (const outlines of cell.outlines?.values() ?? []) size += outlines.length;
  return size;
}

/** With those of everything that it places. */
export const flatSize: (cell: Cell) => number = memoized((cell) =>
  cell.instances.reduce(
    (size, instance) => size + copyCount(instance) * (1 + flatSize(instance.cell)) - 1,
    ownSize(cell),
  ),
);

/** The layers that hold shapes in some cells. */
export function drawnLayers(cells: readonly Cell[]): Set<string> {
  const drawn = new Set<string>();
  for (const cell of cells)
    for (const [layer, shapes] of [...cell.layers, ...(cell.outlines ?? [])]) if (shapes.length > 0) drawn.add(layer);
  return drawn;
}

/** The layout of one cell of a library. */
export function withTop(layout: Layout, name: string): Layout {
  const top = layout.cells.findLast((cell) => cell.name === name);
  if (top) return { ...layout, top, otherTops: [] };
  const names = layout.cells.map((cell) => cell.name);
  const hint = didYouMean(name, names) || `; the file has ${listed(names)}`;
  throw new Refusal("unknown-cell", `there is no cell ${name}${hint}`, { file: layout.file });
}
