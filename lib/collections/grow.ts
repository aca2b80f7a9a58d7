type Column = Uint8Array | Int32Array | Uint32Array | Float64Array;

/** A copy of `column` with another length; new entries hold `fill`. */
export function resized<T extends Column>(column: T, length: number, fill = 0): T {
  const copy = new (column.constructor as new (length: number) => T)(length);
  copy.set(column.subarray(0, length));
  if (fill !== 0) copy.fill(fill, column.length);
  return copy;
}
