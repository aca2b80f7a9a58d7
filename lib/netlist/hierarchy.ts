// Cells that hold instances of other cells, as SPICE and Verilog describe a circuit, and their flat netlist.
import { NetlistBuilder } from "./builder.ts";
import { withNodePairsJoined } from "./edit.ts";
import { renameRepeats } from "./names.ts";
import { type Netlist, NONE } from "./netlist.ts";

/** The most nodes, transistors and instances together that a file may expand to; a Map holds little more. */
export const MAX_EXPANSION = 16_000_000;
/** How deep instances and included files may nest. */
export const MAX_NESTING = 200;
/** Each distinct set of parameter values makes another cell of one definition. */
export const MAX_VARIANTS = 50_000;
/** The most characters in all the names of a flat netlist, and the most pins of all its instances. */
export const MAX_NAME_TEXT = 1_000_000_000;
export const MAX_PINS = 100_000_000;

interface Instance {
  readonly name: string;
  readonly cell: Cell;
  /** For each port of the cell, a node of the parent, or NONE. */
  readonly nodes: readonly number[];
}

/** The nodes and transistors of one cell, and what it instantiates. Node flags count only in the top cell. */
export class Cell extends NetlistBuilder {
  readonly ports: number[] = [];
  /** Nodes that are one net with every node of the same key, in any cell. */
  readonly globals = new Map<number, string>();
  /** Pairs of nodes that are one net. */
  readonly shorts: [number, number][] = [];
  readonly instances: Instance[] = [];
  /** What its reader counted here and in the instances, such as dropped devices. */
  readonly tally = new Map<string, number>();
  /** Levels of instances below. */
  depth = 0;
  private innerExpansion = 0;
  /** Of the flat netlist: the pins of instances, the names that an instance's own goes before, and their characters. */
  private pins = 0;
  private innerNames = 0;
  private nameText = 0;

  constructor(readonly name: string) {
    super();
  }

  /** The nodes, transistors and instances of the flat netlist, at most; known without flattening. */
  get expansion(): number {
    return this.nodeCount + this.transistorCount + this.shorts.length + this.innerExpansion;
  }

  /** The limit that the flat netlist would pass, if any, as the cause for a refusal. */
  get excess(): string | undefined {
    if (this.expansion > MAX_EXPANSION) return `the circuit expands to more than ${MAX_EXPANSION} nodes and devices`;
    if (this.pins > MAX_PINS) return `the circuit expands to more than ${MAX_PINS} pins of instances`;
    return this.nameText > MAX_NAME_TEXT ? `the names expand to more than ${MAX_NAME_TEXT} characters` : undefined;
  }

  override addNode(name: string, flags?: number): number {
    this.nameText += name.length;
    return super.addNode(name, flags);
  }

  override addAlias(node: number, name: string): void {
    this.innerExpansion++;
    this.innerNames++;
    this.nameText += name.length;
    super.addAlias(node, name);
  }

  count(what: string, times = 1): void {
    this.tally.set(what, (this.tally.get(what) ?? 0) + times);
  }

  /** `cell` must be complete. */
  addInstance(name: string, cell: Cell, nodes: readonly number[]): void {
    this.instances.push({ name, cell, nodes });
    // An open pin makes a node of its own.
    const connected = Math.min(nodes.filter((node) => node !== NONE).length, cell.nodeCount);
    const names = cell.nodeCount + cell.innerNames - connected;
    this.innerExpansion += 1 + cell.expansion - connected;
    this.pins += nodes.length + cell.pins;
    this.innerNames += names;
    this.nameText += cell.nameText + names * (name.length + 1);
    this.depth = Math.max(this.depth, cell.depth + 1);
    for (const [what, times] of cell.tally) this.count(what, times);
  }
}

class Flattener {
  readonly flat = new NetlistBuilder();
  readonly shorts: [number, number][] = [];
  private readonly globals = new Map<string, number>();
  private topNodes?: Map<string, number>;

  /** The top cell is placed first, so its nodes keep their numbers. */
  constructor(private readonly top: Cell) {}

  place(cell: Cell, prefix: string, outer: readonly number[]): void {
    const nodeOf = this.placeNodes(cell, prefix, outer);
    this.placeTransistors(cell, nodeOf);
    for (const [one, other] of cell.shorts) this.shorts.push([nodeOf[one], nodeOf[other]]);
    for (const { name, cell: inner, nodes } of cell.instances) {
      const connected = nodes.map((node) => (node === NONE ? NONE : nodeOf[node]));
      this.place(inner, `${prefix}${name}/`, connected);
    }
  }

  private placeNodes(cell: Cell, prefix: string, outer: readonly number[]): number[] {
    const { flat } = this;
    const nodeOf = new Array<number>(cell.nodeCount).fill(NONE);
    outer.forEach((node, index) => {
      const port = cell.ports[index];
      if (nodeOf[port] === NONE) nodeOf[port] = node;
      else if (node !== NONE) this.shorts.push([nodeOf[port], node]);
    });
    for (let local = 0; local < cell.nodeCount; local++) {
      if (nodeOf[local] === NONE) nodeOf[local] = this.newNode(cell, local, prefix);
      const node = nodeOf[local];
      if (prefix === "") flat.nodes.flags[node] = cell.nodes.flags[local];
      flat.nodes.size[node] = Math.max(flat.nodes.size[node], cell.nodes.size[local]);
      if (!Number.isNaN(cell.nodes.capacitance[local])) flat.addCapacitance(node, cell.nodes.capacitance[local]);
    }
    for (const [local, names] of cell.aliases) for (const name of names) flat.addAlias(nodeOf[local], prefix + name);
    return nodeOf;
  }

  private newNode(cell: Cell, local: number, prefix: string): number {
    const key = cell.globals.get(local);
    if (key === undefined) return this.flat.addNode(prefix + cell.primaryNames[local]);
    if (!this.globals.has(key)) {
      // The top cell may have the net without calling it global, as when its language is another.
      const name = cell.primaryNames[local];
      const atTop = prefix === "" ? NONE : this.topNode(name);
      this.globals.set(key, atTop === NONE ? this.flat.addNode(name) : atTop);
    }
    return this.globals.get(key) as number;
  }

  private topNode(name: string): number {
    this.topNodes ??= new Map(this.top.primaryNames.map((spelling, node) => [spelling, node]));
    return this.topNodes.get(name) ?? NONE;
  }

  private placeTransistors(cell: Cell, nodeOf: readonly number[]): void {
    if (cell.transistorCount === 0) return;
    const { flat } = this;
    const { type, gate, source, drain, bulk, strength, width, length, resistance } = cell.transistors;
    const holder = cell.name === "" ? NONE : flat.cellIndex(cell.name);
    for (let t = 0; t < cell.transistorCount; t++) {
      const copy = flat.addTransistor(type[t], nodeOf[gate[t]], nodeOf[source[t]], nodeOf[drain[t]]);
      const columns = flat.transistors;
      columns.bulk[copy] = bulk[t] === NONE ? NONE : nodeOf[bulk[t]];
      columns.cell[copy] = holder;
      columns.strength[copy] = strength[t];
      columns.width[copy] = width[t];
      columns.length[copy] = length[t];
      columns.resistance[copy] = resistance[t];
    }
  }
}

/** The flat netlist. A node inside an instance is "instance/node", with "#" added if another has that name. */
export function flattened(top: Cell, about: { name?: string; assigned?: boolean } = {}): Netlist {
  const flattener = new Flattener(top);
  flattener.flat.reserve(top.expansion, top.expansion);
  flattener.place(top, "", []);
  if (top.instances.length > 0) renameRepeats(flattener.flat.primaryNames);
  return withNodePairsJoined(flattener.flat.build({ name: top.name, ...about }), flattener.shorts);
}
