import { shapesOf } from "../netlist/shapes.ts";
import { GATE_KINDS, type GateKind, gateKindOf } from "./gates.ts";
import type { NetworkAnalysis, ShapeUse } from "./network.ts";

export interface AnalysisSummary {
  readonly transistors: number;
  readonly storageNodes: number;
  /** The storage nodes that pruning keeps. */
  readonly essentialNodes: number;
  readonly subnetworks: number;
  readonly shapes: number;
  /** Binary ANDs and ORs, counted for every subnetwork. */
  readonly operations: number;
  /** The paper's α. */
  readonly operationsPerTransistor: number;
  /** The subnetwork with the most transistors, and one of its nodes. */
  readonly largest?: { node: string; nodes: number; transistors: number; operations: number };
  readonly gates: Record<GateKind, number>;
}

export function summarize(analysis: NetworkAnalysis): AnalysisSummary {
  const { netlist, subnetworkCount } = analysis;
  const counts = new Map<ShapeUse, number>();
  let largest: AnalysisSummary["largest"];
  for (let subnetwork = 0; subnetwork < subnetworkCount; subnetwork++) {
    const use = analysis.useOf(subnetwork);
    counts.set(use, (counts.get(use) ?? 0) + 1);
    if (use.shape.type.length <= (largest?.transistors ?? 0)) continue;
    largest = {
      node: netlist.names.of(analysis.nodesKept(subnetwork)[0] ?? analysis.subnetworkOf.indexOf(subnetwork)),
      nodes: use.shape.sizes.length,
      transistors: use.shape.type.length,
      operations: use.program.isAnd.length,
    };
  }
  const total = (measure: (use: ShapeUse) => number): number =>
    [...counts].reduce((sum, [use, count]) => sum + count * measure(use), 0);
  const gates = Object.fromEntries(GATE_KINDS.map((kind) => [kind, 0])) as Record<GateKind, number>;
  for (const [{ shape, observed }, count] of counts) gates[gateKindOf(shape, observed)] += count;
  const operations = total((use) => use.program.isAnd.length);
  return {
    transistors: netlist.transistors.count,
    storageNodes: total((use) => use.shape.sizes.length),
    essentialNodes: total((use) => use.program.kept.length),
    subnetworks: subnetworkCount,
    shapes: shapesOf(netlist).shapes.length,
    operations,
    operationsPerTransistor: operations / Math.max(1, netlist.transistors.count),
    largest,
    gates,
  };
}
