import { UnionFind } from "../collections/union-find.ts";
import { Refusal } from "../diagnostics/finding.ts";
import { didYouMean } from "../diagnostics/wording.ts";
import { withInputs, withNodesJoined } from "./edit.ts";
import { type Netlist, NONE } from "./netlist.ts";

export type Rail = "vdd" | "gnd";

/** Names that are supplies besides the usual ones. */
export interface SupplyNames {
  readonly vdd?: readonly string[];
  readonly gnd?: readonly string[];
}

const RAILS: readonly Rail[] = ["vdd", "gnd"];
export const SUPPLY_NAMES = { vdd: "Vdd", gnd: "Gnd" };
const USUAL_VDD = /^(?:[ad]?v(?:dd|cc)(?:[ad]\d?|io)?|vpwr|vdpwr|vapwr|vpb|kapwr|lowlvpwr|vpwrin)!?$/i;
const USUAL_GND = /^(?:[ad]?(?:vss|gnd)(?:[ad]\d?|io)?|vgnd|vnb)!?$/i;

/** The supply that a name usually stands for. Within an instance only a global name, ending in "!", counts. */
export function usualRail(name: string): Rail | undefined {
  const local = name.endsWith("!") ? name.slice(name.lastIndexOf("/") + 1) : name;
  return USUAL_VDD.test(local) ? "vdd" : USUAL_GND.test(local) ? "gnd" : undefined;
}

function findSupplies(netlist: Netlist, extra: SupplyNames): Map<number, Rail> {
  const rails = new Map<number, Rail>();
  netlist.names.forEach((name, node) => {
    const rail = usualRail(name);
    // A net with the names of both supplies is a short, which its reader reports: here it is ground.
    if (rail && rails.get(node) !== "gnd") rails.set(node, rail);
  });
  for (const rail of RAILS) {
    for (const name of extra[rail] ?? []) {
      const node = netlist.names.find(name);
      if (node === NONE) {
        throw new Refusal("unknown-node", `--${rail} ${name}: there is no such node${didYouMean(name, netlist.names)}`);
      }
      rails.set(node, rail);
    }
  }
  return rails;
}

/** Joins the nodes of each supply into one input named Vdd or Gnd, which keeps their names as aliases. */
export function withSupplies(netlist: Netlist, extra: SupplyNames = {}): Netlist {
  const supply = { vdd: netlist.vdd, gnd: netlist.gnd };
  const joined = new UnionFind(netlist.nodes.count);
  for (const [node, rail] of findSupplies(netlist, extra)) {
    if (supply[rail] === NONE) supply[rail] = node;
    joined.join(supply[rail], node);
  }
  const merged = withNodesJoined({ ...netlist, ...supply }, joined);

  const names = new Map<number, string[]>();
  for (const rail of RAILS.filter((rail) => merged[rail] !== NONE)) {
    const canonical = SUPPLY_NAMES[rail];
    const other = rail === "vdd" ? merged.gnd : merged.vdd;
    const taken = other !== NONE && merged.names.allOf(other).includes(canonical);
    names.set(merged[rail], [...new Set([...(taken ? [] : [canonical]), ...merged.names.allOf(merged[rail])])]);
  }
  return withInputs({ ...merged, names: merged.names.renamed(names) }, names.keys());
}
