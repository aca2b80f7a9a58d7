import { StringTable } from "../collections/string-table.ts";
import { NONE } from "./netlist.ts";

/** Marks a case-blind spelling that fits several nodes. */
const AMBIGUOUS = -2;
/** Searching all the names this often costs less than indexing them. */
const SEARCHES_BEFORE_INDEX = 8;

/** The names of a netlist's nodes. Every node has one, and no name belongs to two nodes. */
export class NameTable {
  private exact?: StringTable;
  private searches = 0;
  private caseBlind?: Map<string, number>;

  constructor(
    private readonly primary: readonly string[],
    private readonly aliases: ReadonlyMap<number, readonly string[]>,
  ) {}

  of(node: number): string {
    return this.primary[node];
  }

  aliasesOf(node: number): readonly string[] {
    return this.aliases.get(node) ?? [];
  }

  /** The primary name, then the aliases. */
  allOf(node: number): string[] {
    return [this.primary[node], ...this.aliasesOf(node)];
  }

  /** The node with this spelling, else the only one that differs from it in case alone, else NONE. */
  find(name: string): number {
    const node = this.findExactly(name);
    if (node !== NONE) return node;
    this.caseBlind ??= this.caseBlindIndex();
    return Math.max(this.caseBlind.get(name.toLowerCase()) ?? NONE, NONE);
  }

  forEach(visit: (name: string, node: number) => void): void {
    this.primary.forEach(visit);
    for (const [node, names] of this.aliases) for (const name of names) visit(name, node);
  }

  *[Symbol.iterator](): Generator<string> {
    yield* this.primary;
    for (const names of this.aliases.values()) yield* names;
  }

  /** A table in which the given nodes have these names, primary first, instead of their own. */
  renamed(changes: ReadonlyMap<number, readonly string[]>): NameTable {
    const primary = this.primary.slice();
    const aliases = new Map(this.aliases);
    for (const [node, names] of changes) {
      primary[node] = names[0];
      aliases.set(node, names.slice(1));
    }
    return new NameTable(primary, aliases);
  }

  private findExactly(name: string): number {
    if (!this.exact && ++this.searches <= SEARCHES_BEFORE_INDEX) {
      const node = this.primary.indexOf(name);
      if (node !== NONE) return node;
    }
    if (!this.exact) {
      const exact = (this.exact = new StringTable());
      this.forEach((spelling, node) => exact.set(spelling, node));
    }
    return this.exact.get(name);
  }

  private caseBlindIndex(): Map<string, number> {
    const index = new Map<string, number>();
    this.forEach((name, node) => {
      const key = name.toLowerCase();
      index.set(key, (index.get(key) ?? node) === node ? node : AMBIGUOUS);
    });
    return index;
  }
}

/** Extractors end the names that they make up for unlabelled nets with "#". */
export function isGeneratedName(name: string): boolean {
  return name.endsWith("#");
}

/** Whether a name in a format without ports stands for one: as in a layout, each top-level label does. */
export function isTopLevelLabel(name: string): boolean {
  return !name.includes("/") && !isGeneratedName(name);
}

/** Makes the names distinct: the second "a" becomes "a#2#". */
export function renameRepeats(names: string[]): void {
  const taken = new Set(names);
  if (taken.size === names.length) return;
  const uses = new Map<string, number>();
  names.forEach((name, index) => {
    let use = (uses.get(name) ?? 0) + 1;
    if (use > 1) {
      while (taken.has(`${name}#${use}#`)) use++;
      taken.add((names[index] = `${name}#${use}#`));
    }
    uses.set(name, use);
  });
}
