import { MAX_EXPANSION, MAX_NESTING } from "../../lib/netlist/hierarchy.ts";

/** Reading an instance means reading its cell's text again, so every few characters of that count as a statement. */
export const CHARACTERS_PER_STATEMENT = 64;

export interface CellDefinition {
  readonly name: string;
  readonly parameters: readonly string[];
  /** Where its body begins in the text. */
  readonly body: number;
  /** The statements in its body, and how many more its length and its lists of names count for. */
  readonly statements: number;
  readonly surcharge: number;
  /** The lower-case name of each cell that it instantiates. */
  readonly callees: readonly string[];
}

/** The cells of one file, by lower-case name. */
export class CellTable extends Map<string, CellDefinition> {
  private readonly expansions = new Map<CellDefinition, number>();

  /** How many statements an instance runs, known before it runs any. Reading it reports recursion and unknown cells. */
  expansionOf(cell: CellDefinition | undefined, depth = 0): number {
    if (!cell || depth > MAX_NESTING) return 0;
    let total = this.expansions.get(cell);
    if (total === undefined) {
      this.expansions.set(cell, 0);
      total = cell.callees.reduce(
        (sum, name) => sum + this.expansionOf(this.get(name), depth + 1),
        cell.statements + cell.surcharge,
      );
      this.expansions.set(cell, (total = Math.min(total, MAX_EXPANSION + 1)));
    }
    return total;
  }
}
