// Liberty's syntax: groups that hold attributes and other groups.
import { type FilePosition, Refusal } from "../../lib/diagnostics/finding.ts";
import { MAX_NESTING } from "../../lib/netlist/hierarchy.ts";
import { type Source, textOf } from "../source.ts";

export interface Attribute {
  readonly text: string;
  readonly position: FilePosition;
}

export interface Group {
  readonly type: string;
  readonly names: readonly string[];
  readonly position: FilePosition;
  readonly attributes: Map<string, Attribute>;
  readonly groups: Group[];
}

/** Blanks, comments and continued lines, one at a time. */
const SKIPPED = /\s+|\\[^\S\n]*\n|\/\*[^]*?\*\/|\/\/[^\n]*/y;
const WORD = /(?:\[\d{1,9}:\d{1,9}\]|[^\s(){}:;,"\\/]|\/(?![*/])){1,100000}/y;
const PUNCTUATION = "(){}:;,";
/** The bulk of a library, which says nothing of logic. */
const DROPPED_GROUPS = new Set(["timing", "internal_power", "leakage_power", "test_cell"]);

export function refuseLiberty(message: string, position: FilePosition): Refusal {
  return new Refusal("liberty-syntax", message, position);
}

class GroupReader {
  private readonly text: string;
  private index = 0;
  private line = 1;
  private lineStart = 0;
  private nextBreak: number;
  /** The token ahead: a mark of punctuation, "word" (a string too), or "" at the end. */
  private kind = "";
  private value = "";
  private position: FilePosition;
  private startsLine = false;

  constructor(private readonly source: Source) {
    this.text = textOf(source);
    this.nextBreak = this.text.indexOf("\n");
    this.position = { file: source.name };
    this.advance();
  }

  read(): Group {
    const root = { type: "", names: [], position: this.position, attributes: new Map(), groups: [] };
    while (this.kind !== "") this.statement(root, 0);
    return root;
  }

  private statement(parent: Group, depth: number): void {
    if (this.accept(";")) return;
    const { position } = this;
    const type = this.word("an attribute or a group");
    if (this.accept(":")) parent.attributes.set(type, this.attributeValue());
    else if (this.accept("(")) {
      const names: string[] = [];
      while (!this.accept(")")) if (!this.accept(",") && !this.accept(":")) names.push(this.word('a value or ")"'));
      if (type === "include_file")
        throw refuseLiberty("include_file is not read; put the file's text in its place", position);
      if (!this.accept("{")) return;
      if (depth === MAX_NESTING) throw refuseLiberty(`groups nest more than ${MAX_NESTING} deep`, position);
      const group = { type, names, position, attributes: new Map(), groups: [] };
      while (!this.accept("}")) {
        if (this.kind === "") throw refuseLiberty(`this ${type} is not closed; the file may be cut short`, position);
        this.statement(group, depth + 1);
      }
      if (!DROPPED_GROUPS.has(type)) parent.groups.push(group);
    } else throw this.unexpected(`":" or "(" after ${type}`);
  }

  /** Up to a semicolon, or the end of the line, since libraries do leave it out. */
  private attributeValue(): Attribute {
    const { position } = this;
    const parts: string[] = [];
    while (["word", "(", ")"].includes(this.kind) && (parts.length === 0 || !this.startsLine)) {
      parts.push(this.value);
      this.advance();
    }
    if (parts.length === 0) throw this.unexpected("a value");
    return { text: parts.join(" "), position };
  }

  private word(wanted: string): string {
    const { value } = this;
    if (!this.accept("word")) throw this.unexpected(wanted);
    return value;
  }

  private accept(kind: string): boolean {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  private unexpected(wanted: string): Refusal {
    const found = this.kind === "" ? "the end of the file" : `"${this.value.slice(0, 40)}"`;
    return refuseLiberty(`expected ${wanted}, not ${found}`, this.position);
  }

  private advance(): void {
    const { text } = this;
    this.startsLine = false;
    for (let skipped; (skipped = this.match(SKIPPED));)
      this.startsLine ||= skipped[0] !== "\\" && skipped.includes("\n");
    for (; this.nextBreak >= 0 && this.nextBreak < this.index; this.line++) {
      this.lineStart = this.nextBreak + 1;
      this.nextBreak = text.indexOf("\n", this.lineStart);
    }
    this.position = { file: this.source.name, line: this.line, column: this.index - this.lineStart + 1 };
    const first = text.charAt(this.index);
    if (PUNCTUATION.includes(first)) {
      this.kind = this.value = first;
      this.index += first.length;
      return;
    }
    const value = first === '"' ? this.quoted() : this.match(WORD);
    if (value === undefined)
      throw refuseLiberty(first === "/" ? "this comment is not closed" : `unexpected ${first}`, this.position);
    [this.kind, this.value] = ["word", value];
  }

  private quoted(): string {
    let end = this.index;
    do end = this.text.indexOf('"', end + 1);
    while (end > 0 && this.text[end - 1] === "\\");
    if (end < 0) throw refuseLiberty("this string is not closed", this.position);
    const content = this.text.slice(this.index + 1, end);
    this.index = end + 1;
    return content.replace(/\\[^\S\n]*\n/g, " ");
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.index;
    const found = pattern.exec(this.text)?.[0];
    this.index += found?.length ?? 0;
    return found;
  }
}

/** A nameless group that holds the file's own. */
export function readGroups(source: Source): Group {
  return new GroupReader(source).read();
}
