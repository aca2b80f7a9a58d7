import type { Outline } from "./convex.ts";
import type { Transform } from "./transform.ts";

/** Left, bottom, right and top of each box in turn, in database units. */
export type Boxes = Float64Array;
export const BOX_STRIDE = 4;

export interface Label {
  readonly text: string;
  readonly layer: string;
  /** The file gave it no layer of its own: `layer` is tried first, and then every other. */
  readonly loose?: boolean;
  readonly x: number;
  readonly y: number;
}

/** An array of copies: how many there are each way, and the x and y of one step. */
export interface Lattice {
  readonly columns: number;
  readonly rows: number;
  readonly columnStep: readonly [number, number];
  readonly rowStep: readonly [number, number];
}

export interface Instance {
  readonly cell: Cell;
  /** Unique within its parent. The copies of an array add "_" and their numbers to it. */
  readonly name: string;
  readonly transform: Transform;
  /** It stands for many copies, which `forEachCopy` gives. */
  readonly array?: Lattice & { readonly firstNumber: number };
}

/** Layers have their CIF names, or GDSII's "layer/datatype". Shapes may overlap. */
export interface Cell {
  readonly name: string;
  readonly layers: ReadonlyMap<string, Boxes>;
  /** By layer, the convex pieces of whatever is not made of boxes. */
  readonly outlines?: ReadonlyMap<string, readonly Outline[]>;
  readonly labels: readonly Label[];
  readonly instances: readonly Instance[];
}

/**
 * A hierarchy of cells without cycles. Nothing is rounded to a grid, so a coordinate may be a fraction of a unit.
 * It is plain data: to edit one, copy the cell that changes and the cells above it.
 */
export interface Layout {
  readonly file: string;
  readonly unitsPerMicron: number;
  /** Every cell of the file, whether or not `top` uses it. */
  readonly cells: readonly Cell[];
  readonly top: Cell;
  /** Other cells that could be the top, if the file does not say which is. */
  readonly otherTops?: readonly Cell[];
}
