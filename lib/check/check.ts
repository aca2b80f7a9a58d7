import type { Finding } from "../diagnostics/finding.ts";
import { type Netlist, P_TYPE } from "../netlist/netlist.ts";
import { checkNodes } from "./nodes.ts";
import type { Process } from "./rules.ts";
import { checkTransistors } from "./transistors.ts";

/** MOSCHK: the extractor's findings, then the static checks. */
export function check(netlist: Netlist, process?: Process): Finding[] {
  process ??= netlist.transistors.type.includes(P_TYPE) ? "cmos" : "nmos";
  return [...netlist.findings, ...checkTransistors(netlist, process), ...checkNodes(netlist)];
}
