import { type FilePosition, Refusal } from "../lib/diagnostics/finding.ts";
import { positionAt, type Source, wordTextOf } from "./source.ts";

const SPACE = 32;
const NEWLINE = 10;
const [MINUS, POINT, ZERO, NINE] = [45, 46, 48, 57];
/** So many digits, and ten to that power, are exact in a double: their quotient is rounded as `Number` rounds. */
const EXACT_DIGITS = 15;

/** Reads a text as words between blanks. Every control character is a blank. */
export class WordScanner {
  readonly text: string;
  /** Where the last word began. */
  start = 0;
  /** Where it ended, and scanning goes on; set it to go back. */
  index = 0;

  constructor(
    readonly source: Source,
    private readonly rule: string,
  ) {
    this.text = wordTextOf(source);
  }

  /** The last word. Readers of large files avoid making it, and look at the text between `start` and `index`. */
  get word(): string {
    return this.text.slice(this.start, this.index);
  }

  /** Moves to the next word; false at the end of the text. */
  advance(): boolean {
    const { text } = this;
    let start = this.index;
    while (start < text.length && text.charCodeAt(start) <= SPACE) start++;
    return this.scanWord(start);
  }

  /** Moves to the next word of this line; false at its end. */
  advanceOnLine(): boolean {
    const { text } = this;
    let start = this.index;
    for (let code; start < text.length && (code = text.charCodeAt(start)) <= SPACE && code !== NEWLINE;) start++;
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

  /** The last word as a decimal number, or NaN. */
  number(): number {
    const { text, index: end } = this;
    const sign = text.charCodeAt(this.start) === MINUS ? -1 : 1;
    let digits = 0;
    let mantissa = 0;
    let divisor = 0;
    for (let at = sign < 0 ? this.start + 1 : this.start; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code === POINT && divisor === 0) divisor = 1;
      else if (code < ZERO || code > NINE || ++digits > EXACT_DIGITS) return this.unusualNumber();
      else {
        mantissa = mantissa * 10 + code - ZERO;
        divisor *= 10;
      }
    }
    return digits === 0 ? NaN : (sign * mantissa) / (divisor || 1);
  }

  /** Moves to the end of the line, and gives what it passed. */
  restOfLine(): string {
    const from = this.index;
    const end = this.text.indexOf("\n", from);
    this.index = end < 0 ? this.text.length : end;
    return this.text.slice(from, this.index);
  }

  position(index = this.start): FilePosition {
    return positionAt(this.source, index);
  }

  refusal(message: string, index = this.start, rule = this.rule): Refusal {
    return new Refusal(rule, message, this.position(index));
  }

  private unusualNumber(): number {
    const value = /^[-+.\de]+$/i.test(this.word) ? Number(this.word) : NaN;
    return Number.isFinite(value) ? value : NaN;
  }

  private scanWord(start: number): boolean {
    const { text } = this;
    let end = (this.start = start);
    while (end < text.length && text.charCodeAt(end) > SPACE) end++;
    this.index = end;
    return end > start;
  }
}
