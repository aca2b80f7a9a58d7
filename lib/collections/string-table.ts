import { resized } from "./grow.ts";

const ABSENT = -1;
const INITIAL_SLOTS = 16;
const MOST_FULL = 0.75;
const FNV_PRIME = 16777619;
/** The bit by which an ASCII letter's cases differ. */
const CASE_BIT = 0x20;
const [LOWER_A, LOWER_Z] = [0x61, 0x7a];
/** Drawn anew in each run, so that no file can be made to collide. Nothing visible depends on it. */
const SEED = (Math.random() * 2 ** 31) | 0;

/**
 * A map from strings to integers from 0, which looks up part of a text without making a string of it: that halves
 * the time to read a large netlist. Open addressing, at most three quarters full; a slot is a hash, and an entry's
 * index plus 1.
 */
export class StringTable {
  private slots = new Int32Array(2 * INITIAL_SLOTS);
  private values = new Int32Array(INITIAL_SLOTS * MOST_FULL);
  /** Its length is set ahead, as is that of `values`: growing a step at a time leaves twice as much garbage. */
  private readonly strings: string[] = [];
  private count = 0;
  private readonly fold: number;
  /** Of the last string looked up. */
  private hash = 0;

  /** A case-blind table takes A to Z for a to z. */
  constructor({ caseBlind = false } = {}) {
    this.fold = caseBlind ? CASE_BIT : 0;
  }

  /** The value for a key, or -1. */
  get(key: string): number {
    const entry = this.slots[this.slotOf(key) + 1];
    return entry === 0 ? ABSENT : this.values[entry - 1];
  }

  /** The same, for a key that is part of an ASCII text. */
  getAscii(bytes: Uint8Array, start: number, end: number): number {
    const { slots, fold } = this;
    let hash = SEED;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ (bytes[at] | fold), FNV_PRIME);
    hash ^= hash >>> 15;
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const entry = slots[slot + 1] - 1;
      const key = this.strings[entry];
      if (key.length !== end - start) continue;
      let at = 0;
      while (at < key.length && this.isSame(key.charCodeAt(at), bytes[start + at])) at++;
      if (at === key.length) return this.values[entry];
    }
    return ABSENT;
  }

  /** Makes room for so many keys at once. */
  reserve(count: number): void {
    if (count > this.values.length) this.resize(2 ** Math.ceil(Math.log2(count / MOST_FULL)));
  }

  /** Gives the value that it replaces, or -1. Setting -1 removes the key. */
  set(key: string, value: number): number {
    if (this.count === this.values.length) this.reserve(this.count + 1);
    const slot = this.slotOf(key);
    const isNew = this.slots[slot + 1] === 0;
    if (isNew) {
      this.slots[slot] = this.hash;
      this.strings[this.count] = key;
      this.slots[slot + 1] = ++this.count;
    }
    const entry = this.slots[slot + 1] - 1;
    const old = isNew ? ABSENT : this.values[entry];
    this.values[entry] = value;
    return old;
  }

  keys(): string[] {
    return this.strings.slice(0, this.count).filter((_, entry) => this.values[entry] !== ABSENT);
  }

  /** The slot that holds the string, or the empty one where it belongs. */
  private slotOf(key: string): number {
    const { slots, fold } = this;
    let hash = SEED;
    for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ (key.charCodeAt(at) | fold), FNV_PRIME);
    this.hash = hash ^= hash >>> 15;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0 && !(slots[slot] === hash && this.matches(this.strings[slots[slot + 1] - 1], key))) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private matches(one: string, other: string): boolean {
    if (one.length !== other.length) return false;
    for (let at = 0; at < one.length; at++) if (!this.isSame(one.charCodeAt(at), other.charCodeAt(at))) return false;
    return true;
  }

  private isSame(one: number, other: number): boolean {
    return one === other || ((one ^ other) === this.fold && (one | CASE_BIT) >= LOWER_A && (one | CASE_BIT) <= LOWER_Z);
  }

  /** `slotCount` is a power of two. */
  private resize(slotCount: number): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * slotCount));
    const mask = slots.length - 2;
    this.values = resized(this.values, slotCount * MOST_FULL);
    this.strings.length = this.values.length;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
