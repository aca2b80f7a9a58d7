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
  const [dx, dy] = applied(second, first.dx, first.dy);
  return {
    xx: second.xx * first.xx + second.xy * first.yx,
    xy: second.xx * first.xy + second.xy * first.yy,
    yx: second.yx * first.xx + second.yy * first.yx,
    yy: second.yx * first.xy + second.yy * first.yy,
    dx,
    dy,
  };
}

export function applied({ xx, xy, yx, yy, dx, dy }: Transform, x: number, y: number): [number, number] {
  return [xx * x + xy * y + dx, yx * x + yy * y + dy];
}
