// Resistors at the switch level, and the account of what a reader joined or dropped.
import { counted } from "../lib/diagnostics/wording.ts";
import type { Cell } from "../lib/netlist/hierarchy.ts";
import { D_TYPE } from "../lib/netlist/netlist.ts";
import { usualRail } from "../lib/netlist/supplies.ts";
import { note } from "./messages.ts";
import type { Host, Source } from "./source.ts";

/** Begins the key of a cell's tally that counts dropped things; a noun follows. */
export const DROPPED = "dropped ";
const JOINED = "joined";
const LOADS = "loads";
const OHMS_PER_KILOHM = 1000;
const LEAST_LOAD_OHMS = 1000;

/** A resistor is a wire, unless it is a load on a supply: joining that would tie its node to the supply. */
export function addResistor(cell: Cell, one: number, other: number, ohms: number): void {
  const [rail, otherRail] = [one, other].map((node) => usualRail(cell.primaryNames[node]));
  if (rail !== otherRail && (ohms >= LEAST_LOAD_OHMS || (rail && otherRail && ohms > 0))) {
    const [supply, node] = rail ? [one, other] : [other, one];
    const load = cell.addTransistor(D_TYPE, node, node, supply);
    cell.transistors.resistance[load] = ohms / OHMS_PER_KILOHM;
    cell.count(LOADS);
  } else {
    cell.shorts.push([one, other]);
    cell.count(JOINED);
  }
}

export function reportTally({ tally }: Cell, source: Source, host: Host): void {
  const position = { file: source.name };
  const [joined, loads] = [tally.get(JOINED), tally.get(LOADS)];
  if (joined)
    note(
      host,
      "joined",
      `joined the ends of ${counted(joined, "resistor or short", "resistors and shorts")}`,
      position,
    );
  if (loads) note(host, "resistor-load", `read ${counted(loads, "resistor")} on a supply as depletion loads`, position);
  const dropped = [...tally].filter(([key]) => key.startsWith(DROPPED));
  const list = dropped.map(([key, count]) => counted(count, key.slice(DROPPED.length))).join(", ");
  if (list !== "") note(host, "dropped", `dropped ${list}`, position);
}
