// Compiler directives: `include, `ifdef and its kin, and macros without arguments. The others have no bearing on us.
import { type FilePosition, Refusal } from "../../lib/diagnostics/finding.ts";
import { MAX_NESTING } from "../../lib/netlist/hierarchy.ts";
import { type Host, MAX_INCLUDES, positionAt, type Source, wordTextOf } from "../source.ts";

/** Text without directives, and where each part of it came from. */
export interface Preprocessed {
  readonly text: string;
  positionAt(index: number): FilePosition;
}

/** A directive, or something in which a backquote is none. */
const DIRECTIVE = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"|\\\S+|`(\w+)/g;
const WITH_A_LINE = /^(?:timescale|default_nettype|unconnected_drive|line|pragma|begin_keywords|default_\w+)$/;
const WITH_NOTHING = /^(?:celldefine|endcelldefine|resetall|nounconnected_drive|end_keywords|delay_mode_\w+)$/;
const MAX_PIECES = 2_000_000;
const MAX_LENGTH = 500 * 2 ** 20;

class Preprocessor {
  readonly pieces: { text: string; source: Source; index: number }[] = [];
  private length = 0;
  private includes = 0;
  private readonly macros = new Map<string, string>();
  /** For each open `ifdef: whether its text counts, and whether one of its branches has. */
  private readonly conditions: { active: boolean; done: boolean }[] = [];

  constructor(private readonly host: Host) {}

  private get active(): boolean {
    return this.conditions.at(-1)?.active ?? true;
  }

  /** `use` is where the macro stands whose body `text` is. */
  expand(text: string, source: Source, depth: number, use?: number): void {
    const directives = new RegExp(DIRECTIVE);
    const open = this.conditions.length;
    let from = 0;
    const refusal = (message: string, index: number): Refusal =>
      new Refusal("verilog-syntax", message, positionAt(source, use ?? index));
    const copyUpTo = (end: number): void => {
      const piece = this.active ? text.slice(from, end) : "";
      this.pieces.push({ text: piece, source, index: use ?? from });
      if ((this.length += end - from) > MAX_LENGTH || this.pieces.length > MAX_PIECES) {
        throw refusal("macros and includes expand to too much text", end);
      }
    };
    const take = (pattern: RegExp): string => {
      pattern.lastIndex = directives.lastIndex;
      const [whole, wanted] = pattern.exec(text) ?? ["", ""];
      directives.lastIndex += whole.length;
      return wanted;
    };

    for (let match; (match = directives.exec(text));) {
      const { 1: name, index } = match;
      if (name === undefined) continue;
      copyUpTo(index);
      if (depth > MAX_NESTING) throw refusal(`\`${name} uses itself, or nests more than ${MAX_NESTING} deep`, index);
      if (/^(?:ifn?def|elsif|else|endif)$/.test(name)) {
        const previous = name.startsWith("if") ? { done: !this.active } : this.conditions.pop();
        if (!previous) throw refusal(`this \`${name} has no \`ifdef`, index);
        const holds = /^e(?:lse|ndif)/.test(name) || this.macros.has(take(/\s*(\w+)/y)) !== (name === "ifndef");
        if (name !== "endif") this.conditions.push({ active: holds && !previous.done, done: holds || previous.done });
      } else if (name === "define") {
        const [macro, body] = [take(/\s*(\w+)/y), take(/((?:\\\n|.)*)/y)];
        if (this.active)
          this.macros.set(
            macro,
            body
              .replace(/\/\/.*/g, "")
              .replaceAll("\\\n", " ")
              .trim(),
          );
      } else if (this.active && !WITH_NOTHING.test(name)) {
        const body = this.macros.get(name);
        if (name === "undef") this.macros.delete(take(/\s*(\w+)/y));
        else if (WITH_A_LINE.test(name)) take(/(.*)/y);
        else if (name === "include") {
          const path = take(/\s*"([^"\n]*)"/y);
          const file = this.host.open(path, source);
          if (!file) throw refusal(`cannot find the included file ${path}`, index);
          if (++this.includes > MAX_INCLUDES) throw refusal(`there are more than ${MAX_INCLUDES} includes`, index);
          this.expand(wordTextOf(file), file, depth + 1);
        } else if (body !== undefined) this.expand(body, source, depth + 1, use ?? index);
        else throw refusal(`the macro \`${name} is not defined`, index);
      }
      from = directives.lastIndex;
    }
    copyUpTo(text.length);
    if (this.conditions.length > open) throw refusal("an `ifdef has no `endif; the file may be cut short", text.length);
  }
}

export function preprocess(source: Source, host: Host): Preprocessed {
  const text = wordTextOf(source);
  if (!text.includes("`")) return { text, positionAt: (index) => positionAt(source, index) };
  const preprocessor = new Preprocessor(host);
  preprocessor.expand(text, source, 0);
  const { pieces } = preprocessor;
  return {
    text: pieces.map((piece) => piece.text).join(""),
    positionAt(index) {
      let at = 0;
      while (at < pieces.length - 1 && index >= pieces[at].text.length) index -= pieces[at++].text.length;
      return positionAt(pieces[at].source, pieces[at].index + index);
    },
  };
}
