import { ownRail } from "../assign/ties.ts";
import { members } from "../collections/groups.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { D_TYPE, isInput, isPort, isSupply, N_TYPE, type Netlist, otherEnd, P_TYPE } from "../netlist/netlist.ts";
import { FREE, isTiedOn } from "./constants.ts";
import { inDummyCell } from "./findings.ts";
import type { Survey } from "./survey.ts";

/** Transistors that look wrong to the manual's checks, but that designers draw on purpose. */
export const HARMLESS_KINDS = ["decoupling", "bootstrap", "tie", "protection", "dummy"] as const;
export type Harmless = (typeof HARMLESS_KINDS)[number];

/** A memory's bit line is not searched for the other half of a transmission gate. */
const MAX_CHANNELS_SEARCHED = 256;

/** Whether the gate is wired off, and only pass transistors could say otherwise, as in a memory's replica cell. */
function isHeldOff({ netlist, constant, live }: Survey, t: number): boolean {
  const { gate, type } = netlist.transistors;
  const offRail = ownRail(netlist, type[t]);
  if (type[t] === D_TYPE || isInput(netlist, gate[t])) return false;
  const pulls = members(channelsOf(netlist), gate[t]).filter((each) => live[each]);
  const from = (each: number): number => otherEnd(netlist.transistors, each, gate[t]);
  return (
    pulls.some((each) => from(each) === offRail && isTiedOn(netlist, constant, each)) &&
    pulls.every((each) => from(each) === offRail || !isSupply(netlist, from(each)))
  );
}

/** In nMOS, a capacitor from the gate of a transistor to its channel lifts that gate as the channel rises. */
function isBootstrapCapacitor({ netlist, process, live }: Survey, capacitor: number): boolean {
  const { gate, source, drain } = netlist.transistors;
  const isLifted = (t: number): boolean =>
    live[t] === 1 && (source[t] === source[capacitor] || drain[t] === source[capacitor]);
  return process === "nmos" && members(fanoutOf(netlist), gate[capacitor]).some(isLifted);
}

export function harmlessKind(survey: Survey, t: number): Harmless | undefined {
  const { netlist, constant, live } = survey;
  const { gate, source, drain, bulk, type } = netlist.transistors;
  const [control, one, other] = [gate[t], source[t], drain[t]];
  if (one === other) {
    if (control === one) return "dummy";
    if (!isSupply(netlist, one) && isSupply(netlist, control)) return "decoupling";
    if (!isSupply(netlist, one)) return isBootstrapCapacitor(survey, t) ? "bootstrap" : undefined;
    if (constant[control] !== FREE) return constant[control] === constant[one] ? "dummy" : "decoupling";
    return inDummyCell(netlist, t) ? "dummy" : undefined;
  }
  const node = isSupply(netlist, one) ? other : one;
  if (isSupply(netlist, node)) return !live[t] ? "protection" : isHeldOff(survey, t) ? "dummy" : undefined;
  if (isSupply(netlist, control) && inDummyCell(netlist, t)) return "dummy";
  if (type[t] === D_TYPE) return undefined;
  const isOutside = (end: number): boolean => isPort(netlist, end) || isInput(netlist, end);
  if (!isSupply(netlist, one) && !isSupply(netlist, other)) {
    // A pad ring has supplies of its own, under any name. Its clamps have gate, source and bulk on one of them.
    const isRingClamp = control === bulk[t] && (control === one || control === other);
    return isRingClamp && isOutside(control) ? "protection" : undefined;
  }
  if (constant[node] !== FREE) return "tie";
  // A clamp is tied off, or is a diode that conducts only when the pin leaves the range of the supplies.
  const isClamp =
    !live[t] || (control === node && ownRail(netlist, type[t]) !== otherEnd(netlist.transistors, t, node));
  return isClamp && isOutside(node) ? "protection" : undefined;
}

/** Whether a transistor on a supply has one of the other type beside it, so that together they pass either level. */
export function isHalfOfTransmissionGate(netlist: Netlist, t: number, node: number): boolean {
  const { transistors } = netlist;
  const rail = otherEnd(transistors, t, node);
  const partner = transistors.type[t] === N_TYPE ? P_TYPE : N_TYPE;
  return members(channelsOf(netlist), node)
    .subarray(0, MAX_CHANNELS_SEARCHED)
    .some((each) => transistors.type[each] === partner && otherEnd(transistors, each, node) === rail);
}

/** Whether a node is the gate of a capacitor to another signal, which can lift it past a supply. */
export function isBootstrapped({ netlist }: Survey, node: number): boolean {
  const { source, drain } = netlist.transistors;
  return members(fanoutOf(netlist), node).some((t) => source[t] === drain[t] && !isSupply(netlist, source[t]));
}
