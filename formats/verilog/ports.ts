// How nets and ports are named in the Verilog that moskit writes.
import { isTopLevelLabel } from "../../lib/netlist/names.ts";
import { isInput, isPort, isSupply, type Netlist } from "../../lib/netlist/netlist.ts";
import { usualRail } from "../../lib/netlist/supplies.ts";
import { escapeName } from "../escape.ts";
import { KEYWORDS } from "./header.ts";

/** An escaped identifier is printable ASCII, in which preprocessors still look for macros, strings and comments. */
const FORBIDDEN = /[%`"]|[^!-~]|\/(?=[/*])|(?<=\()\*/gu;
const BUS_BIT = /^(.+)\[(0|[1-9]\d{0,5})\]$/s;

export const escape = (name: string): string => escapeName(name, FORBIDDEN);
export const identifier = (name: string): string =>
  /^[a-zA-Z_][\w$]*$/.test(name) && !KEYWORDS.has(name) ? name : `\\${escape(name)} `;

export interface Pin {
  readonly name: string;
  readonly node: number;
  readonly direction: "input" | "output";
}

/** A port's further labels are outputs too: that is how two outputs share a net, or one is tied to a supply. */
export function pinsOf(netlist: Netlist): Pin[] {
  const { names } = netlist;
  const pins: Pin[] = [];
  const further: Pin[] = [];
  netlist.nodes.flags.forEach((flags, node) => {
    const direction = isInput(netlist, node) ? "input" : "output";
    if (flags !== 0 && !isSupply(netlist, node)) pins.push({ name: names.of(node), node, direction });
    for (const name of isPort(netlist, node) ? names.aliasesOf(node) : []) {
      if (isTopLevelLabel(name) && !usualRail(name)) further.push({ name, node, direction: "output" });
    }
  });
  return pins.concat(further);
}

/**
 * The ports of the module. Pins a[3] to a[0] are one, if they have no gap and one direction, and no net is called a.
 */
export function portsOf(
  netlist: Netlist,
  pins: readonly Pin[],
): { declarations: Map<string, string>; bits: Map<string, string> } {
  const groups = new Map<string, { pin: Pin; index: number }[]>();
  for (const pin of pins) {
    const [, bus, index] = BUS_BIT.exec(pin.name) ?? [];
    if (bus) (groups.get(bus) ?? groups.set(bus, []).get(bus))?.push({ pin, index: Number(index) });
  }
  if (groups.size > 0) netlist.names.forEach((name) => groups.delete(name));
  const ranges = new Map<string, string>();
  const bits = new Map<string, string>();
  for (const [bus, members] of groups) {
    const [high, low] = [members.sort((a, b) => b.index - a.index)[0], members[members.length - 1]];
    if (high.index - low.index >= members.length || members.some(({ pin }) => pin.direction !== low.pin.direction))
      continue;
    ranges.set(bus, `[${high.index}:${low.index}] `);
    for (const { pin, index } of members) bits.set(pin.name, `${identifier(bus)}[${index}]`);
  }
  const declarations = new Map<string, string>();
  for (const { name, direction } of pins) {
    const port = bits.has(name) ? name.slice(0, name.lastIndexOf("[")) : name;
    declarations.set(identifier(port), `${direction} ${ranges.get(port) ?? ""}${identifier(port)}`);
  }
  return { declarations, bits };
}
