import { isAscii } from "node:buffer";
import type { StringTable } from "../lib/collections/string-table.ts";
import { type FilePosition, Refusal } from "../lib/diagnostics/finding.ts";
import { bufferOf } from "./encoding.ts";
import { positionIn, refuseUnlessText, type Source, wordTextOf } from "./source.ts";

const [NEWLINE, RETURN, SPACE, MINUS, POINT, ZERO, NINE] = Buffer.from("\n\r -.09");
const FIRST_HIGH_BYTE = 0x80;
/** So many digits, and ten to that power, are exact in a double: their quotient is rounded as `Number` rounds. */
const EXACT_DIGITS = 15;
/** The number of lines is guessed from so many parts of a file, each so long. */
const SAMPLES = 64;
const SAMPLE_BYTES = 4096;
const SHORTEST_USUAL_LINE = 16;

/** Reads a text as words between blanks. Every control character is a blank. Indices count bytes. */
export class WordScanner {
  /** The text in UTF-8. */
  readonly bytes: Buffer;
  /** Where the last word began. */
  start = 0;
  /** Where it ended, and scanning goes on; set it to go back. */
  index = 0;
  private readonly isAscii: boolean;
  /** The last plain number that was scanned, and where it lies. */
  private decimal = NaN;
  private decimalStart = -1;
  private decimalEnd = -1;

  constructor(
    readonly source: Source,
    private readonly rule: string,
  ) {
    refuseUnlessText(source);
    // Most files are plain ASCII, and a large one is then neither copied nor decoded.
    const given = bufferOf(source.bytes);
    const isPlain = !given.subarray(0, 2).includes(0) && !given.includes(RETURN) && isAscii(given);
    this.bytes = isPlain ? given : Buffer.from(wordTextOf(source));
    this.isAscii = isPlain || isAscii(this.bytes);
  }

  /** The last word. Readers of large files avoid making it, with `is`, `number` and `lookUp`. */
  get word(): string {
    const { bytes, start, index } = this;
    return index - start === 1 && bytes[start] < FIRST_HIGH_BYTE
      ? String.fromCharCode(bytes[start])
      : this.slice(start, index);
  }

  slice(start: number, end: number): string {
    return this.bytes.toString(this.isAscii ? "latin1" : "utf8", start, end);
  }

  /** Whether the last word is this one, which must be ASCII. */
  is(word: string): boolean {
    const { bytes, start } = this;
    if (word.length !== this.index - start) return false;
    for (let at = 0; at < word.length; at++) if (bytes[start + at] !== word.charCodeAt(at)) return false;
    return true;
  }

  /** The last word's value in a table. */
  lookUp(table: StringTable): number {
    return this.isAscii ? table.getAscii(this.bytes, this.start, this.index) : table.get(this.word);
  }

  /** Moves to the next word; false at the end of the text. */
  advance(): boolean {
    const { bytes } = this;
    let start = this.index;
    while (start < bytes.length && bytes[start] <= SPACE) start++;
    return this.scanWord(start);
  }

  /** Moves to the next word of this line; false at its end. */
  advanceOnLine(): boolean {
    const { bytes } = this;
    let start = this.index;
    while (start < bytes.length && bytes[start] <= SPACE && bytes[start] !== NEWLINE) start++;
    return this.scanWord(start);
  }

  /** The next word, or "" at the end of the text. */
  next(): string {
    this.advance();
    return this.word;
  }

  /** The next word of this line, or "" at its end. */
  nextOnLine(): string {
    this.advanceOnLine();
    return this.word;
  }

  /** The last word, from `start` on, as a decimal number, or NaN. */
  number(start = this.start): number {
    const { start: wordStart, index } = this;
    if (start === this.decimalStart && index === this.decimalEnd) return this.decimal;
    const isPlain = this.scanDecimal(start);
    this.start = wordStart;
    this.index = index;
    return isPlain ? this.decimal : this.unusualNumber(start);
  }

  /** If a plain decimal number begins at `start`, moves to it and keeps its value for `number`. */
  protected scanDecimal(start: number): boolean {
    const { bytes } = this;
    const isNegative = bytes[start] === MINUS;
    let end = isNegative ? start + 1 : start;
    let digits = 0;
    let mantissa = 0;
    let divisor = 0;
    for (let code; end < bytes.length && (code = bytes[end]) > SPACE; end++) {
      if (code === POINT && divisor === 0) divisor = 1;
      else if (code < ZERO || code > NINE || ++digits > EXACT_DIGITS) return false;
      else {
        mantissa = mantissa * 10 + code - ZERO;
        divisor *= 10;
      }
    }
    if (digits === 0) return false;
    this.decimal = (isNegative ? -mantissa : mantissa) / (divisor || 1);
    this.start = this.decimalStart = start;
    this.index = this.decimalEnd = end;
    return true;
  }

  skipLine(): void {
    const { bytes } = this;
    let end = this.index;
    while (end < bytes.length && bytes[end] !== NEWLINE) end++;
    this.index = end;
  }

  /** Moves to the end of the line, and gives what it passed. */
  restOfLine(): string {
    const from = this.index;
    this.skipLine();
    return this.slice(from, this.index);
  }

  /** A generous guess at the records in a file that has one a line, for reserving room. */
  recordEstimate(): number {
    const { bytes } = this;
    const stride = Math.max(SAMPLE_BYTES, Math.ceil(bytes.length / SAMPLES));
    let lines = 1;
    for (let from = 0; from < bytes.length; from += stride) {
      for (let at = from; at < from + SAMPLE_BYTES && at < bytes.length; at++) if (bytes[at] === NEWLINE) lines++;
    }
    return Math.ceil(Math.min((1.25 * lines * stride) / SAMPLE_BYTES, bytes.length / SHORTEST_USUAL_LINE));
  }

  position(index = this.start): FilePosition {
    const before = this.slice(0, index);
    return positionIn(before, before.length, this.source.name);
  }

  refusal(message: string, index = this.start, rule = this.rule): Refusal {
    return new Refusal(rule, message, this.position(index));
  }

  private unusualNumber(start: number): number {
    const word = this.slice(start, this.index);
    const value = /^[-+.\de]+$/i.test(word) ? Number(word) : NaN;
    return Number.isFinite(value) ? value : NaN;
  }

  private scanWord(start: number): boolean {
    const { bytes } = this;
    let end = (this.start = start);
    while (end < bytes.length && bytes[end] > SPACE) end++;
    this.index = end;
    return end > start;
  }
}
