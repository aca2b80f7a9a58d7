// How much of each pixel a layer covers. A canvas would leave a seam wherever two shapes abut, and could not say which
// net a pixel shows; here the shares of abutting shapes add up, and each pixel keeps its node.
import type { DrawnLayer } from "../model.ts";

/** A row is cut into this many strips where a polygon's edge slants across it. */
const STRIPS = 3;

/** A band of pixels. Its rows are `width` apart in `share` and `node`, and a share may exceed 1. */
export class Coverage {
  readonly share: Float32Array;
  readonly node: Int32Array;
  /** By row, the columns that may be covered, half-open. */
  readonly firstColumn: Int32Array;
  readonly endColumn: Int32Array;
  /** A point of the drawing is at the pixel (x * scale + dx, dy - y * scale). */
  scale = 1;
  dx = 0;
  dy = 0;
  private spanLeft = 0;
  private spanRight = 0;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.share = new Float32Array(width * height);
    this.node = new Int32Array(width * height);
    this.firstColumn = new Int32Array(height).fill(width);
    this.endColumn = new Int32Array(height);
  }

  clear(): void {
    const { width, firstColumn, endColumn } = this;
    for (let row = 0; row < this.height; row++)
      if (endColumn[row] > 0) this.share.fill(0, row * width + firstColumn[row], row * width + endColumn[row]);
    firstColumn.fill(width);
    endColumn.fill(0);
  }

  /** `grow` widens the shape by that many pixels on each side. */
  add(layer: DrawnLayer, shape: number, grow = 0): void {
    const { scale, dx, dy } = this;
    const top = Math.max(0, dy - layer.top[shape] * scale - grow);
    const bottom = Math.min(this.height, dy - layer.bottom[shape] * scale + grow);
    const node = layer.node[shape];
    const isBox = layer.firstCorner[shape] === layer.firstCorner[shape + 1];
    const left = layer.left[shape] * scale + dx - grow;
    const right = layer.right[shape] * scale + dx + grow;
    for (let row = Math.floor(top); row < bottom; row++) {
      const from = Math.max(top, row);
      const height = Math.min(bottom, row + 1) - from;
      if (isBox) this.addSpan(row, left, right, height, node);
      else
        for (let strip = 0; strip < STRIPS; strip++) {
          this.cut(layer, shape, (dy - from - ((strip + 0.5) * height) / STRIPS) / scale);
          this.addSpan(
            row,
            this.spanLeft * scale + dx - grow,
            this.spanRight * scale + dx + grow,
            height / STRIPS,
            node,
          );
        }
    }
  }

  /** Finds where a polygon begins and ends at the height `level`, or else at the nearest that it reaches. */
  private cut({ firstCorner, cornerX, cornerY, bottom, top }: DrawnLayer, shape: number, level: number): void {
    const y = Math.min(top[shape], Math.max(bottom[shape], level));
    let left = Infinity;
    let right = -Infinity;
    for (let end = firstCorner[shape + 1], to = firstCorner[shape], from = end - 1; to < end; from = to++) {
      const y0 = cornerY[from];
      const y1 = cornerY[to];
      if (y0 === y1 || (y0 - y) * (y1 - y) > 0) continue;
      const x = cornerX[from] + ((cornerX[to] - cornerX[from]) * (y - y0)) / (y1 - y0);
      if (x < left) left = x;
      if (x > right) right = x;
    }
    this.spanLeft = left;
    this.spanRight = right;
  }

  private addSpan(row: number, from: number, to: number, height: number, owner: number): void {
    const { share, node, width } = this;
    const left = from > 0 ? from : 0;
    const right = to < width ? to : width;
    if (!(left < right)) return;
    const first = Math.floor(left);
    const end = Math.ceil(right);
    if (first < this.firstColumn[row]) this.firstColumn[row] = first;
    if (end > this.endColumn[row]) this.endColumn[row] = end;
    const start = row * width;
    for (let at = start + first; at < start + end; at++) {
      share[at] += height;
      node[at] = owner;
    }
    share[start + first] -= (left - first) * height;
    share[start + end - 1] -= (end - right) * height;
  }
}
