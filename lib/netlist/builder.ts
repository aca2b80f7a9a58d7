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

const INITIAL_CAPACITY = 64;

function resizedNodes(old: NodeColumns, count: number): NodeColumns {
  return {
    count,
    flags: resized(old.flags, count),
    size: resized(old.size, count, 1),
    capacitance: resized(old.capacitance, count, NaN),
    x: resized(old.x, count, NaN),
    y: resized(old.y, count, NaN),
  };
}

function resizedTransistors(old: TransistorColumns, count: number): TransistorColumns {
  return {
    count,
    type: resized(old.type, count),
    strength: resized(old.strength, count, 1),
    gate: resized(old.gate, count),
    source: resized(old.source, count),
    drain: resized(old.drain, count),
    bulk: resized(old.bulk, count, NONE),
    cell: resized(old.cell, count, NONE),
    resistance: resized(old.resistance, count, NaN),
    width: resized(old.width, count, NaN),
    length: resized(old.length, count, NaN),
    x: resized(old.x, count, NaN),
    y: resized(old.y, count, NaN),
  };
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
  nodes = resizedNodes(NO_NODES, INITIAL_CAPACITY);
  transistors = resizedTransistors(NO_TRANSISTORS, INITIAL_CAPACITY);
  transistorCount = 0;
  readonly vectors: NodeVector[] = [];
  readonly blocks: Block[] = [];
  readonly findings: Finding[] = [];
  /** Each node's names, for the readers that must revise them. */
  readonly primaryNames: string[] = [];
  readonly aliases = new Map<number, string[]>();
  private readonly cells = new Map<string, number>();

  get nodeCount(): number {
    return this.primaryNames.length;
  }

  addNode(name: string, flags = 0): number {
    const node = this.primaryNames.push(name) - 1;
    if (node === this.nodes.count) this.nodes = resizedNodes(this.nodes, 2 * node);
    this.nodes.flags[node] = flags;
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
    if (transistor === this.transistors.count) this.transistors = resizedTransistors(this.transistors, 2 * transistor);
    const columns = this.transistors;
    columns.type[transistor] = type;
    columns.gate[transistor] = gate;
    columns.source[transistor] = source;
    columns.drain[transistor] = drain;
    return transistor;
  }

  /** The value of the `cell` column for a cell of this name. */
  cellIndex(name: string): number {
    if (!this.cells.has(name)) this.cells.set(name, this.cells.size);
    return this.cells.get(name) as number;
  }

  /** The netlist, with its supplies not yet identified: see `withSupplies`. */
  build({ name = "", assigned = false }: { name?: string; assigned?: boolean } = {}): Netlist {
    return {
      name,
      nodes: resizedNodes(this.nodes, this.nodeCount),
      transistors: resizedTransistors(this.transistors, this.transistorCount),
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
