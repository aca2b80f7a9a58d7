// Compiler directives: `include, `ifdef and its kin, and macros without arguments. The others have no bearing on us.
import { type FilePosition, Refusal } from "../../lib/diagnostics/finding.ts";
import { MAX_NESTING } from "../../lib/netlist/hierarchy.ts";
import { Includes } from "../includes.ts";
import { MAX_REPEATED_BYTES, mebibytes } from "../limits.ts";
import { type Host, positionAt, type Source, wordTextOf } from "../source.ts";

/** Text without directives, and where each part of it came from. */
export interface Preprocessed {
  readonly text: string;
  positionAt(index: number): FilePosition;
}

/** A directive, or something in which a backquote is none. */
const DIRECTIVE = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"[^"\\\n]*(?:\\.[^"\\\n]*){0,1000}"?|\\\S+|`(\w+)/g;
const WITH_A_LINE = /^(?:timescale|default_nettype|unconnected_drive|line|pragma|begin_keywords|default_\w+)$/;
/** The standard's, and those of Verilog-XL that cell libraries still have. */
const WITH_NOTHING =
  /^(?:(?:end)?celldefine|resetall|nounconnected_drive|end_keywords|delay_mode_\w+|(?:no)?(?:suppress_faults|accelerate)|(?:en|dis)able_portfaults)$/;
const MAX_DIRECTIVES = 1_000_000;

class Preprocessor {
  readonly pieces: { text: string; source: Source; index: number }[] = [];
  private directiveCount = 0;
  /** Of the bodies of the macros used so far. */
  private macroText = 0;
  /** A macro that takes arguments has no body here. */
  private readonly macros = new Map<string, string | undefined>();
  /** For each open `ifdef: whether its text counts, and whether one of its branches has. */
  private readonly conditions: { active: boolean; done: boolean }[] = [];

  constructor(private readonly includes: Includes) {}

  private get active(): boolean {
    return this.conditions.at(-1)?.active ?? true;
  }

  read(source: Source, depth = 0): void {
    this.includes.within(source, () => this.expand(wordTextOf(source), source, depth), String(this.macros.size));
  }

  /** `use` is where the macro stands whose body `text` is. */
  private expand(text: string, source: Source, depth: number, use?: number): void {
    const directives = new RegExp(DIRECTIVE);
    const open = this.conditions.length;
    let from = 0;
    const refusal = (message: string, index: number, rule = "verilog-syntax"): Refusal =>
      new Refusal(rule, message, positionAt(source, use ?? index));
    const copyUpTo = (end: number): void => {
      this.pieces.push({ text: this.active ? text.slice(from, end) : "", source, index: use ?? from });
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
      if (++this.directiveCount > MAX_DIRECTIVES || this.macroText > MAX_REPEATED_BYTES) {
        const limits = `${MAX_DIRECTIVES} directives or ${mebibytes(MAX_REPEATED_BYTES)} of text`;
        throw refusal(`the macros expand to more than ${limits}`, index, "too-large");
      }
      if (depth > MAX_NESTING) throw refusal(`\`${name} uses itself, or nests more than ${MAX_NESTING} deep`, index);
      if (/^(?:ifn?def|elsif|else|endif)$/.test(name)) {
        const previous = name.startsWith("if") ? { done: !this.active } : this.conditions.pop();
        if (!previous) throw refusal(`this \`${name} has no \`ifdef`, index);
        const holds = /^e(?:lse|ndif)/.test(name) || this.macros.has(take(/\s*(\w+)/y)) !== (name === "ifndef");
        if (name !== "endif") this.conditions.push({ active: holds && !previous.done, done: holds || previous.done });
      } else if (name === "define") {
        const [macro, body] = [take(/\s*(\w+)/y), take(/([^]*?)(?=(?<!\\)\n|$)/y)];
        const plain = body.replaceAll("\\\n", "\n").replace(/\/\/.*/g, "");
        if (this.active) this.macros.set(macro, body[0] === "(" ? undefined : plain.trim());
      } else if (this.active && !WITH_NOTHING.test(name)) {
        const body = this.macros.get(name);
        if (name === "undef") this.macros.delete(take(/\s*(\w+)/y));
        else if (name === "undefineall") this.macros.clear();
        else if (WITH_A_LINE.test(name)) take(/(.*)/y);
        else if (name === "include") {
          const path = take(/\s*"([^"\n]*)"/y);
          // A file may include itself under an `ifdef that the macros since defined have turned off.
          const state = String(this.macros.size);
          const file = this.includes.require([path], (message, rule) => refusal(message, index, rule), state);
          this.read(file, depth + 1);
        } else if (body !== undefined) {
          this.macroText += body.length;
          this.expand(body, source, depth + 1, use ?? index);
        } else if (this.macros.has(name))
          throw refusal(`\`${name} takes arguments; expand it first, as with iverilog -E`, index);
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
  const preprocessor = new Preprocessor(new Includes(host));
  preprocessor.read(source);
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
