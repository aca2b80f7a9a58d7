/** Disjoint sets over 0..count-1. A set's root is its least member, so results do not depend on the order of joins. */
export class UnionFind {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count);
    for (let item = 0; item < count; item++) this.parent[item] = item;
  }

  find(item: number): number {
    const parent = this.parent;
    while (parent[item] !== item) {
      parent[item] = parent[parent[item]];
      item = parent[item];
    }
    return item;
  }

  join(first: number, second: number): void {
    const a = this.find(first);
    const b = this.find(second);
    if (a < b) this.parent[b] = a;
    else this.parent[a] = b;
  }

  /** Numbers the sets from 0 in order of their least members; items that `include` rejects get -1. */
  number(include: (item: number) => boolean = () => true): { setOf: Int32Array; count: number } {
    const setOf = new Int32Array(this.parent.length);
    let count = 0;
    for (let item = 0; item < setOf.length; item++) {
      const root = this.find(item);
      setOf[item] = !include(item) ? -1 : root === item ? count++ : setOf[root];
    }
    return { setOf, count };
  }
}
