// What names mean in a script: nodes, vectors, constants and prefixes (manual, 5.5).
import type { Refusal } from "../../../lib/diagnostics/finding.ts";
import { didYouMean } from "../../../lib/diagnostics/wording.ts";
import { type Netlist, type NodeVector, NONE } from "../../../lib/netlist/netlist.ts";
import { refuseWord, type Word } from "../lines.ts";
import { BINARY, type Radix } from "./radix.ts";

/** A node or a vector, under the name by which the script called it. */
export interface Signal extends NodeVector {
  readonly radix: Radix;
}

export interface Constant {
  readonly name: string;
  readonly values: readonly number[];
  readonly radix: Radix;
}

const RANGE = /^(.*?)(\d+):(\d+)([\]>]?)$/;
const PHYSICAL_NAME = /^#(\d+)$/;

/** Named things, found by their exact spelling or else in any case. */
class CaseBlindTable<Entry extends { readonly name: string }> {
  readonly exact = new Map<string, Entry>();
  private readonly folded = new Map<string, Entry>();

  /** It replaces an entry whose name differs only in case, unless `keepTwin`. */
  add(entry: Entry, keepTwin = false): void {
    const key = entry.name.toLowerCase();
    const twin = this.folded.get(key);
    if (twin && !keepTwin) this.exact.delete(twin.name);
    this.exact.set(entry.name, entry);
    this.folded.set(key, entry);
  }

  find(name: string): Entry | undefined {
    return this.exact.get(name) ?? this.folded.get(name.toLowerCase());
  }
}

export class Prefixes {
  working = "";
  /** By lower-case name. */
  readonly macros = new Map<string, string>();

  expand(name: string): string {
    if (name.startsWith("/")) return name.slice(1);
    const slash = this.macros.size > 0 ? name.indexOf("/") : -1;
    const macro = slash > 0 ? this.macros.get(name.slice(0, slash).toLowerCase()) : undefined;
    const expanded = macro === undefined ? name : macro + name.slice(slash);
    if (expanded.startsWith("/")) return expanded.slice(1);
    return this.working === "" ? expanded : `${this.working}/${expanded}`;
  }
}

export class Symbols {
  readonly prefixes = new Prefixes();
  private readonly vectorTable = new CaseBlindTable<Signal>();
  private readonly constantTable = new CaseBlindTable<Constant>();

  constructor(private readonly netlist: Netlist) {
    for (const vector of netlist.vectors) this.vectorTable.add({ ...vector, radix: BINARY }, true);
  }

  get vectors(): Signal[] {
    return [...this.vectorTable.exact.values()];
  }

  *names(): Generator<string> {
    yield* this.vectorTable.exact.keys();
    yield* this.constantTable.exact.keys();
    yield* this.netlist.names;
  }

  defineVector(word: Word, nodes: readonly number[], radix: Radix): Signal {
    const vector = { name: this.prefixes.expand(word.text), nodes, radix };
    if (this.isNodeName(vector.name)) throw refuseWord(word, `${vector.name} is a node, so it cannot name a vector`);
    this.vectorTable.add(vector);
    return vector;
  }

  defineConstant(word: Word, values: readonly number[], radix: Radix): void {
    const name = this.prefixes.expand(word.text);
    if (this.isNodeName(name) || this.vectorTable.exact.has(name)) {
      throw refuseWord(word, `${name} is a node or vector, so it cannot name a constant`);
    }
    this.constantTable.add({ name, values, radix });
  }

  findConstant(name: string): Constant | undefined {
    return this.constantTable.exact.size === 0 ? undefined : this.constantTable.find(this.prefixes.expand(name));
  }

  findSignal(name: string): Signal | undefined {
    const full = this.prefixes.expand(name);
    // Some tools begin their net names with "/".
    return this.lookUp(full, name) ?? (name.startsWith("/") ? this.lookUp(name, name) : undefined);
  }

  signal(word: Word): Signal {
    const signal = this.findSignal(word.text);
    if (!signal) throw this.unknown(word);
    return signal;
  }

  unknown(word: Word): Refusal {
    const name = this.prefixes.expand(word.text);
    return refuseWord(word, `there is no node or vector ${name}${didYouMean(name, this.names())}`);
  }

  private isNodeName(name: string): boolean {
    const node = this.netlist.names.find(name);
    return node !== NONE && this.netlist.names.allOf(node).includes(name);
  }

  private lookUp(full: string, name: string): Signal | undefined {
    const vector = this.vectorTable.find(full);
    if (vector && (vector.name === full || !this.isNodeName(full))) return { ...vector, name };
    const node = this.netlist.names.find(full);
    const nodes = node === NONE ? (this.range(full) ?? this.physical(full)) : [node];
    return nodes && { name, nodes, radix: BINARY };
  }

  /** "a[3:0]", "a<3:0>" or "a3:0". */
  private range(name: string): number[] | undefined {
    const [, stem, from, to, close] = RANGE.exec(name) ?? [];
    if (stem === undefined || stem === "") return undefined;
    const [first, last] = [Number(from), Number(to)];
    if (Math.abs(last - first) >= this.netlist.nodes.count) return undefined;
    const nodes: number[] = [];
    for (let offset = 0; offset <= Math.abs(last - first); offset++) {
      nodes.push(this.netlist.names.find(`${stem}${first + Math.sign(last - first) * offset}${close}`));
      if (nodes[offset] === NONE) return undefined;
    }
    return nodes;
  }

  private physical(name: string): number[] | undefined {
    const number = Number(PHYSICAL_NAME.exec(name)?.[1]);
    return number >= 1 && number <= this.netlist.nodes.count ? [number - 1] : undefined;
  }
}
