import { selectRows } from "../collections/select-rows.ts";
import { NetlistBuilder } from "./builder.ts";
import { NameTable } from "./names.ts";
import { type Netlist, NONE } from "./netlist.ts";

/** The network as it stands, and for each of its nodes and transistors the editor's number. */
export interface Snapshot {
  readonly netlist: Netlist;
  readonly nodes: readonly number[];
  readonly transistors: readonly number[];
}

function copyColumns<Table extends object>(from: Table, to: Table): void {
  for (const [name, column] of Object.entries(from))
    if (ArrayBuffer.isView(column)) (to[name as keyof Table] as Float64Array).set(column as Float64Array);
}

/**
 * A netlist under a run of small edits, none of which copies it. Nodes and transistors keep their numbers when others
 * are deleted. Change their columns, and add transistors, through `parts`.
 */
export class NetlistEditor {
  readonly parts = new NetlistBuilder();
  readonly deletedNodes = new Set<number>();
  readonly deletedTransistors = new Set<number>();
  /** The names of added nodes. */
  private readonly added = new Map<string, number>();

  constructor(readonly original: Netlist = new NetlistBuilder().build({ assigned: true })) {
    const { parts } = this;
    for (let node = 0; node < original.nodes.count; node++) {
      parts.addNode(original.names.of(node));
      for (const alias of original.names.aliasesOf(node)) parts.addAlias(node, alias);
    }
    for (let transistor = 0; transistor < original.transistors.count; transistor++) parts.addTransistor(0, 0, 0, 0);
    copyColumns(original.nodes, parts.nodes);
    copyColumns(original.transistors, parts.transistors);
  }

  namesOf(node: number): string[] {
    return [this.parts.primaryNames[node], ...(this.parts.aliases.get(node) ?? [])];
  }

  *allNames(): Generator<string> {
    for (let node = 0; node < this.parts.nodeCount; node++) if (!this.deletedNodes.has(node)) yield* this.namesOf(node);
  }

  /** As `NameTable.find`. */
  find(name: string): number {
    const live = (node = NONE): number => (this.deletedNodes.has(node) ? NONE : node);
    const known = [live(this.added.get(name)), live(this.original.names.find(name))].find((node) => node !== NONE);
    if (known !== undefined) return known;
    const folded = name.toLowerCase();
    const alike = new Set(
      [...this.added].flatMap(([each, node]) => (each.toLowerCase() === folded ? [live(node)] : [])),
    );
    alike.delete(NONE);
    return alike.size === 1 ? [...alike][0] : NONE;
  }

  hasName(name: string): boolean {
    const node = this.added.get(name) ?? this.original.names.find(name);
    return node !== NONE && !this.deletedNodes.has(node) && this.namesOf(node).includes(name);
  }

  /** The caller keeps names unique. With none, the node is named after its number. */
  addNode(names: readonly string[]): number {
    let made = `${this.parts.nodeCount + 1}#`;
    while (this.hasName(made)) made += "#";
    const [primary = made, ...aliases] = names;
    const node = this.parts.addNode(primary);
    for (const alias of aliases) this.parts.addAlias(node, alias);
    for (const name of [primary, ...aliases]) this.added.set(name, node);
    return node;
  }

  /** The transistors that have `node` at any of these terminals. */
  transistorsOn(node: number, terminals: readonly ("gate" | "source" | "drain")[]): number[] {
    const found = new Set<number>();
    for (const terminal of terminals) {
      const column = this.parts.transistors[terminal].subarray(0, this.parts.transistorCount);
      for (let at = column.indexOf(node); at >= 0; at = column.indexOf(node, at + 1))
        if (!this.deletedTransistors.has(at)) found.add(at);
    }
    return [...found].sort((a, b) => a - b);
  }

  /** A vector goes with any of its nodes, since its other bits would shift. */
  snapshot(): Snapshot {
    const { parts, original } = this;
    const remaining = (count: number, deleted: Set<number>): number[] =>
      Array.from({ length: count }, (_, index) => index).filter((index) => !deleted.has(index));
    const nodes = remaining(parts.nodeCount, this.deletedNodes);
    const transistors = remaining(parts.transistorCount, this.deletedTransistors);
    const numberOf = new Int32Array(parts.nodeCount).fill(NONE);
    nodes.forEach((node, at) => (numberOf[node] = at));
    const renumber = (node: number): number => (node === NONE ? NONE : numberOf[node]);

    const columns = selectRows(parts.transistors, transistors);
    for (const column of [columns.gate, columns.source, columns.drain, columns.bulk]) column.set(column.map(renumber));
    const aliases = [...parts.aliases].filter(([node]) => !this.deletedNodes.has(node));
    const netlist: Netlist = {
      ...original,
      nodes: selectRows(parts.nodes, nodes),
      transistors: columns,
      names: new NameTable(
        nodes.map((node) => parts.primaryNames[node]),
        new Map(aliases.map(([node, names]) => [renumber(node), names])),
      ),
      vectors: original.vectors
        .map((vector) => ({ ...vector, nodes: vector.nodes.map(renumber) }))
        .filter((vector) => !vector.nodes.includes(NONE)),
      blocks: original.blocks.map((block) => ({
        ...block,
        inputs: block.inputs.map(renumber),
        outputs: block.outputs.map(renumber),
      })),
      vdd: renumber(original.vdd),
      gnd: renumber(original.gnd),
    };
    return { netlist, nodes, transistors };
  }
}
