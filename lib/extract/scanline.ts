import { BOX_STRIDE, type Boxes } from "../layout/layout.ts";

interface Edge {
  readonly x: number;
  readonly bottom: number;
  readonly top: number;
  readonly operand: number;
  /** +1 on a box's left side, -1 on its right. */
  readonly step: number;
}

function verticalEdges(operands: readonly Boxes[]): Edge[] {
  const edges: Edge[] = [];
  operands.forEach((boxes, operand) => {
    for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
      const [left, bottom, right, top] = boxes.slice(at, at + BOX_STRIDE);
      edges.push({ x: left, bottom, top, operand, step: 1 }, { x: right, bottom, top, operand, step: -1 });
    }
  });
  return edges;
}

/**
 * The area inside all of `on` and none of `without`, as disjoint boxes. A line sweeps upward, and between two
 * stops the cover is a list of spans; a span equal to one just below it extends that box. Only comparisons are made,
 * so the result is exact.
 */
export function combine(on: readonly Boxes[], without: readonly Boxes[]): Boxes {
  const edges = verticalEdges([...on, ...without]).sort((a, b) => a.bottom - b.bottom);
  const stops = [...new Set(edges.flatMap((edge) => [edge.bottom, edge.top]))].sort((a, b) => a - b);
  const cover = new Int32Array(on.length + without.length);
  const result: Boxes = [];
  let active: Edge[] = [];
  let nextEdge = 0;
  /** By left side, the boxes that reach the line. */
  let below = new Map<number, number>();

  stops.forEach((y, stop) => {
    active = active.filter((edge) => edge.top > y);
    while (edges[nextEdge]?.bottom === y) active.push(edges[nextEdge++]);
    active.sort((a, b) => a.x - b.x);
    const band = new Map<number, number>();
    let left: number | undefined;
    active.forEach(({ x, operand, step }, index) => {
      cover[operand] += step;
      if (active[index + 1]?.x === x) return;
      if (cover.every((depth, operand) => depth > 0 === operand < on.length)) left ??= x;
      else if (left !== undefined) {
        let box = below.get(left);
        if (box === undefined || result[box + 2] !== x) box = result.push(left, y, x, y) - BOX_STRIDE;
        result[box + 3] = stops[stop + 1];
        band.set(left, box);
        left = undefined;
      }
    });
    below = band;
  });
  return result;
}
