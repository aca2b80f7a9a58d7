/** An affine map: (x, y) becomes (xx·x + xy·y + dx, yx·x + yy·y + dy). */
export interface Transform {
  readonly xx: number;
  readonly xy: number;
  readonly yx: number;
  readonly yy: number;
  readonly dx: number;
  readonly dy: number;
}

export const IDENTITY: Transform = { xx: 1, xy: 0, yx: 0, yy: 1, dx: 0, dy: 0 };

/** `first`, then `second`. */
export function composed(first: Transform, second: Transform): Transform {
  return {
    xx: second.xx * first.xx + second.xy * first.yx,
    xy: second.xx * first.xy + second.xy * first.yy,
    yx: second.yx * first.xx + second.yy * first.yx,
    yy: second.yx * first.xy + second.yy * first.yy,
    dx: second.xx * first.dx + second.xy * first.dy + second.dx,
    dy: second.yx * first.dx + second.yy * first.dy + second.dy,
  };
}

export function applied({ xx, xy, yx, yy, dx, dy }: Transform, x: number, y: number): [number, number] {
  return [xx * x + xy * y + dx, yx * x + yy * y + dy];
}

/** Whether it only mirrors, turns by right angles and moves, so that boxes stay boxes of the same size. */
export function isUpright({ xx, xy, yx, yy }: Transform): boolean {
  return xy === 0 && yx === 0
    ? Math.abs(xx) === 1 && Math.abs(yy) === 1
    : xx === 0 && yy === 0 && Math.abs(xy) === 1 && Math.abs(yx) === 1;
}

/** The inverse of an upright transform. */
export function inverted({ xx, xy, yx, yy, dx, dy }: Transform): Transform {
  return { xx, xy: yx, yx: xy, yy, dx: -(xx * dx + yx * dy), dy: -(xy * dx + yy * dy) };
}

/** The rotation that turns the x axis towards (x, y). */
export function rotation(x: number, y: number): Transform {
  const length = Math.hypot(x, y);
  return { xx: x / length, xy: -y / length, yx: y / length, yy: x / length, dx: 0, dy: 0 };
}
