/** The index of an item in a short list, to which it is added if need be. */
export function indexIn(list: number[], item: number): number {
  const index = list.indexOf(item);
  return index >= 0 ? index : list.push(item) - 1;
}
