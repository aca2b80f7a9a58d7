import { Refusal } from "../../lib/diagnostics/finding.ts";
import { MAX_NESTING } from "../../lib/netlist/hierarchy.ts";
import { unescapeName } from "../escape.ts";
import type { Allowance } from "../limits.ts";
import { KEYWORDS, REMARK, VERILOG_VERSION } from "./header.ts";
import type { Preprocessed } from "./preprocess.ts";

const TOKEN =
  /[a-zA-Z_][\w$]*|[,;).[\]]|\\[^ \t\n\f]+|\/\/.*|\/\*[^]*?(?:\*\/|$)|\(\*(?!\))[^]*?(?:\*\)|$)|(?:\d[\d_]*\s*)?'[sS]?[bodhBODH]\s*[\da-fA-FxXzZ?_]+|\d[\d_]*(?:\.\d+)?(?:[eE][-+]?\d+)?|"[^"\\\n]*(?:\\.[^"\\\n]*){0,1000}"?|\$\w+|[=!]==?|\*\*|~[&|^]|\^~|&&|\|\||<<|>>|[+-]:|[^]/y;
const SPACE = 32;
/** Passing a bit of a bus along costs this much of making a node. */
export const BIT_COST = 1 / 16;
const HEAD_LENGTH = 1000;

/** A cursor over Verilog's tokens. Comments and attributes are skipped, but for moskit's remarks. */
export class Tokens {
  /** The token to be read, "" at the end, and where it starts. */
  token = "";
  start = 0;
  /** Whether moskit wrote the file. */
  readonly ours: boolean;
  private end: number;
  private depth = 0;

  constructor(
    readonly file: Preprocessed,
    from = 0,
    private readonly allowance?: Allowance,
  ) {
    const version = /^\s*\/\/[ \t]+moskit[ \t]+version[ \t]+(\S+)/.exec(file.text.slice(0, HEAD_LENGTH))?.[1];
    this.ours = version !== undefined;
    if (this.ours && version !== String(VERILOG_VERSION)) {
      throw this.refusal(`this file has version ${version}, which needs a newer moskit`);
    }
    this.end = from;
    this.next();
  }

  /** Gives the current token, and moves on. */
  next(): string {
    const { token, file } = this;
    do {
      let start = this.end;
      while (file.text.charCodeAt(start) <= SPACE) start++;
      TOKEN.lastIndex = this.start = start;
      this.end = TOKEN.test(file.text) ? TOKEN.lastIndex : start;
      this.token = file.text.slice(start, this.end);
    } while (this.isComment());
    return token;
  }

  take(token: string): boolean {
    const found = this.token === token;
    if (found) this.next();
    return found;
  }

  expect(token: string): void {
    if (!this.take(token)) throw this.unexpected(`"${token}"`);
  }

  atName(): boolean {
    return (
      /^[a-zA-Z_\\]/.test(this.token) &&
      (!KEYWORDS.has(this.token) || /^(?:bit|bool|byte|do|int|ref)$/.test(this.token))
    );
  }

  /** An identifier, without the backslash of an escaped one. */
  name(): string {
    if (!this.atName()) throw this.unexpected("a name");
    return this.meant(this.next());
  }

  meant(token: string): string {
    return token[0] !== "\\" ? token : this.ours ? unescapeName(token.slice(1)) : token.slice(1);
  }

  /** Reads one or more items with commas between them. */
  list(readItem: () => void): void {
    do readItem();
    while (this.take(","));
  }

  /** Moves past the next `closer`, and past any parentheses on the way to a ")". */
  skipPast(closer: string): void {
    for (let depth = 0; depth > 0 || !this.take(closer); this.next()) {
      if (this.token === "") throw this.unexpected(`"${closer}"`);
      if (closer === ")") depth += this.token === "(" ? 1 : this.token === ")" ? -1 : 0;
    }
  }

  /** Takes the tokens up to the "," ")" or ";" that ends a value. */
  valueWords(): string[] {
    const words: string[] = [];
    for (let depth = 0; depth > 0 || !/^[,);]$/.test(this.token); words.push(this.next())) {
      if (this.token === "") throw this.unexpected('";"');
      this.spend(1);
      depth += /^[({]$/.test(this.token) ? 1 : /^[)}]$/.test(this.token) ? -1 : 0;
    }
    return words;
  }

  /** Counts work that is about to be done, and that the length of the text does not bound. */
  spend(items: number, characters = 0): void {
    const excess = this.allowance?.spend(items, characters);
    if (excess) throw this.refusal(excess, this.start, "too-large");
  }

  /** Goes back to an earlier token. */
  rewind(start: number): void {
    this.end = start;
    this.next();
  }

  /** Guards each recursion of a parser. */
  nested<Result>(read: () => Result): Result {
    if (++this.depth > MAX_NESTING) throw this.refusal(`this expression nests more than ${MAX_NESTING} deep`);
    const result = read();
    this.depth--;
    return result;
  }

  unexpected(wanted: string): Refusal {
    const found = this.token === "" ? "the end of the file, which may be cut short" : `"${this.token}"`;
    return this.refusal(`expected ${wanted}, not ${found}`);
  }

  refusal(message: string, index = this.start, rule = "verilog-syntax"): Refusal {
    return new Refusal(rule, message, this.file.positionAt(index));
  }

  private isComment(): boolean {
    const { token } = this;
    if (token.length < 2 || (token[0] !== "/" && token[0] !== "(")) return false;
    if (token[1] === "/") return !(this.ours && REMARK.test(token));
    if (token.length < 4 || !token.endsWith(token[0] === "/" ? "*/" : "*)")) {
      throw this.refusal("this comment or attribute is never closed");
    }
    return true;
  }
}
