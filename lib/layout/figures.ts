// The figures that layout files draw, as convex pieces. Points are lists of x and y in turn.
import { TOLERANCE } from "./convex.ts";

/** Takes the corners of one convex piece, in either direction. */
export type PieceSink = (corners: number[]) => void;

const CIRCLE_CORNERS = 32;
/** A bound on the edges looked at while one polygon is swept: far more than any mask needs. */
const MAX_SWEEP_STEPS = 10_000_000;

export function circle(x: number, y: number, radius: number): number[] {
  return Array.from({ length: CIRCLE_CORNERS }, (_, corner) => (2 * Math.PI * corner) / CIRCLE_CORNERS).flatMap(
    (angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)],
  );
}

export interface WireStyle {
  readonly width: number;
  /** How far the wire runs past its first and last points. */
  readonly extensions: readonly [number, number];
  readonly roundEnds?: boolean;
  /** Otherwise bends are mitred. */
  readonly roundBends?: boolean;
}

export function cutWire(path: readonly number[], style: WireStyle, add: PieceSink): void {
  const half = style.width / 2;
  if (half <= 0) return;
  const points: [number, number][] = [];
  for (let at = 0; at < path.length; at += 2)
    if (at === 0 || path[at] !== path[at - 2] || path[at + 1] !== path[at - 1]) points.push([path[at], path[at + 1]]);
  const last = points.length - 1;
  points.forEach(([x, y], at) => {
    if (at === 0 || at === last ? style.roundEnds : style.roundBends) add(circle(x, y, half));
  });

  let before: [number, number] | undefined;
  // A wire of one point runs along the x axis, as far as its extensions.
  for (let at = 0; at < Math.max(last, 1); at++) {
    const [x, y] = points[at];
    const [toX, toY] = points[at + 1] ?? points[at];
    const length = Math.hypot(toX - x, toY - y);
    const [cos, sin] = length === 0 ? [1, 0] : [(toX - x) / length, (toY - y) / length];
    const from = at === 0 ? -style.extensions[0] : 0;
    const to = length + (at >= last - 1 ? style.extensions[1] : 0);
    const corner = (along: number, across: number): number[] => [
      x + along * cos - across * sin,
      y + along * sin + across * cos,
    ];
    if (to > from) add([...corner(from, -half), ...corner(to, -half), ...corner(to, half), ...corner(from, half)]);
    if (before && !style.roundBends) add(mitre(x, y, before, [cos, sin], half));
    before = [cos, sin];
  }
}

/** The wedge outside a bend, between two unit directions. A sharp point is cut off half a width past the bend. */
function mitre(x: number, y: number, [inX, inY]: number[], [outX, outY]: number[], half: number): number[] {
  const turn = inX * outY - inY * outX;
  const outward = turn > 0 ? half : -half;
  const reach = half * Math.min(1, Math.abs(turn) / (1 + inX * outX + inY * outY) || 0);
  const [endX, endY] = [x + outward * inY, y - outward * inX];
  const [startX, startY] = [x + outward * outY, y - outward * outX];
  const tips = [endX + reach * inX, endY + reach * inY, startX - reach * outX, startY - reach * outY];
  return [x, y, endX, endY, ...tips, startX, startY];
}

/** An edge of a polygon that is not level, from its lower end. */
interface Side {
  readonly x: number;
  readonly bottom: number;
  readonly top: number;
  readonly run: number;
  readonly winding: number;
}

const xAt = (side: Side, y: number): number => side.x + (side.run * (y - side.bottom)) / (side.top - side.bottom);

function sidesOf(points: readonly number[]): Side[] {
  const sides: Side[] = [];
  for (let at = 0; at < points.length; at += 2) {
    const next = (at + 2) % points.length;
    if (points[at + 1] === points[next + 1]) continue;
    const [low, high] = points[at + 1] < points[next + 1] ? [at, next] : [next, at];
    const [x, bottom, top] = [points[low], points[low + 1], points[high + 1]];
    sides.push({ x, bottom, top, run: points[high] - x, winding: low === at ? 1 : -1 });
  }
  return sides.sort((a, b) => a.bottom - b.bottom);
}

/** Sorts sides from left to right, and returns the lowest crossing of neighbours inside a band, or else its top. */
function sortWithin(sides: Side[], bottom: number, top: number): number {
  const middle = (bottom + top) / 2;
  sides.sort((a, b) => xAt(a, middle) - xAt(b, middle));
  let lowest = top;
  for (let at = 1; at < sides.length; at++) {
    const below = xAt(sides[at], bottom) - xAt(sides[at - 1], bottom);
    const above = xAt(sides[at], top) - xAt(sides[at - 1], top);
    if (Math.min(below, above) >= -TOLERANCE) continue;
    const crossing = bottom + ((top - bottom) * below) / (below - above);
    if (crossing > bottom + TOLERANCE && crossing < top - TOLERANCE) lowest = Math.min(lowest, crossing);
  }
  return lowest;
}

/**
 * Cuts into trapezoids the points that a polygon winds round; it may cross itself.
 * Returns false, part way, if it is too intricate.
 */
export function cutPolygon(points: readonly number[], add: PieceSink): boolean {
  const sides = sidesOf(points);
  const levels = [...new Set(sides.flatMap((side) => [side.bottom, side.top]))].sort((a, b) => a - b);
  /** By left side, the trapezoids that reach the sweep line. */
  let growing = new Map<Side, { right: Side; from: number }>();
  let active: Side[] = [];
  let [entered, steps] = [0, 0];
  for (let level = 0, y = levels[0]; level < levels.length;) {
    while (sides[entered]?.bottom <= y) active.push(sides[entered++]);
    active = active.filter((side) => side.top > y);
    let top = levels[level + 1];
    for (let lower; active.length > 0; top = lower) {
      if ((steps += active.length) > MAX_SWEEP_STEPS) return false;
      if ((lower = sortWithin(active, y, top)) === top) break;
    }

    const grown: typeof growing = new Map();
    let [left, winding] = [active[0], 0];
    for (const side of active) {
      if (winding === 0) left = side;
      if ((winding += side.winding) !== 0) continue;
      const old = growing.get(left);
      grown.set(left, old?.right === side ? old : { right: side, from: y });
    }
    for (const [left, trapezoid] of growing) {
      const { right, from } = trapezoid;
      if (grown.get(left) !== trapezoid)
        add([xAt(left, from), from, xAt(right, from), from, xAt(right, y), y, xAt(left, y), y]);
    }
    growing = grown;
    if (top === levels[level + 1]) level++;
    y = top;
  }
  return true;
}
