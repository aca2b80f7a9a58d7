// Between the letters of a row and its values, four at a time where that can be done: tables run to millions of rows.
import { VALUE_LETTERS, X } from "../../lib/sim/values.ts";

const WORD = 4;
const LOW_BITS = 0x01010101;
const ZERO = VALUE_LETTERS.charCodeAt(0);
const ZEROS = ZERO * LOW_BITS;
/** How far the letter X lies beyond the digit of its value. */
const X_OFFSET = VALUE_LETTERS.charCodeAt(X) - (ZERO + X);

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Takes whole words of 0s and 1s, at most `most` letters. Gives the number taken. */
export function readBinaryWords(text: DataView, from: number, values: DataView, to: number, most: number): number {
  let done = 0;
  for (; done + WORD <= most; done += WORD) {
    const word = text.getInt32(from + done, true) ^ ZEROS;
    if ((word & ~LOW_BITS) !== 0) break;
    values.setInt32(to + done, word, true);
  }
  return done;
}

function lettersOf(values: number): number {
  return ZEROS + values + X_OFFSET * ((values >>> 1) & LOW_BITS);
}

export function writeLetters(values: DataView, from: number, text: DataView, to: number, count: number): void {
  let done = 0;
  for (; done + WORD <= count; done += WORD)
    text.setInt32(to + done, lettersOf(values.getInt32(from + done, true)), true);
  for (; done < count; done++) text.setUint8(to + done, lettersOf(values.getUint8(from + done)));
}
