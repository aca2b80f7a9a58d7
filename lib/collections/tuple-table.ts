import { resized } from "./grow.ts";

const FIRST_CAPACITY = 16;
const GOLDEN_RATIO = 0x9e3779b1;

/** Numbers tuples of reals from 0, in the order first seen. Open addressing, at most half full. */
export class TupleTable {
  /** The tuple to look up: write it here, and call `intern`. */
  readonly key: Float64Array;
  count = 0;
  private readonly words: Int32Array;
  private tuples: Float64Array;
  /** A slot is a hash, and a tuple's number plus 1. */
  private slots = new Int32Array(4 * FIRST_CAPACITY);

  constructor(private readonly width: number) {
    this.key = new Float64Array(width);
    this.words = new Int32Array(this.key.buffer);
    this.tuples = new Float64Array(width * FIRST_CAPACITY);
  }

  /** The number of `key`. It is the old `count` if the tuple is new. */
  intern(): number {
    if (4 * this.count === this.slots.length) this.grow();
    const { key, words, width, slots, tuples } = this;
    let hash = 0;
    // Adding 0 turns -0 into 0, whose bits differ.
    for (let at = 0; at < width; at++) key[at] += 0;
    for (let at = 0; at < 2 * width; at++) {
      hash = Math.imul(hash ^ words[at], GOLDEN_RATIO);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const tuple = slots[slot + 1] - 1;
      let same = 0;
      while (same < width && tuples[tuple * width + same] === key[same]) same++;
      if (same === width) return tuple;
    }
    for (let at = 0; at < width; at++) tuples[this.count * width + at] = key[at];
    slots[slot] = hash;
    slots[slot + 1] = ++this.count;
    return this.count - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    this.tuples = resized(this.tuples, 2 * this.tuples.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
