import type { Finding } from "../diagnostics/finding.ts";
import {
  canConduct,
  D_TYPE,
  isSupply,
  N_TYPE,
  type Netlist,
  P_TYPE,
  placeOf,
  TYPE_LETTERS,
} from "../netlist/netlist.ts";
import { type Process, type RuleName, RULES } from "./rules.ts";

function anomalyOf(netlist: Netlist, t: number, process: Process): [RuleName, string] | undefined {
  const { type, gate, source, drain } = netlist.transistors;
  const ends = [source[t], drain[t]];
  const [onVdd, onGnd] = [ends.includes(netlist.vdd), ends.includes(netlist.gnd)];
  if (source[t] === drain[t]) return ["shorted-channel", "has its source and drain on one node"];
  if (onVdd && onGnd && canConduct(netlist, t)) return ["across-supplies", "joins Vdd to Gnd"];
  if (type[t] === D_TYPE) {
    if (process === "cmos") return ["unusual-transistor", "is a depletion transistor in a CMOS design"];
    return onVdd ? undefined : ["unusual-transistor", "is a depletion transistor but no pull-up"];
  }
  if (isSupply(netlist, gate[t])) return ["gate-on-supply", `is always ${canConduct(netlist, t) ? "on" : "off"}`];
  if (ends.includes(gate[t])) return ["gate-on-channel", "has its gate on its own source or drain"];
  if (type[t] === P_TYPE && process === "nmos") return ["unusual-transistor", "is p-type in an nMOS design"];
  if (type[t] === P_TYPE && onGnd) return ["unusual-transistor", "is a p-type pull-down"];
  if (type[t] === N_TYPE && onVdd && process === "cmos") return ["unusual-transistor", "is an n-type pull-up"];
  return undefined;
}

export function* checkTransistors(netlist: Netlist, process: Process): Generator<Finding> {
  const { transistors, names } = netlist;
  for (let t = 0; t < transistors.count; t++) {
    const anomaly = anomalyOf(netlist, t, process);
    if (!anomaly) continue;
    const [rule, complaint] = anomaly;
    const nodes = [transistors.gate[t], transistors.source[t], transistors.drain[t]].map((node) => names.of(node));
    const message = `transistor ${TYPE_LETTERS[transistors.type[t]]} ${nodes.join(" ")} ${complaint}`;
    yield { rule, severity: RULES[rule], message, nodes, place: placeOf(transistors, t) };
  }
}
