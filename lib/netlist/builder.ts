import { resized } from "../collections/grow.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { NameTable } from "./names.ts";
import {
  type Block,
  type Netlist,
  type NodeColumns,
  type NodeVector,
  NONE,
  type TransistorColumns,
} from "./netlist.ts";

const INITIAL_CAPACITY = 16;
/** Shorter columns are cheap to copy. */
const LEAST_SHARED = 1 << 16;

type Column = Uint8Array | Int32Array | Float64Array;

/** Columns of another length, each made by `resize`. */
function resizedAll<Columns extends { count: number }>(
  old: Columns,
  count: number,
  resize: (column: Column, length: number) => Column = resized,
): Columns {
  const entries = Object.entries(old).map(([key, column]) => [
    key,
    key === "count" ? count : resize(column as never, count),
  ]);
  return Object.fromEntries(entries) as Columns;
}

const bytes = new Uint8Array(0);
const indices = new Int32Array(0);
const reals = new Float64Array(0);
const NO_NODES: NodeColumns = { count: 0, flags: bytes, size: bytes, capacitance: reals, x: reals, y: reals };
// prettier-ignore
const NO_TRANSISTORS: TransistorColumns = {
  count: 0, type: bytes, strength: bytes, gate: indices, source: indices, drain: indices, bulk: indices, cell: indices,
  resistance: reals, width: reals, length: reals, x: reals, y: reals,
};

/**
 * Collects a netlist. Add a node or a transistor, then write its optional columns through `nodes` or `transistors`;
 * an addition may replace those columns, so do not keep them across one. The caller keeps names unique.
 */
export class NetlistBuilder {
  nodes = resizedAll(NO_NODES, INITIAL_CAPACITY);
  transistors = resizedAll(NO_TRANSISTORS, INITIAL_CAPACITY);
  transistorCount = 0;
  readonly vectors: NodeVector[] = [];
  readonly blocks: Block[] = [];
  readonly findings: Finding[] = [];
  /** Each node's names, for the readers that must revise them. */
  readonly primaryNames: string[] = [];
  readonly aliases = new Map<number, string[]>();
  private readonly cells = new Map<string, number>();
  private reserved = false;

  get nodeCount(): number {
    return this.primaryNames.length;
  }

  /**
   * Makes room for a large netlist at once; room that is never written costs no memory. The netlist may then share
   * the builder's columns, so write nothing after `build`.
   */
  reserve(nodes: number, transistors: number): void {
    this.reserved = true;
    if (nodes > this.nodes.count) this.nodes = resizedAll(this.nodes, nodes);
    if (transistors > this.transistors.count) this.transistors = resizedAll(this.transistors, transistors);
  }

  addNode(name: string, flags = 0): number {
    const node = this.primaryNames.push(name) - 1;
    if (node === this.nodes.count) this.nodes = resizedAll(this.nodes, 2 * node);
    const columns = this.nodes;
    columns.flags[node] = flags;
    columns.size[node] = 1;
    columns.capacitance[node] = columns.x[node] = columns.y[node] = NaN;
    return node;
  }

  addAlias(node: number, name: string): void {
    const aliases = this.aliases.get(node);
    if (aliases) aliases.push(name);
    else this.aliases.set(node, [name]);
  }

  addCapacitance(node: number, picofarads: number): void {
    this.nodes.capacitance[node] = (this.nodes.capacitance[node] || 0) + picofarads;
  }

  addTransistor(type: number, gate: number, source: number, drain: number): number {
    const transistor = this.transistorCount++;
    if (transistor === this.transistors.count) this.transistors = resizedAll(this.transistors, 2 * transistor);
    const columns = this.transistors;
    columns.type[transistor] = type;
    columns.gate[transistor] = gate;
    columns.source[transistor] = source;
    columns.drain[transistor] = drain;
    columns.strength[transistor] = 1;
    columns.bulk[transistor] = columns.cell[transistor] = NONE;
    columns.resistance[transistor] = columns.width[transistor] = columns.length[transistor] = NaN;
    columns.x[transistor] = columns.y[transistor] = NaN;
    return transistor;
  }

  /** The value of the `cell` column for a cell of this name. */
  cellIndex(name: string): number {
    if (!this.cells.has(name)) this.cells.set(name, this.cells.size);
    return this.cells.get(name) as number;
  }

  /** The netlist, with its supplies not yet identified: see `withSupplies`. */
  build({ name = "", assigned = false }: { name?: string; assigned?: boolean } = {}): Netlist {
    const cut = (column: Column, length: number): Column =>
      this.reserved && length >= LEAST_SHARED ? column.subarray(0, length) : resized(column, length);
    return {
      name,
      nodes: resizedAll(this.nodes, this.nodeCount, cut),
      transistors: resizedAll(this.transistors, this.transistorCount, cut),
      names: new NameTable(this.primaryNames, this.aliases),
      cellNames: [...this.cells.keys()],
      vectors: this.vectors,
      blocks: this.blocks,
      vdd: NONE,
      gnd: NONE,
      assigned,
      findings: this.findings,
    };
  }
}
