// Typed arrays' own `from` and `map` are several times slower than these loops.

/** The two netlists of a comparison: A, then B. */
export type Both<T> = readonly [T, T];
export type Side = 0 | 1;
export const SIDES: Both<Side> = [0, 1];

export function both<T>(make: (side: Side) => T): Both<T> {
  return [make(0), make(1)];
}

export function tabulate(length: number, valueAt: (index: number) => number): Int32Array {
  const column = new Int32Array(length);
  for (let index = 0; index < length; index++) column[index] = valueAt(index);
  return column;
}

export function indicesWhere(length: number, test: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(length);
  let count = 0;
  for (let index = 0; index < length; index++) if (test(index)) indices[count++] = index;
  return indices.subarray(0, count);
}

export function concatenated(first: ArrayLike<number>, second: ArrayLike<number>): Int32Array {
  const column = new Int32Array(first.length + second.length);
  column.set(first);
  column.set(second, first.length);
  return column;
}
