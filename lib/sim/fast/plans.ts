// How the fast engine treats each shape: by a table, or as a graph of edges.
import { D_TYPE, MAX_RANK, type Netlist } from "../../netlist/netlist.ts";
import { FIRST_OWN_SLOT, type Shape, shapesOf } from "../../netlist/shapes.ts";
import * as L from "./layout.ts";

/** Address space for all tables together. Only the pages that a run touches take memory. */
export const TABLE_BUDGET_BYTES = 2 ** 27;
const MAX_TABLES = 2 ** (31 - L.VARIANT_TABLE_SHIFT);

export interface TablePlan {
  readonly kind: "table";
  readonly number: number;
  readonly shape: Shape;
  /** The slot of each digit of the index: the own nodes as charge, then whatever is read as a gate or an input. */
  readonly digits: readonly number[];
  readonly bytes: number;
}

export interface Edge {
  readonly source: number;
  readonly drain: number;
  readonly level: number;
  /** The shape's transistors that it stands for. */
  readonly transistors: number[];
}

export interface GraphPlan {
  readonly kind: "graph";
  readonly shape: Shape;
  readonly edges: readonly Edge[];
}

export type Plan = TablePlan | GraphPlan;

function digitsOf({ sizes, type, gate, drain }: Shape): number[] {
  const read = new Set<number>();
  type.forEach((kind, transistor) => {
    if (kind !== D_TYPE && gate[transistor] >= FIRST_OWN_SLOT) read.add(gate[transistor]);
    if (drain[transistor] >= FIRST_OWN_SLOT + sizes.length) read.add(drain[transistor]);
  });
  return [...Array.from(sizes, (_, own) => FIRST_OWN_SLOT + own), ...read];
}

function edgesOf({ slotCount, source, drain, strength }: Shape): Edge[] {
  const edges: Edge[] = [];
  const open = new Map<number, Edge>();
  strength.forEach((rank, transistor) => {
    const key = (source[transistor] * slotCount + drain[transistor]) * (MAX_RANK + 1) + rank;
    let edge = open.get(key);
    if (!edge || edge.transistors.length === L.MAX_PARALLEL) {
      edge = { source: source[transistor], drain: drain[transistor], level: MAX_RANK + rank, transistors: [] };
      open.set(key, edge);
      edges.push(edge);
    }
    edge.transistors.push(transistor);
  });
  return edges;
}

/** A plan for each shape. The budget goes first to the tables that take the least space for each subnetwork served. */
export function planShapes(netlist: Netlist, budget: number): { plans: Plan[]; tables: TablePlan[] } {
  const { shapes, shapeOf } = shapesOf(netlist);
  const uses = new Int32Array(shapes.length);
  for (let subnetwork = 0; subnetwork < shapeOf.length; subnetwork++) uses[shapeOf[subnetwork]]++;
  const candidates = shapes
    .flatMap((shape, index) => {
      if (shape.sizes.length > L.MAX_OWN_NODES) return [];
      const digits = digitsOf(shape);
      return digits.length > L.MAX_DIGITS ? [] : [{ index, digits, bytes: L.ENTRY_BYTES * 3 ** digits.length }];
    })
    .sort((a, b) => a.bytes / uses[a.index] - b.bytes / uses[b.index]);

  const tables = new Map<number, TablePlan>();
  for (const { index, digits, bytes } of candidates) {
    if (bytes > budget || tables.size === MAX_TABLES) continue;
    budget -= bytes;
    tables.set(index, { kind: "table", number: tables.size, shape: shapes[index], digits, bytes });
  }
  const plans = shapes.map(
    (shape, index): Plan => tables.get(index) ?? { kind: "graph", shape, edges: edgesOf(shape) },
  );
  return { plans, tables: [...tables.values()] };
}
