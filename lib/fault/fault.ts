import { members } from "../collections/groups.ts";
import type { Place } from "../diagnostics/finding.ts";
import { D_TYPE, type Netlist, NONE, placeOf } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";

/** One change to a netlist. A short or an open is hard unless it has a `strength`, that of a transistor. */
export type Defect =
  /** The node is an input with this value. */
  | { readonly kind: "stuck"; readonly node: number; readonly value: number }
  /** The subnetwork that holds `into` reads this value in place of the node. */
  | { readonly kind: "stuck-input"; readonly node: number; readonly value: number; readonly into: number }
  | { readonly kind: "stuck-open" | "stuck-closed"; readonly transistor: number }
  | { readonly kind: "short"; readonly node: number; readonly other: number; readonly strength?: number }
  /** The terminals of these transistors are cut from the node, and stay joined to one another. */
  | {
      readonly kind: "open";
      readonly node: number;
      readonly transistors: readonly number[];
      readonly strength?: number;
    };

/** One faulty circuit. */
export interface Fault {
  readonly defects: readonly Defect[];
  /** If it is intermittent: the patterns in which it is present, counted from 0, both ends included. */
  readonly during?: readonly (readonly [number, number])[];
  /** Where it lies, if its defects do not tell. */
  readonly place?: Place;
}

export function isPresentAt({ during }: Fault, pattern: number): boolean {
  return during?.some(([first, last]) => first <= pattern && pattern <= last) ?? true;
}

/** True if it changes how nodes are connected, and so needs a network of its own. */
export function rewires({ defects }: Fault): boolean {
  return defects.some(({ kind }) => kind === "short" || kind === "open");
}

export function nodesOfDefect({ transistors: { gate, source, drain } }: Netlist, defect: Defect): number[] {
  if ("transistor" in defect) return [gate, source, drain].map((terminal) => terminal[defect.transistor]);
  if (defect.kind === "short") return [defect.node, defect.other];
  return defect.kind === "stuck-input" ? [defect.node, defect.into] : [defect.node];
}

export function placeOfFault(netlist: Netlist, { defects: [defect], place }: Fault): Place | undefined {
  if (place) return place;
  if ("transistor" in defect) return placeOf(netlist.transistors, defect.transistor);
  if (defect.kind === "open") return placeOf(netlist.transistors, defect.transistors[0]);
  if (defect.kind !== "stuck-input") return placeOf(netlist.nodes, defect.node);
  return placeOf(netlist.transistors, readingTransistors(netlist, defect.node, defect.into)[0]);
}

/** The transistors through which the subnetwork that holds `into` reads a node outside it. */
export function readingTransistors(netlist: Netlist, node: number, into: number): number[] {
  const { subnetworkOf, transistors } = partitionOf(netlist);
  if (subnetworkOf[into] === NONE || subnetworkOf[into] === subnetworkOf[node]) return [];
  const { type, gate, source, drain } = netlist.transistors;
  return [...members(transistors, subnetworkOf[into])].filter(
    (t) => source[t] === node || drain[t] === node || (gate[t] === node && type[t] !== D_TYPE),
  );
}
