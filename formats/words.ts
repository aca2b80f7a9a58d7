import { type FilePosition, Refusal } from "../lib/diagnostics/finding.ts";
import { positionAt, type Source, textOf } from "./source.ts";

const SPACE = 32;
const NEWLINE = 10;

/** Reads a text as words between blanks. Every control character is a blank. */
export class WordScanner {
  readonly text: string;
  /** Where the last word began. */
  start = 0;
  /** Where scanning goes on; set it to go back. */
  index = 0;

  constructor(
    readonly source: Source,
    private readonly rule: string,
  ) {
    this.text = textOf(source);
  }

  /** The next word, or "" at the end of the text. */
  next(): string {
    while (this.text.charCodeAt(this.index) <= SPACE) this.index++;
    return this.word();
  }

  /** The next word of this line, or "" at its end. */
  nextOnLine(): string {
    for (let code; (code = this.text.charCodeAt(this.index)) <= SPACE && code !== NEWLINE;) this.index++;
    return this.word();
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

  refusal(message: string, index = this.start): Refusal {
    return new Refusal(this.rule, message, this.position(index));
  }

  private word(): string {
    const text = this.text;
    let end = (this.start = this.index);
    while (text.charCodeAt(end) > SPACE) end++;
    this.index = end;
    return text.slice(this.start, end);
  }
}
