// Tie cells, which give a constant without putting a supply on a gate. Most begin with a transistor that turns itself
// on: a diode, or one of a cross-coupled pair. A switch whose gate is X stays X, so the model would never start them.
import { members } from "../collections/groups.ts";
import { counted } from "../diagnostics/wording.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { D_TYPE, isInput, isPort, isSupply, N_TYPE, type Netlist, NONE, otherEnd } from "../netlist/netlist.ts";

export const TIE_CELL = "tie-cell";
/** No tie cell has more stages. */
const MOST_STAGES = 4;

/** The supply that a transistor of this type passes well. */
export function ownRail(netlist: Netlist, type: number): number {
  return type === N_TYPE ? netlist.gnd : netlist.vdd;
}

const oppositeRail = ({ vdd, gnd }: Netlist, rail: number): number => (rail === vdd ? gnd : vdd);

/** The transistor to its own supply on which a storage node hangs, with nothing beside it but fingers; else NONE. */
function solePull(netlist: Netlist, node: number): number {
  const { type, gate } = netlist.transistors;
  const { start, items } = channelsOf(netlist);
  if (start[node] === start[node + 1] || isInput(netlist, node)) return NONE;
  const first = items[start[node]];
  for (let at = start[node]; at < start[node + 1]; at++) {
    const t = items[at];
    if (type[t] !== type[first] || gate[t] !== gate[first] || type[t] === D_TYPE) return NONE;
    if (otherEnd(netlist.transistors, t, node) !== ownRail(netlist, type[t])) return NONE;
  }
  return first;
}

/** Whether a node hangs on one supply by a transistor whose gate hangs on the other, by one that the node gates. */
export function isCrossCoupledTie(netlist: Netlist, node: number): boolean {
  const { type, gate } = netlist.transistors;
  const pull = solePull(netlist, node);
  const partner = pull === NONE ? NONE : solePull(netlist, gate[pull]);
  return partner !== NONE && gate[partner] === node && type[partner] !== type[pull];
}

/** A diode on a port is fed from outside, as a current mirror's is. Of a cross-coupled pair, the n side will do. */
function startsTie(netlist: Netlist, node: number): boolean {
  const pull = solePull(netlist, node);
  if (pull === NONE) return false;
  if (netlist.transistors.gate[pull] === node) return !isPort(netlist, node);
  return netlist.transistors.type[pull] === N_TYPE && isCrossCoupledTie(netlist, node);
}

/** The netlist with the first transistor of each tie cell gated by the supply that turns it on, and a note of that. */
export function withTiesStarted(netlist: Netlist): Netlist {
  if (netlist.vdd === NONE || netlist.gnd === NONE) return netlist;
  const starts: number[] = [];
  for (let node = 0; node < netlist.nodes.count; node++) if (startsTie(netlist, node)) starts.push(node);
  if (starts.length === 0) return netlist;

  const { transistors, names, findings } = netlist;
  const gate = transistors.gate.slice();
  for (const node of starts) {
    for (const t of members(channelsOf(netlist), node))
      gate[t] = oppositeRail(netlist, ownRail(netlist, transistors.type[t]));
  }
  const nodes = starts.map((node) => names.of(node));
  const others = nodes.length > 1 ? ` (and ${counted(nodes.length - 1, "node")} like it)` : "";
  const message = `at ${nodes[0]}${others}, a tie cell's transistor turns itself on, so its gate is put on a supply`;
  return {
    ...netlist,
    transistors: { ...transistors, gate },
    findings: [...findings, { rule: TIE_CELL, severity: "note", message, nodes }],
  };
}

/** The supply that a node equals because a started tie cell drives it, or NONE. */
export function tiedRail(netlist: Netlist, node: number, stages = MOST_STAGES): number {
  if (isSupply(netlist, node)) return node;
  const pull = stages > 0 ? solePull(netlist, node) : NONE;
  if (pull === NONE) return NONE;
  const rail = ownRail(netlist, netlist.transistors.type[pull]);
  const control = tiedRail(netlist, netlist.transistors.gate[pull], stages - 1);
  return control !== NONE && control !== rail ? rail : NONE;
}
