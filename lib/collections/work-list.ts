/** A set of integers below a fixed bound, with constant-time add and pop and no allocation. */
export class WorkList {
  private readonly items: Int32Array;
  private readonly present: Uint8Array;
  size = 0;

  constructor(bound: number) {
    this.items = new Int32Array(bound);
    this.present = new Uint8Array(bound);
  }

  has(item: number): boolean {
    return this.present[item] === 1;
  }

  add(item: number): void {
    if (this.present[item] === 1) return;
    this.present[item] = 1;
    this.items[this.size++] = item;
  }

  /** The `index`th item, in order of addition. */
  at(index: number): number {
    return this.items[index];
  }

  /** Removes the newest item. */
  pop(): number {
    const item = this.items[--this.size];
    this.present[item] = 0;
    return item;
  }

  clear(): void {
    while (this.size > 0) this.pop();
  }

  toArray(): number[] {
    return Array.from(this.items.subarray(0, this.size));
  }
}
