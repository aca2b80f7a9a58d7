import { NONE } from "../../lib/netlist/netlist.ts";

/** The names visible in one body: the main one, an instance of a cell, or an included file. Keys are lower case. */
export class Scope {
  readonly byName = new Map<string, number>();
  /** Physical name #1 is entry 0. */
  readonly physical: number[] = [];

  constructor(
    readonly prefix: string,
    /** The cell being instantiated, as a value of the netlist's `cell` column. */
    readonly cell = NONE,
    /** In an included file: the outer nodes that replace its declarations of these names. */
    readonly overrides = new Map<string, number>(),
  ) {}

  find(word: string): number | undefined {
    return word[0] === "#" ? this.physical[Number(word.slice(1)) - 1] : this.byName.get(word.toLowerCase());
  }

  /** The prefix of names inside an instance or an included file (manual, appendix I). */
  innerPrefix(kind: string, instance: string): string {
    if (instance === "-") return this.prefix;
    return `${this.prefix}${kind}${instance === "." ? "" : `.${instance}`}/`;
  }
}
