import { Refusal } from "../../lib/diagnostics/finding.ts";
import { positionAt, type Source, textOf } from "../source.ts";

const isDigit = (char: string): boolean => char >= "0" && char <= "9";
const isUpper = (char: string): boolean => char >= "A" && char <= "Z";

/** CIF's lexical level: any character is a blank unless it is a digit, a capital or one of "-();". */
export class CifScanner {
  private readonly text: string;
  index = 0;

  constructor(private readonly source: Source) {
    this.text = textOf(source);
  }

  /** The next character that is neither blank nor in a comment, without taking it. */
  peek(): string {
    for (; this.index < this.text.length; this.index++) {
      const char = this.text[this.index];
      if (char === "(") this.skipComment();
      else if (isDigit(char) || isUpper(char) || char === "-" || char === ";" || char === ")") return char;
    }
    throw this.refusal("the file ends before its E command; it may be cut short");
  }

  take(): string {
    const char = this.peek();
    this.index++;
    return char;
  }

  /** Whether a number comes before the command's end. Capitals may separate numbers. */
  hasNumber(): boolean {
    while (isUpper(this.peek())) this.index++;
    return this.peek() !== ";";
  }

  integer(): number {
    const digits = this.hasNumber() ? this.match(/-?\d+/y) : "";
    if (digits === "") throw this.refusal("expected a number");
    return Number(digits);
  }

  layerName(): string {
    this.match(/\s*/y);
    const name = this.match(/[^\s;(]+/y);
    if (name === "") throw this.refusal("expected a layer's name");
    return name;
  }

  /** An extension's text, up to its ";". */
  userText(): string {
    return this.match(/[^;]*/y).trim();
  }

  endCommand(): void {
    if (this.peek() !== ";") throw this.refusal('expected ";"');
    this.index++;
  }

  refusal(message: string, index = this.index): Refusal {
    return new Refusal("cif-syntax", message, positionAt(this.source, index));
  }

  match(sticky: RegExp): string {
    sticky.lastIndex = this.index;
    const matched = sticky.exec(this.text)?.[0] ?? "";
    this.index += matched.length;
    return matched;
  }

  /** Stops on the comment's last ")". */
  private skipComment(): void {
    const start = this.index;
    for (let depth = 0; this.index < this.text.length; this.index++) {
      if (this.text[this.index] === "(") depth++;
      else if (this.text[this.index] === ")" && --depth === 0) return;
    }
    throw this.refusal("this comment is never closed", start);
  }
}
