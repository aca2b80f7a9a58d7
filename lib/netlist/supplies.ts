import { UnionFind } from "../collections/union-find.ts";
import { type Finding, Refusal } from "../diagnostics/finding.ts";
import { didYouMean, listed } from "../diagnostics/wording.ts";
import { withInputs, withNodesJoined } from "./edit.ts";
import { type Netlist, NONE, onTransistors } from "./netlist.ts";

export type Rail = "vdd" | "gnd";

/** Names that are supplies besides the usual ones. */
export interface SupplyNames {
  readonly vdd?: readonly string[];
  readonly gnd?: readonly string[];
}

const RAILS: readonly Rail[] = ["vdd", "gnd"];
export const SUPPLY_NAMES = { vdd: "Vdd", gnd: "Gnd" };
// A global name may go on as it likes (VDDARRAY!); a local one may not, since vdd_ok is a signal.
const USUAL_VDD = /^(?:(?:[ad]|io)?v(?:dd|cc)(?:[ad]\d?|io|\w+!)?|v[ad]?pwr|vpb|vnw|kapwr|lowlvpwr|vpwrin)!?$/i;
const USUAL_GND = /^(?:(?:[ad]|io)?(?:vss|gnd)(?:[ad]\d?|io|\w+!)?|vgnd|vnb|vpw)!?$/i;
const LONGEST_USUAL_NAME = "lowlvpwr".length;

/** The supply that a name usually stands for. Within an instance only a global name, ending in "!", counts. */
export function usualRail(name: string): Rail | undefined {
  if (name.length > LONGEST_USUAL_NAME && !name.endsWith("!")) return undefined;
  const local = name.endsWith("!") ? name.slice(name.lastIndexOf("/") + 1) : name;
  return USUAL_VDD.test(local) ? "vdd" : USUAL_GND.test(local) ? "gnd" : undefined;
}

function findSupplies(netlist: Netlist, extra: SupplyNames): Map<number, Rail> {
  const rails = new Map<number, Rail>();
  netlist.names.forEach((name, node) => {
    const rail = usualRail(name);
    // A net with the names of both supplies is a short: here it is ground.
    if (rail && rails.get(node) !== "gnd") rails.set(node, rail);
  });
  // Unless it is Vdd beside a Gnd: then --vdd and --gnd once swapped the two, as for a pMOS chip.
  const [vdd, gnd] = RAILS.map((rail) =>
    [...rails.keys()].find((node) => netlist.names.of(node) === SUPPLY_NAMES[rail]),
  );
  if (vdd !== undefined && gnd !== undefined) rails.set(vdd, "vdd");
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
    if (node === netlist.vdd || node === netlist.gnd) continue;
    if (supply[rail] === NONE) supply[rail] = node;
    joined.join(supply[rail], node);
  }
  const merged = withNodesJoined({ ...netlist, ...supply }, joined);

  const names = new Map<number, string[]>();
  const present = RAILS.filter((rail) => merged[rail] !== NONE);
  const claimed = present.map((rail) => SUPPLY_NAMES[rail]);
  for (const rail of present) {
    const others = merged.names.allOf(merged[rail]).filter((name) => !claimed.includes(name));
    names.set(merged[rail], [SUPPLY_NAMES[rail], ...others]);
  }
  return withInputs({ ...merged, names: merged.names.renamed(names) }, names.keys());
}

/** What `withSupplies` would do that a user should know: join nets that are more than wells, or meet a short. */
export function supplyFindings(netlist: Netlist, extra: SupplyNames = {}): Finding[] {
  const { names } = netlist;
  const supplies = findSupplies(netlist, extra);
  const findings: Finding[] = [];
  for (const rail of RAILS) {
    const nodes = [...supplies.keys()].filter((node) => supplies.get(node) === rail);
    if (nodes.length < 2) continue;
    const connected = onTransistors(netlist);
    const used = nodes.filter((node) => connected[node]).map((node) => names.of(node));
    if (used.length < 2) continue;
    const message = `joined ${listed(used)} as the supply ${SUPPLY_NAMES[rail]}`;
    findings.push({ rule: "supplies-joined", severity: "note", message, nodes: used });
  }
  const mixed = [...supplies.keys()]
    .map((node) => RAILS.flatMap((rail) => names.allOf(node).find((name) => usualRail(name) === rail) ?? []))
    .filter((pair) => pair.length === RAILS.length);
  const swapped = mixed.length === 2 && supplies.size === 2;
  for (const nodes of swapped ? [] : mixed) {
    findings.push({ rule: "supply-short", severity: "error", message: `${nodes.join(" and ")} are one net`, nodes });
  }
  return findings;
}
