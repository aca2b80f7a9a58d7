// Convex polygons. Points where edges cross are kept as real numbers, so no rounding opens or closes a gap.
import type { Transform } from "./transform.ts";

/** The x and y of each corner of a convex polygon, counter-clockwise. */
export type Outline = readonly number[];

/** Database units. Edges nearer than this coincide: it is far above floating-point error and far below any grid. */
export const TOLERANCE = 1e-4;

/** How two shapes meet, weakest first. Shapes that share only a point are apart. */
export const APART = 0;
export const ABUTTING = 1;
export const OVERLAPPING = 2;

/** The x and y of one end, then of the other. */
export type Segment = [number, number, number, number];

export function boxOutline(left: number, bottom: number, right: number, top: number): Outline {
  return [left, bottom, right, bottom, right, top, left, top];
}

/** Negative for corners that run clockwise. */
export function signedArea(points: readonly number[]): number {
  const [x, y] = points;
  let twice = 0;
  for (let at = 2; at + 2 < points.length; at += 2)
    twice += (points[at] - x) * (points[at + 3] - y) - (points[at + 2] - x) * (points[at + 1] - y);
  return twice / 2;
}

/** The outline through the corners of a convex polygon, given in either direction and perhaps repeated. */
export function outlineThrough(points: readonly number[]): Outline {
  const outline: number[] = [];
  const clockwise = signedArea(points) < 0;
  for (let step = 0; step < points.length; step += 2) {
    const at = clockwise ? points.length - 2 - step : step;
    const next = (at + 2) % points.length;
    if (Math.abs(points[next] - points[at]) + Math.abs(points[next + 1] - points[at + 1]) > TOLERANCE)
      outline.push(points[at], points[at + 1]);
  }
  return outline;
}

export function transformedOutline(outline: Outline, { xx, xy, yx, yy, dx, dy }: Transform): Outline {
  const points: number[] = [];
  for (let at = 0; at < outline.length; at += 2)
    points.push(xx * outline[at] + xy * outline[at + 1] + dx, yx * outline[at] + yy * outline[at + 1] + dy);
  return outlineThrough(points);
}

/** Left, bottom, right and top. */
export function boundsOf(outline: Outline): [number, number, number, number] {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < outline.length; at += 2) {
    left = Math.min(left, outline[at]);
    right = Math.max(right, outline[at]);
    bottom = Math.min(bottom, outline[at + 1]);
    top = Math.max(top, outline[at + 1]);
  }
  return [left, bottom, right, top];
}

export function isBox(outline: Outline): boolean {
  for (let at = 0; at < outline.length; at += 2) {
    const next = (at + 2) % outline.length;
    const slant = Math.min(Math.abs(outline[next] - outline[at]), Math.abs(outline[next + 1] - outline[at + 1]));
    if (slant > TOLERANCE) return false;
  }
  return true;
}

/** The line along one edge of an outline. The outline lies on its positive side. */
export class Edge {
  private readonly x: number;
  private readonly y: number;
  private readonly cos: number;
  private readonly sin: number;
  private readonly length: number;

  constructor(outline: Outline, at: number) {
    const next = (at + 2) % outline.length;
    this.x = outline[at];
    this.y = outline[at + 1];
    const run = outline[next] - this.x;
    const rise = outline[next + 1] - this.y;
    this.length = Math.sqrt(run * run + rise * rise);
    this.cos = run / this.length;
    this.sin = rise / this.length;
  }

  distance(x: number, y: number): number {
    return this.cos * (y - this.y) - this.sin * (x - this.x);
  }

  /** How far some points reach into the positive side, or with a `side` of -1, into the negative. */
  reach(points: readonly number[], side = 1): number {
    let most = -Infinity;
    for (let at = 0; at < points.length; at += 2)
      most = Math.max(most, side * this.distance(points[at], points[at + 1]));
    return most;
  }

  /** The part of an outline on one side. */
  clip(outline: Outline, side = 1): Outline {
    const kept: number[] = [];
    for (let at = 0; at < outline.length; at += 2) {
      const next = (at + 2) % outline.length;
      const here = side * this.distance(outline[at], outline[at + 1]);
      const there = side * this.distance(outline[next], outline[next + 1]);
      if (here >= -TOLERANCE) kept.push(outline[at], outline[at + 1]);
      if (Math.min(here, there) < -TOLERANCE && Math.max(here, there) > TOLERANCE) {
        const part = here / (here - there);
        kept.push(
          outline[at] + part * (outline[next] - outline[at]),
          outline[at + 1] + part * (outline[next + 1] - outline[at + 1]),
        );
      }
    }
    return kept;
  }

  /** The stretch of this edge along which an outline on its negative side lies, if there is one. */
  sharedWith(outline: Outline): Segment | undefined {
    const { x, y, cos, sin } = this;
    let [from, to] = [Infinity, -Infinity];
    for (let at = 0; at < outline.length; at += 2) {
      if (this.distance(outline[at], outline[at + 1]) < -TOLERANCE) continue;
      const along = cos * (outline[at] - x) + sin * (outline[at + 1] - y);
      from = Math.min(from, along);
      to = Math.max(to, along);
    }
    from = Math.max(from, 0);
    to = Math.min(to, this.length);
    return to - from > TOLERANCE ? [x + from * cos, y + from * sin, x + to * cos, y + to * sin] : undefined;
  }
}

/** An edge of `outline` that has all of `other` outside it. */
function separatingEdge(outline: Outline, other: Outline): Edge | undefined {
  for (let at = 0; at < outline.length; at += 2) {
    const edge = new Edge(outline, at);
    if (edge.reach(other) <= TOLERANCE) return edge;
  }
  return undefined;
}

export function overlaps(first: Outline, second: Outline): boolean {
  return !separatingEdge(first, second) && !separatingEdge(second, first);
}

/** Where two outlines that do not overlap abut. */
export function sharedSegment(first: Outline, second: Outline): Segment | undefined {
  for (let at = 0; at < first.length; at += 2) {
    const edge = new Edge(first, at);
    const segment = Math.abs(edge.reach(second)) <= TOLERANCE && edge.sharedWith(second);
    if (segment) return segment;
  }
  return undefined;
}

/** An edge of `outline` that has some of `points` outside it. There is none if it holds them all. */
export function excludingEdge(outline: Outline, points: readonly number[]): Edge | undefined {
  for (let at = 0; at < outline.length; at += 2) {
    const edge = new Edge(outline, at);
    if (edge.reach(points, -1) > TOLERANCE) return edge;
  }
  return undefined;
}
