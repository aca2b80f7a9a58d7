import { type FilePosition, Refusal } from "../../lib/diagnostics/finding.ts";
import { type Source, textOf } from "../source.ts";

export interface Token {
  readonly kind: "name" | "string" | "template" | "number" | "symbol" | "newline" | "end";
  readonly text: string;
  readonly position: FilePosition;
}

const PATTERNS = {
  blank: /[^\S\n]+|#[^\n]*|\\[^\S\n]*\n/,
  newline: /\n/,
  name: /[\p{L}_][\p{L}\d_$]*/u,
  string: /"(?:[^"\\\n]|\\.)*"/,
  template: /`[^`\n]*`/,
  number: /\d*'[a-zA-Z]\w+|\d[\d_]*/,
  symbol: /\.\.|\*\*|<<|>>|[<>=!]=|&&|\|\||~\^|\^~|[-+*/%<>=&|^~!?:,()[\]{}]/,
};
const TOKEN = new RegExp(
  Object.entries(PATTERNS)
    .map(([kind, { source }]) => `(?<${kind}>${source})`)
    .join("|"),
  "uy",
);

const KINDS = Object.keys(PATTERNS);
const CLOSERS = new Map(["()", "[]", "{}"].map(([open, close]) => [open, close]));
const MAX_TOKENS = 5_000_000;
const MAX_DEPTH = 200;

export function refuseToken(token: Token, message: string): Refusal {
  return new Refusal("ste-syntax", message, token.position);
}

/** The tokens of `text`, which begins at `start`. A line goes on inside ( ) and [ ], and after a backslash. */
export function tokenize(text: string, start: Required<Omit<FilePosition, "offset">>): Token[] {
  const tokens: Token[] = [];
  let { line } = start;
  let lineStart = 1 - start.column;
  let depth = 0;
  for (let index = 0; ; index = TOKEN.lastIndex) {
    const position = { file: start.file, line, column: index - lineStart + 1 };
    if (index === text.length) return [...tokens, { kind: "end", text: "", position }];
    if (tokens.length === MAX_TOKENS) throw new Refusal("ste-limit", `a file can have ${MAX_TOKENS} tokens`, position);
    TOKEN.lastIndex = index;
    const groups = TOKEN.exec(text)?.groups;
    if (!groups) throw new Refusal("ste-syntax", strayMessage(text[index]), position);
    const kind = KINDS.find((kind) => groups[kind] !== undefined) as Token["kind"] | "blank";
    const matched = groups[kind];
    if (kind === "symbol") depth += Number("([".includes(matched)) - Number(")]".includes(matched));
    if (kind !== "blank" && (kind !== "newline" || depth <= 0)) tokens.push({ kind, text: matched, position });
    if (matched.endsWith("\n")) [line, lineStart] = [line + 1, TOKEN.lastIndex];
  }
}

function strayMessage(character: string): string {
  if ('"`'.includes(character)) return `this ${character} is not closed on its line`;
  return `unexpected ${character}; quote a node's name that holds it`;
}

/** The text of a string token. */
export function unquoted({ text }: Token): string {
  return text.slice(1, -1).replace(/\\(["\\])/g, "$1");
}

/** What all the streams of one specification have used, since loops and definitions read tokens again. */
interface Budget {
  taken: number;
  depth: number;
}

export class TokenStream {
  private readonly tokens: readonly Token[];

  constructor(
    input: Source | readonly Token[],
    private index = 0,
    private readonly budget: Budget = { taken: 0, depth: 0 },
  ) {
    this.tokens = "bytes" in input ? tokenize(textOf(input), { file: input.name, line: 1, column: 1 }) : input;
  }

  /** Another stream at the same place. */
  fork(): TokenStream {
    return new TokenStream(this.tokens, this.index, this.budget);
  }

  /** A stream of other input, which counts toward the same limits. */
  over(input: Source | readonly Token[]): TokenStream {
    return new TokenStream(input, 0, this.budget);
  }

  /** Runs `read` one level deeper. */
  nested<Result>(read: () => Result): Result {
    if (++this.budget.depth > MAX_DEPTH)
      throw new Refusal("ste-limit", `this nests or recurs more than ${MAX_DEPTH} deep`, this.peek().position);
    const result = read();
    this.budget.depth--;
    return result;
  }

  /** Counts work that is done without reading tokens. */
  spend(amount: number): void {
    if ((this.budget.taken += amount) > MAX_TOKENS)
      throw new Refusal("ste-limit", `the specification expands to over ${MAX_TOKENS} tokens`, this.peek().position);
  }

  /** Passes over tokens, and over whole brackets, up to one of `stops`. Returns a stream at the first of them. */
  skipTo(...stops: string[]): TokenStream {
    const start = this.fork();
    const open: Token[] = [];
    for (let token = this.peek(); open.length > 0 || !stops.includes(token.text); token = this.peek()) {
      const innermost = open.at(-1);
      if (token.kind === "end" && innermost) throw refuseToken(innermost, `this "${innermost.text}" is not closed`);
      if (CLOSERS.has(token.text)) open.push(token);
      else if (innermost && token.text === CLOSERS.get(innermost.text)) open.pop();
      else if (token.kind === "end" || [...CLOSERS.values()].includes(token.text))
        throw this.unexpected(`"${innermost ? CLOSERS.get(innermost.text) : stops.at(-1)}"`);
      this.take();
    }
    return start;
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  take(): Token {
    const token = this.peek();
    this.spend(1);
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

  unexpected(wanted: string, advice = ""): Refusal {
    const token = this.peek();
    const found =
      token.kind === "end"
        ? "the end of the file"
        : token.kind === "newline"
          ? "the end of the line"
          : `"${token.text}"`;
    return refuseToken(token, `expected ${wanted}, not ${found}${advice}`);
  }
}
