import { HIGH, X } from "./values.ts";

/** An array of ternary words of at most 32 bits. A word is its bits that are 1, and its bits that are X. */
export class TernaryMemory {
  readonly ones: Uint32Array;
  readonly unknown: Uint32Array;

  constructor(
    readonly addressBits: number,
    readonly wordBits: number,
  ) {
    this.ones = new Uint32Array(2 ** addressBits);
    this.unknown = new Uint32Array(2 ** addressBits);
  }

  /** The word at a known address, as values, most significant first. */
  wordAt(address: number): number[] {
    const values: number[] = [];
    for (let bit = this.wordBits - 1; bit >= 0; bit--) {
      values.push((this.unknown[address] >>> bit) & 1 ? X : (this.ones[address] >>> bit) & 1);
    }
    return values;
  }

  /** Gives X if the address has one. */
  read(address: Uint8Array, word: Uint8Array): void {
    if (bitsEqualTo(X, address) !== 0) word.fill(X);
    else word.set(this.wordAt(bitsEqualTo(HIGH, address)));
  }

  /** A write that may not happen, or may go to several addresses, turns to X each bit that it could change. */
  write(address: ArrayLike<number>, word: ArrayLike<number>, certain: boolean): void {
    const [base, loose] = [bitsEqualTo(HIGH, address), bitsEqualTo(X, address)];
    const [ones, unknown] = [bitsEqualTo(HIGH, word), bitsEqualTo(X, word)];
    if (certain && loose === 0) return this.store(base, base + 1, word);
    // Counts down through the subsets of the loose bits.
    for (let offset = loose; ; offset = (offset - 1) & loose) {
      const at = base | offset;
      this.unknown[at] |= unknown | (this.ones[at] ^ ones);
      this.ones[at] &= ~this.unknown[at];
      if (offset === 0) return;
    }
  }

  /** Puts a word at the addresses from `start` up to `end`, exclusive. */
  store(start: number, end: number, word: ArrayLike<number>): void {
    this.ones.fill(bitsEqualTo(HIGH, word), start, end);
    this.unknown.fill(bitsEqualTo(X, word), start, end);
  }
}

function bitsEqualTo(value: number, values: ArrayLike<number>): number {
  let bits = 0;
  for (let at = 0; at < values.length; at++) bits = (bits << 1) | Number(values[at] === value);
  return bits >>> 0;
}
