import { Refusal } from "../../lib/diagnostics/finding.ts";
import { positionAt, type Source, textOf } from "../source.ts";

const code = (char: string): number => char.charCodeAt(0);
const [ZERO, NINE, UPPER_A, UPPER_Z, MINUS, OPEN, CLOSE, SEMICOLON, SPACE, COMMA, POINT] = [..."09AZ-(); ,."].map(code);
/** Beyond this, sums of coordinates would no longer be exact. */
const MAX_NUMBER = 2 ** 40;

const isDigit = (char: number): boolean => char >= ZERO && char <= NINE;
const isUpper = (char: number): boolean => char >= UPPER_A && char <= UPPER_Z;

/** CIF's lexical level: any character is a blank unless it is a digit, a capital or one of "-();". */
export class CifScanner {
  private readonly text: string;
  index = 0;

  constructor(private readonly source: Source) {
    this.text = textOf(source);
  }

  /** The next character that is neither blank nor in a comment, without taking it. */
  peek(): string {
    return String.fromCharCode(this.peekCode());
  }

  take(): string {
    const char = this.peek();
    this.index++;
    return char;
  }

  /** Whether a number comes before the command's end. Capitals may separate numbers. */
  hasNumber(): boolean {
    let char;
    while (isUpper((char = this.peekCode()))) this.index++;
    return char !== SEMICOLON;
  }

  integer(): number {
    const { text } = this;
    let at = this.index;
    let char = text.charCodeAt(at);
    if (char === SPACE || char === COMMA) char = text.charCodeAt(++at);
    if (!isDigit(char)) {
      this.hasNumber();
      char = text.charCodeAt((at = this.index));
    }
    const negative = char === MINUS;
    if (negative) char = text.charCodeAt(++at);
    if (!isDigit(char)) throw this.refusal("expected a number");
    let value = 0;
    for (; isDigit(char); char = text.charCodeAt(++at)) value = 10 * value + (char - ZERO);
    if (value > MAX_NUMBER) throw this.refusal("this number is too large");
    // The grammar would read 1.5 as 1 and 5, which is never what was meant.
    if (char === POINT && isDigit(text.charCodeAt(at + 1))) throw this.refusal("CIF's numbers must be whole", at);
    this.index = at;
    return negative ? 0 - value : value;
  }

  /**
   * By the grammar a name is in capitals, as in "Layer ND". Where there is none such, as in "L metal1", any word
   * serves.
   */
  layerName(): string {
    this.match(/(?:[^\dA-Z;()]*\s(?=[\dA-Z]))?/y);
    this.match(/[^\w;(]*/y);
    const name = this.match(/[^\s;(,]+/y);
    if (name === "") throw this.refusal("expected a layer's name");
    return name;
  }

  /** An extension's text, up to its ";". It may begin with a name in quotes, which may hold a ";". */
  userText(): string {
    return (this.match(/[ \t]*(["'])(?:\\.|(?!\1)[^\\\n]){0,999}\1(?=[\s;])/y) + this.match(/[^;]*/y)).trim();
  }

  endCommand(): void {
    if (this.peekCode() !== SEMICOLON) throw this.refusal('expected ";"');
    this.index++;
  }

  refusal(message: string, index = this.index): Refusal {
    return new Refusal("cif-syntax", message, positionAt(this.source, index));
  }

  match(sticky: RegExp): string {
    const start = (sticky.lastIndex = this.index);
    if (sticky.test(this.text)) this.index = sticky.lastIndex;
    return this.text.slice(start, this.index);
  }

  private peekCode(): number {
    for (const { text } = this; this.index < text.length; this.index++) {
      const char = text.charCodeAt(this.index);
      if (char === SEMICOLON || isDigit(char) || isUpper(char) || char === MINUS || char === CLOSE) return char;
      if (char === OPEN) this.skipComment();
    }
    throw this.refusal("the file ends before its E command; it may be cut short");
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
