/** A table of typed-array columns with only these rows, in this order. */
export function selectRows<Table extends { readonly count: number }>(table: Table, rows: ArrayLike<number>): Table {
  const columns = Object.entries(table).map(([name, column]: [string, unknown]) => {
    if (!ArrayBuffer.isView(column)) return [name, rows.length];
    const old = column as Float64Array;
    const selected = new (old.constructor as Float64ArrayConstructor)(rows.length);
    for (let at = 0; at < rows.length; at++) selected[at] = old[rows[at]];
    return [name, selected];
  });
  return Object.fromEntries(columns);
}
