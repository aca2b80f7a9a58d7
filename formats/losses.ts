import { type Netlist, NONE } from "../lib/netlist/netlist.ts";
import { note, warn } from "./messages.ts";
import type { Host } from "./source.ts";

const anyKnown = (column: Float64Array): boolean => column.some((value) => !Number.isNaN(value));

/** Losing one of these changes how the circuit behaves, or what is reported about it. */
const ESSENTIALS = {
  "strengths and sizes": (netlist: Netlist) => netlist.assigned,
  vectors: (netlist: Netlist) => netlist.vectors.length > 0,
  "functional blocks": (netlist: Netlist) => netlist.blocks.length > 0,
  "the extractor's findings": (netlist: Netlist) => netlist.findings.length > 0,
};

const DETAILS = {
  "widths and lengths": ({ transistors }: Netlist) => anyKnown(transistors.width) || anyKnown(transistors.length),
  capacitances: ({ nodes }: Netlist) => anyKnown(nodes.capacitance),
  resistances: ({ transistors }: Netlist) => anyKnown(transistors.resistance),
  "bulk connections": ({ transistors }: Netlist) => transistors.bulk.some((node) => node !== NONE),
  "the places of nodes": ({ nodes }: Netlist) => anyKnown(nodes.x),
  "the places of transistors": ({ transistors }: Netlist) => anyKnown(transistors.x),
  "the cells of transistors": ({ cellNames, name }: Netlist) => cellNames.some((cell) => cell !== name),
};

export type Feature = keyof typeof ESSENTIALS | keyof typeof DETAILS;

/** Says what the netlist has beyond the features that a format holds. */
export function reportLosses(netlist: Netlist, host: Host, format: string, holds: readonly Feature[]): void {
  const [essentials, details] = [ESSENTIALS, DETAILS].map((features) =>
    Object.entries(features)
      .filter(([feature, isUsed]) => !holds.includes(feature as Feature) && isUsed(netlist))
      .map(([feature]) => feature),
  );
  const lost = [...essentials, ...details];
  if (lost.length === 0) return;
  const report = essentials.length > 0 ? warn : note;
  report(host, "not-written", `${format} cannot hold ${lost.join(", ")}; write NTK to keep them`);
}
