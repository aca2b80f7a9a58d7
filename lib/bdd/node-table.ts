// The store of BDD nodes. No two nodes in use have the same level and children, and no high edge is complemented.
import { resized } from "../collections/grow.ts";
import { Refusal } from "../diagnostics/finding.ts";

/** A node is four words. An edge is twice a node's index, plus 1 if complemented. Node 0 is the terminal. */
export const STRIDE = 4;
export const LEVEL = 0;
export const LOW = 1;
export const HIGH = 2;
/** The next node of its bucket, or of the free list; 0 ends both. */
export const NEXT = 3;

export const TERMINAL_LEVEL = 0x3fffffff;
export const FREE_LEVEL = -1;
const INITIAL_CAPACITY = 1 << 10;

/** Where the words of an edge's node begin. */
export function baseOf(edge: number): number {
  return (edge >> 1) * STRIDE;
}

export function hash(a: number, b: number, c: number): number {
  const mixed = (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) | 0;
  return mixed ^ (mixed >>> 15);
}

export class NodeLimit extends Refusal {
  constructor(limit: number) {
    super("bdd-limit", `more than ${limit} BDD nodes are needed; declare selectors first and related words together`);
  }
}

export class NodeTable {
  words = new Int32Array(STRIDE * INITIAL_CAPACITY);
  /** By node, the `era` in which it was made. */
  births = new Int32Array(INITIAL_CAPACITY);
  era = 0;
  /** Nodes in use, the terminal included. */
  count = 1;
  /** No node from here on has ever been used. */
  end = 1;
  /** Nodes freed so far; with `count`, a measure of work. */
  freed = 0;
  private buckets = new Int32Array(INITIAL_CAPACITY);
  private firstFree = 0;

  constructor(
    public limit: number,
    private readonly onGrowth: (capacity: number) => void,
  ) {
    this.words[LEVEL] = TERMINAL_LEVEL;
  }

  /** The edge for "if the variable at `level` then `high` else `low`". */
  make(level: number, low: number, high: number): number {
    if (low === high) return low;
    const inverted = high & 1;
    low ^= inverted;
    high ^= inverted;
    const { words, buckets } = this;
    for (let node = buckets[hash(level, low, high) & (buckets.length - 1)]; node !== 0;) {
      const base = node * STRIDE;
      if (words[base + LOW] === low && words[base + HIGH] === high && words[base + LEVEL] === level)
        return (node << 1) | inverted;
      node = words[base + NEXT];
    }
    return (this.add(level, low, high) << 1) | inverted;
  }

  inUse(node: number): boolean {
    return this.words[node * STRIDE + LEVEL] !== FREE_LEVEL;
  }

  link(node: number): void {
    const bucket = this.bucketOf(node);
    this.words[node * STRIDE + NEXT] = this.buckets[bucket];
    this.buckets[bucket] = node;
  }

  unlink(node: number): void {
    const { words, buckets } = this;
    const bucket = this.bucketOf(node);
    const next = words[node * STRIDE + NEXT];
    let before = buckets[bucket];
    if (before === node) buckets[bucket] = next;
    else {
      while (words[before * STRIDE + NEXT] !== node) before = words[before * STRIDE + NEXT];
      words[before * STRIDE + NEXT] = next;
    }
  }

  /** Frees a node that is in no bucket. */
  free(node: number): void {
    this.words[node * STRIDE + LEVEL] = FREE_LEVEL;
    this.words[node * STRIDE + NEXT] = this.firstFree;
    this.firstFree = node;
    this.count--;
    this.freed++;
  }

  /** Sets `marks` for the node of `edge` and all below it. */
  mark(edge: number, marks: Uint8Array): void {
    for (let node = edge >> 1; node !== 0 && marks[node] === 0; node = this.words[node * STRIDE + HIGH] >> 1) {
      marks[node] = 1;
      this.mark(this.words[node * STRIDE + LOW], marks);
    }
  }

  /** Frees the unmarked nodes. They are reused in rising order, which keeps a function's nodes near each other. */
  sweep(marks: Uint8Array): void {
    const unused = this.end - this.count;
    this.buckets.fill(0);
    this.firstFree = 0;
    this.count = this.end;
    this.freed -= unused;
    for (let node = this.end - 1; node > 0; node--) {
      if (marks[node] === 1) this.link(node);
      else this.free(node);
    }
  }

  /** Gives each node the level `levels[its level]`. */
  relabel(levels: readonly number[]): void {
    for (let node = 1; node < this.end; node++) {
      if (this.inUse(node)) this.words[node * STRIDE + LEVEL] = levels[this.words[node * STRIDE + LEVEL]];
    }
    this.buckets.fill(0);
    this.linkAll();
  }

  private add(level: number, low: number, high: number): number {
    if (this.count >= this.limit) throw new NodeLimit(this.limit);
    let node = this.firstFree;
    if (node !== 0) this.firstFree = this.words[node * STRIDE + NEXT];
    else {
      if (this.end === this.births.length) this.grow();
      node = this.end++;
    }
    const { words } = this;
    words[node * STRIDE + LEVEL] = level;
    words[node * STRIDE + LOW] = low;
    words[node * STRIDE + HIGH] = high;
    this.births[node] = this.era;
    this.count++;
    this.link(node);
    return node;
  }

  private bucketOf(node: number): number {
    const { words } = this;
    const base = node * STRIDE;
    return hash(words[base + LEVEL], words[base + LOW], words[base + HIGH]) & (this.buckets.length - 1);
  }

  private linkAll(): void {
    for (let node = 1; node < this.end; node++) if (this.inUse(node)) this.link(node);
  }

  private grow(): void {
    const capacity = 2 * this.end;
    this.words = resized(this.words, STRIDE * capacity);
    this.births = resized(this.births, capacity);
    this.buckets = new Int32Array(capacity);
    this.linkAll();
    this.onGrowth(capacity);
  }
}
