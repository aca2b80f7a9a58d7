// The reversible escape for names that a format forbids: "%" and two hexadecimal digits for each UTF-8 byte.
// A reader undoes it only in a file that declares it, so a "%" in another tool's file stays a "%".
import { StringTable } from "../lib/collections/string-table.ts";
import { type Netlist, NONE } from "../lib/netlist/netlist.ts";

export function percentEncoded(text: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}

/** Escapes every match of `forbidden`, a global pattern that must match "%". */
export function escapeName(name: string, forbidden: RegExp): string {
  return name.search(forbidden) < 0 ? name : name.replace(forbidden, percentEncoded);
}

export function unescapeName(name: string): string {
  if (!name.includes("%")) return name;
  return name.replace(/(?:%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

/** The escape for a case-blind format: where names of different nodes differ only in case, capitals are escaped too. */
export function caseBlindEscape(netlist: Netlist, forbidden: RegExp): (name: string) => string {
  const owners = new StringTable({ caseBlind: true });
  owners.reserve(netlist.nodes.count);
  const clashes = new Set<string>();
  netlist.names.forEach((name, node) => {
    const owner = owners.set(name, node);
    if (owner !== NONE && owner !== node) clashes.add(name.toLowerCase());
  });
  const forbiddenOrCapital = new RegExp(`${forbidden.source}|[A-Z]`, "gu");
  return (name) =>
    escapeName(name, clashes.size > 0 && clashes.has(name.toLowerCase()) ? forbiddenOrCapital : forbidden);
}
