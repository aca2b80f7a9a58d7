/** Lists of integers packed end to end: group `g` is `items[start[g]]` up to `items[start[g + 1]]`, exclusive. */
export interface Groups {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

/**
 * Packs the (group, item) pairs that `enumerate` gives, in their order. It is called twice; negative groups are
 * skipped.
 */
export function packGroups(count: number, enumerate: (add: (group: number, item: number) => void) => void): Groups {
  const start = new Int32Array(count + 1);
  enumerate((group) => {
    if (group >= 0) start[group + 1]++;
  });
  for (let group = 0; group < count; group++) start[group + 1] += start[group];
  const items = new Int32Array(start[count]);
  const next = start.slice();
  enumerate((group, item) => {
    if (group >= 0) items[next[group]++] = item;
  });
  return { start, items };
}

/** Groups the indices of `groupOf` by their values. */
export function groupIndices(count: number, groupOf: Int32Array): Groups {
  return packGroups(count, (add) => {
    for (let index = 0; index < groupOf.length; index++) add(groupOf[index], index);
  });
}

/** A view of one group. Hot loops index `items` directly, since a view is an allocation. */
export function members(groups: Groups, group: number): Int32Array {
  return groups.items.subarray(groups.start[group], groups.start[group + 1]);
}

export function groupSize(groups: Groups, group: number): number {
  return groups.start[group + 1] - groups.start[group];
}
