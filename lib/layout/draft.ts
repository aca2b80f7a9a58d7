// What the readers of layout files share: cells as they are being read, and the linking of their references.
import { resized } from "../collections/grow.ts";
import { boundsOf, isBox, type Outline, outlineThrough, signedArea } from "./convex.ts";
import { cutPolygon, cutWire, type WireStyle } from "./figures.ts";
import { flatSize } from "./hierarchy.ts";
import { BOX_STRIDE, type Boxes, type Cell, type Instance, type Label, type Lattice } from "./layout.ts";
import type { Transform } from "./transform.ts";

const MAX_DEPTH = 500;
const NUMBERED = /^(.*)_(\d{1,12})$/s;
export const TOO_INTRICATE = "this polygon has too many corners or crosses itself too often; draw it in parts";

export interface Reference<Key> {
  /** How the file names the cell. */
  readonly key: Key;
  readonly name: string | undefined;
  readonly transform: Transform;
  readonly lattice?: Lattice;
  /** Where it stands in the file. */
  readonly index: number;
}

/** Room that is never written costs no memory, so the list grows in large steps and is seldom copied. */
export class BoxList {
  private values = new Float64Array(2 * BOX_STRIDE);
  private length = 0;

  add(left: number, bottom: number, right: number, top: number): void {
    const at = this.length;
    if (at === this.values.length) this.values = resized(this.values, 4 * at);
    const { values } = this;
    values[at] = left;
    values[at + 1] = bottom;
    values[at + 2] = right;
    values[at + 3] = top;
    this.length = at + BOX_STRIDE;
  }

  get boxes(): Boxes {
    return this.values.subarray(0, this.length);
  }
}

export class Draft<Key> {
  private readonly layers = new Map<string, BoxList>();
  private readonly outlines = new Map<string, Outline[]>();
  readonly labels: Label[] = [];
  readonly references: Reference<Key>[] = [];

  constructor(public name: string) {}

  /** A layer's boxes, to add to. */
  boxesOn(layer: string): BoxList {
    let boxes = this.layers.get(layer);
    if (!boxes) this.layers.set(layer, (boxes = new BoxList()));
    return boxes;
  }

  addConvex(layer: string, corners: readonly number[]): void {
    const outline = outlineThrough(corners);
    if (!(signedArea(outline) > 0)) return;
    if (isBox(outline)) this.boxesOn(layer).add(...boundsOf(outline));
    else if (!this.outlines.get(layer)?.push(outline)) this.outlines.set(layer, [outline]);
  }

  /** Returns false if the polygon is too intricate. */
  addPolygon(layer: string, points: readonly number[]): boolean {
    if (!isRectangle(points)) return cutPolygon(points, (corners) => this.addConvex(layer, corners));
    const [x0, y0, , , x1, y1] = points;
    if (x0 !== x1 && y0 !== y1)
      this.boxesOn(layer).add(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
    return true;
  }

  addWire(layer: string, points: readonly number[], style: WireStyle): void {
    cutWire(points, style, (corners) => this.addConvex(layer, corners));
  }

  toCell(instances: readonly Instance[]): Cell {
    const { name, outlines, labels } = this;
    const layers = new Map([...this.layers].map(([layer, { boxes }]) => [layer, boxes]));
    return { name, layers, outlines, labels, instances };
  }
}

/** Four corners, and perhaps the first again, with upright sides. Nearly every polygon of a GDSII file is one. */
function isRectangle(points: readonly number[]): boolean {
  const [x0, y0, x1, y1, x2, y2, x3, y3] = points;
  if (points.length !== 8 && !(points.length === 10 && points[8] === x0 && points[9] === y0)) return false;
  return (x0 === x1 && y1 === y2 && x2 === x3 && y3 === y0) || (y0 === y1 && x1 === x2 && y2 === y3 && x3 === x0);
}

/** Turns drafts into cells. */
export class Linker<Key> {
  private readonly cells = new Map<Draft<Key>, { cell: Cell; height: number }>();
  private readonly open = new Set<Draft<Key>>();

  constructor(
    /** Throws if the file does not define the cell. */
    private readonly target: (reference: Reference<Key>) => Draft<Key>,
    private readonly refusal: (message: string, index: number) => Error,
  ) {}

  link(draft: Draft<Key>): Cell {
    return this.linked(draft).cell;
  }

  private linked(draft: Draft<Key>): { cell: Cell; height: number } {
    let result = this.cells.get(draft);
    if (result) return result;
    this.open.add(draft);
    let height = 1;
    const placed = draft.references.map((reference) => {
      const { index } = reference;
      const target = this.target(reference);
      if (this.open.has(target)) throw this.refusal(`cell ${target.name} contains itself`, index);
      const child = this.open.size < MAX_DEPTH ? this.linked(target) : undefined;
      if (!child || child.height >= MAX_DEPTH) throw this.refusal(`cells nest more than ${MAX_DEPTH} deep`, index);
      height = Math.max(height, child.height + 1);
      return child.cell;
    });
    this.open.delete(draft);
    result = { cell: draft.toCell(instancesOf(draft.references, placed)), height };
    this.cells.set(draft, result);
    return result;
  }
}

/** An instance without a name of its own is numbered among those of its cell, so other cells do not disturb it. */
function instancesOf(references: readonly Reference<unknown>[], cells: readonly Cell[]): Instance[] {
  const given = new Set(references.map(({ name }) => name));
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  /** By stem, the least number above all that the file's own names give it. */
  const clear = new Map<string, number>();
  for (const name of references.some(({ lattice }) => lattice) ? given : []) {
    const [, stem, number] = NUMBERED.exec(name ?? "") ?? [];
    if (number) clear.set(stem, Math.max(clear.get(stem) ?? 0, Number(number) + 1));
  }
  return references.map(({ name, transform, lattice }, at) => {
    const cell = cells[at];
    if (name !== undefined && !lattice && !taken.has(name)) {
      taken.add(name);
      return { cell, name, transform };
    }
    const stem = name ?? cell.name;
    let number = counts.get(stem) ?? 0;
    if (lattice) number = Math.max(number, clear.get(stem) ?? 0);
    while (given.size > 1 && given.has(`${stem}_${number}`)) number++;
    counts.set(stem, number + (lattice ? lattice.columns * lattice.rows : 1));
    if (lattice) return { cell, name: stem, transform, array: { ...lattice, firstNumber: number } };
    return { cell, name: `${stem}_${number}`, transform };
  });
}

/** Of the cells that no other places, the largest is taken as the top. There must be a cell. */
export function guessedTop(cells: readonly Cell[]): { top: Cell; otherTops: Cell[] } {
  const roots = new Set(cells);
  for (const cell of cells) for (const instance of cell.instances) roots.delete(instance.cell);
  const [top, ...others] = [...roots].sort((a, b) => flatSize(b) - flatSize(a));
  return { top, otherTops: others.filter((cell) => flatSize(cell) > 0) };
}
