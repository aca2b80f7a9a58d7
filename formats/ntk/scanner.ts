import { MAX_RANK } from "../../lib/netlist/netlist.ts";
import { unescapeName } from "../escape.ts";
import type { Source } from "../source.ts";
import { WordScanner } from "../words.ts";
import type { Scope } from "./scope.ts";

const [SEMICOLON, SLASH, HASH, SPACE, LOWER_A, LOWER_Z] = Buffer.from(";/# az");

/** NTK's words. A file cannot end where one is wanted. */
export class NtkScanner extends WordScanner {
  /** Whether the file has declared that its names are escaped. */
  escaped = false;

  constructor(source: Source) {
    super(source, "ntk-syntax");
  }

  require(): void {
    if (!this.advance()) throw this.refusal('the file ends before its closing "."; it may be cut short');
  }

  take(): string {
    this.require();
    return this.word;
  }

  /** Moves on, and tells whether that was to another word of a list rather than to its ";". */
  inList(): boolean {
    this.require();
    return this.index - this.start > 1 || this.bytes[this.start] !== SEMICOLON;
  }

  list(): string[] {
    const words: string[] = [];
    while (this.inList()) words.push(this.word);
    return words;
  }

  /** The node that the last word names, or NONE. */
  nodeIn(scope: Scope): number {
    return this.bytes[this.start] === HASH
      ? scope.nodeNumbered(this.number(this.start + 1))
      : this.lookUp(scope.byName);
  }

  meant(word: string): string {
    return this.escaped ? unescapeName(word) : word;
  }

  /** The last word, as a size or a strength. */
  rank(what: string): number {
    const value = this.number();
    if (Number.isInteger(value) && value >= 1 && value <= MAX_RANK) return value;
    throw this.refusal(`expected a ${what} from 1 to ${MAX_RANK}, not "${this.word}"`);
  }

  /** The last word, as a measurement. */
  real(): number {
    const value = this.number();
    if (Number.isNaN(value)) throw this.refusal(`expected a number, not "${this.word}"`);
    return value;
  }

  /** A comment's ";" may be attached to its last word. */
  commentText(): string {
    const from = this.index;
    do this.require();
    while (this.bytes[this.index - 1] !== SEMICOLON);
    return this.slice(from, this.index - 1).trim();
  }

  quoted(): string {
    if (this.take()[0] !== '"') throw this.refusal("expected the block's argument in double quotes");
    const end = this.bytes.indexOf('"', this.start + 1);
    if (end < 0) throw this.refusal("this quote is never closed");
    this.index = end + 1;
    return this.slice(this.start + 1, end).replace(/^[\t\n ]+|(?<![\t\n ])[\t\n ]+$/g, "");
  }

  /** Moves to the value of the statement's next attribute, and gives its key; "" after the last. */
  attribute(first: boolean): string {
    const { bytes, index } = this;
    // Most of an extracted file is like " /w 1.5".
    const letter = bytes[index + 2];
    const isShort = bytes[index] === SPACE && bytes[index + 1] === SLASH && bytes[index + 3] === SPACE;
    if (isShort && letter >= LOWER_A && letter <= LOWER_Z && this.scanDecimal(index + 4))
      return String.fromCharCode(letter);
    if (!this.inList()) return "";
    if (this.bytes[this.start] !== SLASH) {
      if (!first) throw this.refusal(`expected an attribute or ";", not "${this.word}"`);
      this.index = index;
      return "";
    }
    this.start++;
    // The usual keys are not made anew: V8 keeps strings of one letter.
    const key = this.is("bulk") ? "bulk" : this.is("cell") ? "cell" : this.word || "/";
    this.require();
    return key < "a" ? key.toLowerCase() : key;
  }
}
