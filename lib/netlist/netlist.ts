import type { Finding, Place } from "../diagnostics/finding.ts";
import type { NameTable } from "./names.ts";

/** Stands for an absent node or cell in an integer column. Absent measurements are NaN. */
export const NONE = -1;

export const N_TYPE = 0;
export const P_TYPE = 1;
export const D_TYPE = 2;
/** Indexed by transistor type. */
export const TYPE_LETTERS = ["n", "p", "d"] as const;

/** Node flag: driven from outside, more strongly than by any transistor. The supplies are inputs. */
export const INPUT = 1;
/** Node flag: a top-level label or subcircuit port. A port that is no input is an output. */
export const PORT = 2;

/** The largest node size and the largest transistor strength; together they fit a byte. */
export const MAX_RANK = 100;

export interface NodeColumns {
  readonly count: number;
  readonly flags: Uint8Array;
  /** 1 to MAX_RANK: of nodes that share charge, the largest decide. */
  readonly size: Uint8Array;
  /** Picofarads. */
  readonly capacitance: Float64Array;
  /** Micrometres. */
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface TransistorColumns {
  readonly count: number;
  readonly type: Uint8Array;
  /** 1 to MAX_RANK: of paths that fight, the strongest decide. */
  readonly strength: Uint8Array;
  readonly gate: Int32Array;
  readonly source: Int32Array;
  readonly drain: Int32Array;
  readonly bulk: Int32Array;
  /** The layout cell or subcircuit that holds it, as an index into `cellNames`. */
  readonly cell: Int32Array;
  /** Kilohms. */
  readonly resistance: Float64Array;
  /** Micrometres. */
  readonly width: Float64Array;
  readonly length: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** A name for an ordered set of nodes, most significant first. */
export interface NodeVector {
  readonly name: string;
  readonly nodes: readonly number[];
}

/** An instance of a functional block (manual, appendix II). */
export interface Block {
  readonly name: string;
  readonly module: string;
  readonly argument: string;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** A flat transistor network. Nothing writes to its columns: an edit makes a new netlist that shares the rest. */
export interface Netlist {
  /** The top cell's name, or "". */
  readonly name: string;
  readonly nodes: NodeColumns;
  readonly transistors: TransistorColumns;
  readonly names: NameTable;
  readonly cellNames: readonly string[];
  readonly vectors: readonly NodeVector[];
  readonly blocks: readonly Block[];
  /** The supplies, or NONE. */
  readonly vdd: number;
  readonly gnd: number;
  /** False while strengths and sizes are placeholders. */
  readonly assigned: boolean;
  /** What extraction found in the layout. It travels with the netlist so that `check` can report it. */
  readonly findings: readonly Finding[];
}

export function isInput(netlist: Netlist, node: number): boolean {
  return (netlist.nodes.flags[node] & INPUT) !== 0;
}

export function isPort(netlist: Netlist, node: number): boolean {
  return (netlist.nodes.flags[node] & PORT) !== 0;
}

export function isSupply(netlist: Netlist, node: number): boolean {
  return node === netlist.vdd || node === netlist.gnd;
}

/** False if the gate is tied to the supply that turns the transistor off. */
export function canConduct({ transistors: { type, gate }, vdd, gnd }: Netlist, transistor: number): boolean {
  return type[transistor] === D_TYPE || gate[transistor] !== (type[transistor] === N_TYPE ? gnd : vdd);
}

/** The end of a transistor's channel that is not `node`. */
export function otherEnd(transistors: TransistorColumns, transistor: number, node: number): number {
  return transistors.source[transistor] === node ? transistors.drain[transistor] : transistors.source[transistor];
}

/** Where a node or a transistor lies, if that is known. */
export function placeOf(columns: NodeColumns | TransistorColumns, index: number): Place | undefined {
  return Number.isNaN(columns.x[index]) ? undefined : { x: columns.x[index], y: columns.y[index] };
}

/** 1 for each node that is a gate, source or drain. */
export function onTransistors({ nodes, transistors: { count, gate, source, drain } }: Netlist): Uint8Array {
  const connected = new Uint8Array(nodes.count);
  for (let t = 0; t < count; t++) connected[gate[t]] = connected[source[t]] = connected[drain[t]] = 1;
  return connected;
}
