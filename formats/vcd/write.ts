// Value change dumps (IEEE 1364, section 18), written as a run goes.
import { MAX_NESTING } from "../../lib/netlist/hierarchy.ts";
import { escapeName } from "../escape.ts";

const VALUE_LETTERS = "01x";
const FIRST_CODE = 33;
const CODE_COUNT = 94;
/** Blanks end a word, "$" begins a keyword, and some readers look for "$end" even within a word. */
const FORBIDDEN = /[%\s\p{Cc}]|^\$|\$(?=end)/gu;

export interface VcdSignal {
  /** Each "/" in it opens a scope. */
  readonly name: string;
  /** What `sample` asks the value of for each bit, most significant first; usually nodes. */
  readonly nodes: readonly number[];
  /** The index of a bus's last bit; by default, 0. */
  readonly lowestBit?: number;
}

export interface VcdOptions {
  /** The outermost scope. */
  readonly top?: string;
  readonly timescale?: string;
}

interface Scope {
  readonly variables: string[];
  readonly scopes: Map<string, Scope>;
}

function identifierCode(index: number): string {
  const last = String.fromCharCode(FIRST_CODE + (index % CODE_COUNT));
  // A code that begins with "$" or "#" could be taken for a keyword or a time.
  return index < CODE_COUNT ? `_${last}` : identifierCode(Math.floor(index / CODE_COUNT) - 1) + last;
}

function* scopeLines(name: string, { variables, scopes }: Scope): Generator<string> {
  yield `$scope module ${escapeName(name, FORBIDDEN)} $end\n`;
  yield* variables;
  for (const [innerName, inner] of scopes) yield* scopeLines(innerName, inner);
  yield "$upscope $end\n";
}

function declare(top: Scope, { name, nodes, lowestBit = 0 }: VcdSignal, code: string): void {
  const parts = name.split("/");
  const path = parts.includes("") || parts.length > MAX_NESTING ? [name] : parts;
  const leaf = escapeName(path.pop() as string, FORBIDDEN);
  let scope = top;
  for (const part of path) {
    if (!scope.scopes.has(part)) scope.scopes.set(part, { variables: [], scopes: new Map() });
    scope = scope.scopes.get(part) as Scope;
  }
  const range = nodes.length > 1 && !leaf.endsWith("]") ? ` [${lowestBit + nodes.length - 1}:${lowestBit}]` : "";
  scope.variables.push(`$var wire ${nodes.length} ${code} ${leaf}${range} $end\n`);
}

/** Writes the header at once, and then what has changed at each `sample`. */
export class VcdWriter {
  private readonly codes: readonly string[];
  /** The bits of all signals, end to end, as last written. */
  private readonly written: Int8Array;
  private time = -1;

  constructor(
    private readonly signals: readonly VcdSignal[],
    private readonly write: (text: string) => void,
    { top, timescale = "1ns" }: VcdOptions = {},
  ) {
    this.codes = signals.map((_, index) => identifierCode(index));
    this.written = new Int8Array(signals.reduce((bits, { nodes }) => bits + nodes.length, 0)).fill(-1);
    const root: Scope = { variables: [], scopes: new Map() };
    signals.forEach((signal, index) => declare(root, signal, this.codes[index]));
    write(`$version moskit $end\n$timescale ${timescale} $end\n`);
    for (const line of scopeLines(top || "top", root)) write(line);
    write("$enddefinitions $end\n");
  }

  /** Records the values (0, 1, or 2 for X) that hold from `time` on. Times are whole numbers that never decrease. */
  sample(time: number, valueOf: (node: number) => number): void {
    const { signals, written } = this;
    let changes = "";
    for (let index = 0, bit = 0; index < signals.length; index++) {
      const { nodes } = signals[index];
      let changed = false;
      for (let at = 0; at < nodes.length; at++, bit++) {
        const value = valueOf(nodes[at]);
        if (value !== written[bit]) changed = true;
        written[bit] = value;
      }
      if (!changed) continue;
      let letters = "";
      for (let at = bit - nodes.length; at < bit; at++) letters += VALUE_LETTERS[written[at]];
      changes += nodes.length === 1 ? `${letters}${this.codes[index]}\n` : `b${letters} ${this.codes[index]}\n`;
    }
    if (changes === "") return;
    const first = this.time < 0;
    this.advance(time);
    this.write(first ? `$dumpvars\n${changes}$end\n` : changes);
  }

  /** Marks a time without a change. Call it last, so that viewers give the final values some width. */
  advance(time: number): void {
    if (time <= this.time) return;
    this.time = time;
    this.write(`#${time}\n`);
  }
}
