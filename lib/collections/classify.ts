/** Folds a value into a 32-bit hash. */
export function mix(hash: number, value: number): number {
  let mixed = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + Math.imul(value + 1, 0x9e3779b1);
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  return mixed ^ (mixed >>> 13);
}

export interface Classes {
  /** For each row. Classes are numbered from 0 in order of their first rows. */
  readonly classOf: Int32Array;
  /** For each class. */
  readonly firstRow: Int32Array;
  readonly count: number;
}

/** Sorts the rows of a table of integers into classes of equal rows, in linear time. */
export function classify(columns: readonly Int32Array[]): Classes {
  const rows = columns[0].length;
  const mask = 2 ** (32 - Math.clz32(2 * rows)) - 1;
  // Open addressing; a slot holds a class plus one.
  const slots = new Int32Array(mask + 1);
  const classOf = new Int32Array(rows);
  const firstRow = new Int32Array(rows);
  const equal = (a: number, b: number): boolean => {
    for (let at = 0; at < columns.length; at++) if (columns[at][a] !== columns[at][b]) return false;
    return true;
  };
  let count = 0;
  for (let row = 0; row < rows; row++) {
    let slot = 0;
    for (let at = 0; at < columns.length; at++) slot = mix(slot, columns[at][row]);
    slot &= mask;
    while (slots[slot] !== 0 && !equal(firstRow[slots[slot] - 1], row)) slot = (slot + 1) & mask;
    if (slots[slot] === 0) {
      firstRow[count] = row;
      slots[slot] = ++count;
    }
    classOf[row] = slots[slot] - 1;
  }
  return { classOf, firstRow: firstRow.subarray(0, count), count };
}
