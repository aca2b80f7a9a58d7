import { type FilePosition, Refusal } from "../../lib/diagnostics/finding.ts";
import { type Source, textOf } from "../source.ts";

export interface Token {
  readonly kind: "name" | "string" | "number" | "symbol" | "newline" | "end";
  readonly text: string;
  readonly position: FilePosition;
}

const PATTERNS = {
  blank: /[^\S\n]+|#.*/,
  newline: /\n/,
  name: /[\p{L}_][\p{L}\d_$]*/u,
  string: /"(?:[^"\\\n]|\\.)*"/,
  number: /\d*'[a-zA-Z]\w+|\d[\d_]*/,
  symbol: /\.\.|<<|>>|[<>=!]=|&&|\|\||~\^|\^~|[-+*/%<>&|^~!?:,()[\]{}]/,
};
const TOKEN = new RegExp(
  Object.entries(PATTERNS)
    .map(([kind, { source }]) => `(?<${kind}>${source})`)
    .join("|"),
  "uy",
);

export function refuseToken(token: Token, message: string): Refusal {
  return new Refusal("ste-syntax", message, token.position);
}

function tokenize(source: Source): Token[] {
  const text = textOf(source);
  const tokens: Token[] = [];
  let line = 1;
  let lineStart = 0;
  for (let index = 0; ; index = TOKEN.lastIndex) {
    const position = { file: source.name, line, column: index - lineStart + 1 };
    if (index === text.length) return [...tokens, { kind: "end", text: "", position }];
    TOKEN.lastIndex = index;
    const groups = TOKEN.exec(text)?.groups;
    if (!groups)
      throw new Refusal("ste-syntax", `unexpected ${text[index]}; quote a node's name that holds it`, position);
    const kind = Object.keys(PATTERNS).find((kind) => groups[kind] !== undefined) as Token["kind"] | "blank";
    if (kind !== "blank") tokens.push({ kind, text: groups[kind], position });
    if (kind === "newline") [line, lineStart] = [line + 1, index + 1];
  }
}

export class TokenStream {
  private readonly tokens: Token[];
  private index = 0;

  constructor(source: Source) {
    this.tokens = tokenize(source);
  }

  peek(): Token {
    return this.tokens[this.index];
  }

  take(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.index++;
    return token;
  }

  /** Takes the next token if it has this text. */
  accept(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  name(what: string): Token {
    if (this.peek().kind !== "name") throw this.unexpected(what);
    return this.take();
  }

  integer(what: string, most: number): number {
    const token = this.peek();
    if (!/^\d+$/.test(token.text)) throw this.unexpected(what);
    if (Number(token.text) > most) throw refuseToken(token, `${what} can be at most ${most}`);
    return Number(this.take().text);
  }

  /** One or more items between commas; a line may break after a comma. */
  commaList<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(",")) {
      this.skipNewlines();
      items.push(item());
    }
    return items;
  }

  skipNewlines(): void {
    while (this.accept("\n"));
  }

  unexpected(wanted: string): Refusal {
    const token = this.peek();
    const found =
      token.kind === "end"
        ? "the end of the file"
        : token.kind === "newline"
          ? "the end of the line"
          : `"${token.text}"`;
    return refuseToken(token, `expected ${wanted}, not ${found}`);
  }
}
