import type { Transform } from "./transform.ts";

/** Left, bottom, right and top of each box in turn, in database units. */
export type Boxes = number[];
export const BOX_STRIDE = 4;

export interface Label {
  readonly text: string;
  readonly layer: string;
  readonly x: number;
  readonly y: number;
}

export interface Instance {
  readonly cell: Cell;
  /** Unique within its parent. */
  readonly name: string;
  readonly transform: Transform;
}

export interface Cell {
  readonly name: string;
  readonly layers: ReadonlyMap<string, Boxes>;
  readonly labels: readonly Label[];
  readonly instances: readonly Instance[];
}

/** A hierarchy of cells without cycles. Every coordinate is a whole number of database units. */
export interface Layout {
  readonly file: string;
  readonly unitsPerMicron: number;
  readonly cells: readonly Cell[];
  readonly top: Cell;
}
