import { members } from "../collections/groups.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { isSupply, otherEnd } from "../netlist/netlist.ts";
import { aboutNode } from "./findings.ts";
import type { Survey } from "./survey.ts";

const SUPPLY_LIKE = { vdd: /vdd|vcc|vpwr/i, gnd: /gnd|vss/i };

/** A port that is named like a supply and feeds channels. A signal such as vdd_ok has a driver, or only gates. */
export function* checkLikelySupplies({ netlist, live }: Survey): Generator<Finding> {
  const { flags } = netlist.nodes;
  for (let node = 0; node < flags.length; node++) {
    if (flags[node] === 0 || isSupply(netlist, node)) continue;
    const name = netlist.names.of(node);
    const rail = SUPPLY_LIKE.gnd.test(name) ? "gnd" : SUPPLY_LIKE.vdd.test(name) ? "vdd" : undefined;
    if (!rail) continue;
    const fed = members(channelsOf(netlist), node).filter((t) => live[t]);
    if (fed.length === 0 || fed.some((t) => isSupply(netlist, otherEnd(netlist.transistors, t, node)))) continue;
    const evidence = `; if it is one, pass --${rail} ${name}`;
    yield aboutNode(netlist, "likely-supply", node, "is named like a supply, but is taken as a signal", { evidence });
  }
}
