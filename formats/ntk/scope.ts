import { StringTable } from "../../lib/collections/string-table.ts";
import { NONE } from "../../lib/netlist/netlist.ts";

/** The names visible in one body: the main one, an instance of a cell, or an included file. */
export class Scope {
  readonly byName: StringTable;
  /** Physical name #1 is entry 1. */
  readonly physical: number[] = [NONE];
  /** In an included file: the outer nodes that replace its declarations of these lower-case names. */
  overrides?: Map<string, number>;

  constructor(
    readonly prefix: string,
    readonly caseBlind: boolean,
    /** The cell being instantiated, as a value of the netlist's `cell` column. */
    readonly cell = NONE,
  ) {
    this.byName = new StringTable({ caseBlind });
  }

  /** The scope inside an instance or an included file, whose names get a prefix (manual, appendix I). */
  inner(kind: string, instance: string, cell = this.cell): Scope {
    const own = instance === "-" ? "" : `${kind}${instance === "." ? "" : `.${instance}`}/`;
    return new Scope(this.prefix + own, this.caseBlind, cell);
  }
}
