// Text that is put together as bytes, for files of millions of lines: joining strings takes twice as long.
import { decimal, wholeThousandths } from "./numbers.ts";

const PIECE_BYTES = 1 << 15;
const [MINUS, POINT, ZERO] = Buffer.from("-.0");
/** No number that `decimal` gives is longer. */
const LONGEST_NUMBER = 32;
const MOST_REMEMBERED = 1 << 16;

/** Many texts in UTF-8, end to end. */
export class PackedTexts {
  readonly bytes: Buffer;
  readonly starts: Uint32Array;

  constructor(texts: readonly string[]) {
    const starts = (this.starts = new Uint32Array(texts.length + 1));
    const isAscii = !texts.some((text) => /[^\0-\x7f]/.test(text));
    texts.forEach((text, at) => (starts[at + 1] = starts[at] + (isAscii ? text.length : Buffer.byteLength(text))));
    const bytes = (this.bytes = Buffer.allocUnsafe(starts[texts.length]));
    texts.forEach((text, at) => {
      if (!isAscii) bytes.write(text, starts[at]);
      else for (let index = 0, to = starts[at]; index < text.length; index++) bytes[to++] = text.charCodeAt(index);
    });
  }

  lengthOf(index: number): number {
    return this.starts[index + 1] - this.starts[index];
  }
}

export class ByteWriter {
  private bytes = Buffer.allocUnsafe(2 * PIECE_BYTES);
  private length = 0;
  /** Measurements that are no whole thousandths are slow to spell, and they repeat. */
  private readonly spellings = new Map<number, string>();

  get isFull(): boolean {
    return this.length >= PIECE_BYTES;
  }

  /** What has been written since the last time. */
  take(): Buffer {
    const piece = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return piece;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  /** Faster than `text` for a few characters. */
  ascii(text: string): void {
    this.reserve(text.length);
    const { bytes } = this;
    let { length } = this;
    for (let at = 0; at < text.length; at++) bytes[length++] = text.charCodeAt(at);
    this.length = length;
  }

  packed({ bytes: from, starts }: PackedTexts, index: number): void {
    const end = starts[index + 1];
    this.reserve(end - starts[index]);
    const { bytes } = this;
    let { length } = this;
    for (let at = starts[index]; at < end; at++) bytes[length++] = from[at];
    this.length = length;
  }

  /** A whole number from 0 to 2^31 - 1. */
  integer(value: number): void {
    this.reserve(LONGEST_NUMBER);
    const { bytes } = this;
    let end = this.length + 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) end++;
    this.length = end;
    let rest = value;
    do bytes[--end] = ZERO + (rest % 10);
    while ((rest = (rest / 10) | 0) > 0);
  }

  /** The same as `decimal(value)`. */
  decimal(value: number): void {
    const thousandths = wholeThousandths(value);
    if (thousandths === 0) return this.ascii(this.spellingOf(value));
    this.reserve(2 * LONGEST_NUMBER);
    const { bytes } = this;
    if (value < 0) bytes[this.length++] = MINUS;
    this.integer((thousandths / 1000) | 0);
    let fraction = thousandths % 1000;
    if (fraction > 0) bytes[this.length++] = POINT;
    for (; fraction > 0; fraction = (fraction % 100) * 10) bytes[this.length++] = ZERO + ((fraction / 100) | 0);
  }

  private spellingOf(value: number): string {
    let spelling = this.spellings.get(value);
    if (spelling === undefined) {
      spelling = decimal(value);
      if (this.spellings.size < MOST_REMEMBERED) this.spellings.set(value, spelling);
    }
    return spelling;
  }

  private reserve(room: number): void {
    if (this.length + room > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * (this.length + room));
  }
}
