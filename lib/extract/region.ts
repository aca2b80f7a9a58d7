import Flatbush from "flatbush";
import { BOX_STRIDE, type Boxes } from "../layout/layout.ts";

export type Box = readonly [left: number, bottom: number, right: number, top: number];

/** A box of a region that meets another box, with the extent of what they share. A corner shares nothing. */
export interface Meeting {
  readonly piece: number;
  readonly width: number;
  readonly height: number;
}

/** Disjoint boxes with a spatial index. Each is a piece, numbered from `firstPiece`. */
export class Region {
  readonly count: number;
  private readonly index?: Flatbush;

  constructor(
    private readonly boxes: Boxes,
    readonly firstPiece = 0,
  ) {
    this.count = boxes.length / BOX_STRIDE;
    if (this.count === 0) return;
    const index = (this.index = new Flatbush(this.count));
    this.forEach((box) => index.add(...box));
    index.finish();
  }

  forEach(visit: (box: Box, piece: number) => void): void {
    for (let offset = 0; offset < this.count; offset++) visit(this.box(offset), this.firstPiece + offset);
  }

  /** The pieces that share at least a point with `box`, in order. */
  meeting(box: Box): Meeting[] {
    const offsets = this.index?.search(...box).sort((a, b) => a - b) ?? [];
    return offsets.map((offset) => {
      const [left, bottom, right, top] = this.box(offset);
      return {
        piece: this.firstPiece + offset,
        width: Math.min(right, box[2]) - Math.max(left, box[0]),
        height: Math.min(top, box[3]) - Math.max(bottom, box[1]),
      };
    });
  }

  abutting(box: Box): Meeting[] {
    return this.meeting(box).filter(({ width, height }) => width + height > 0);
  }

  overlapping(box: Box): Meeting[] {
    return this.meeting(box).filter(({ width, height }) => width > 0 && height > 0);
  }

  private box(offset: number): Box {
    return this.boxes.slice(BOX_STRIDE * offset, BOX_STRIDE * (offset + 1)) as unknown as Box;
  }
}
