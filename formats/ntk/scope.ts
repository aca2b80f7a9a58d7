import { StringTable } from "../../lib/collections/string-table.ts";
import { NONE } from "../../lib/netlist/netlist.ts";

/** The names visible in one body: the main one, an instance of a cell, or an included file. */
export class Scope {
  readonly byName: StringTable;
  /** The physical name that follows the highest so far. The first is #1. */
  nextNumber = 1;
  /** In most files #1 to #N are nodes 0 to N - 1. This is that N; only other numbers are kept. */
  private inOrder = 0;
  private readonly numbered: number[] = [];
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

  /** The node with a physical name, or NONE. */
  nodeNumbered(number: number): number {
    return Number.isInteger(number) && number >= 1 && number <= this.inOrder
      ? number - 1
      : (this.numbered[number] ?? NONE);
  }

  setNumber(number: number, node: number): void {
    if (number === this.inOrder + 1 && node === this.inOrder) this.inOrder++;
    else this.numbered[number] = node;
    this.nextNumber = Math.max(this.nextNumber, number + 1);
  }

  /** The scope inside an instance or an included file, whose names get a prefix (manual, appendix I). */
  inner(kind: string, instance: string, cell = this.cell): Scope {
    const own = instance === "-" ? "" : `${kind}${instance === "." ? "" : `.${instance}`}/`;
    return new Scope(this.prefix + own, this.caseBlind, cell);
  }
}
