// Faults as the lines of a fault list. docs/faults.md has the syntax.
import { members } from "../../lib/collections/groups.ts";
import type { Defect, Fault } from "../../lib/fault/fault.ts";
import { channelsOf, fanoutOf } from "../../lib/netlist/adjacency.ts";
import { type Netlist, TYPE_LETTERS } from "../../lib/netlist/netlist.ts";
import { escapeName } from "../escape.ts";
import { decimal } from "../numbers.ts";

export const HEADER_WORD = "moskit-faults";
export const VERSION = 1;

/** A word that begins with "#" begins a comment. */
const FORBIDDEN = /[%\s\p{Cc}]|^#/gu;

/** The transistors with this type and these terminals, in the netlist's order. Source and drain are alike. */
export function transistorsLike(netlist: Netlist, type: number, gate: number, one: number, other: number): number[] {
  const { transistors } = netlist;
  const lists = [members(fanoutOf(netlist), gate)];
  if (one !== other) lists.push(members(channelsOf(netlist), one), members(channelsOf(netlist), other));
  const shortest = lists.reduce((best, list) => (list.length < best.length ? list : best));
  return [...shortest].filter((t) => {
    const [source, drain] = [transistors.source[t], transistors.drain[t]];
    const joins = (source === one && drain === other) || (source === other && drain === one);
    return joins && transistors.type[t] === type && transistors.gate[t] === gate;
  });
}

function defectText(netlist: Netlist, defect: Defect): string {
  const name = (node: number): string => escapeName(netlist.names.of(node), FORBIDDEN);
  const transistor = (t: number): string => {
    const { type, gate, source, drain } = netlist.transistors;
    const twins = transistorsLike(netlist, type[t], gate[t], source[t], drain[t]);
    const finger = twins.length > 1 ? ` finger ${twins.indexOf(t) + 1}` : "";
    return `${TYPE_LETTERS[type[t]]} ${name(gate[t])} ${name(source[t])} ${name(drain[t])}${finger}`;
  };
  if ("transistor" in defect) return `${defect.kind} ${transistor(defect.transistor)}`;
  if ("value" in defect)
    return `stuck-at-${defect.value} ${name(defect.node)}${"into" in defect ? ` into ${name(defect.into)}` : ""}`;
  const strength = defect.strength === undefined ? "" : ` strength ${defect.strength}`;
  if (defect.kind === "short") return `short ${name(defect.node)} ${name(defect.other)}${strength}`;
  return `open ${name(defect.node)}${defect.transistors.map((t) => ` at ${transistor(t)}`).join("")}${strength}`;
}

/** Its line, without its place. */
export function faultText(netlist: Netlist, { defects, during }: Fault): string {
  const ranges = during?.map(([first, last]) => (first === last ? `${first + 1}` : `${first + 1}..${last + 1}`));
  return (
    defects.map((defect) => defectText(netlist, defect)).join(" and ") + (ranges ? ` during ${ranges.join(" ")}` : "")
  );
}

export function* writeFaultList(netlist: Netlist, faults: readonly Fault[]): Generator<string> {
  yield `${HEADER_WORD} ${VERSION}\n`;
  for (const fault of faults) {
    const near = fault.place ? ` near ${decimal(fault.place.x)} ${decimal(fault.place.y)}` : "";
    yield `${faultText(netlist, fault)}${near}\n`;
  }
}
