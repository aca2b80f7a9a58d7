import { isTopLevelLabel } from "../../lib/netlist/names.ts";
import { D_TYPE, isInput, isPort, isSupply, type Netlist, NONE } from "../../lib/netlist/netlist.ts";
import { usualRail } from "../../lib/netlist/supplies.ts";
import { escapeName } from "../escape.ts";
import { reportLosses } from "../losses.ts";
import { decimal } from "../numbers.ts";
import { nodeRemark } from "../remarks.ts";
import type { Host } from "../source.ts";
import { KEYWORDS, REMARK_START, TRANSISTOR_REMARK, VERILOG_VERSION } from "./header.ts";

/** An escaped identifier is printable ASCII, in which preprocessors still look for macros, strings and comments. */
const FORBIDDEN = /[%`"]|[^!-~]|\/(?=[/*])|(?<=\()\*/gu;
const BUS_BIT = /^(.+)\[(0|[1-9]\d{0,5})\]$/s;
/** Indexed by transistor type. A one-way switch, which simulates faster, serves where one end is an input. */
const ONE_WAY = ["nmos", "pmos", "rnmos"];
const TWO_WAY = ["tranif1", "tranif0", "rtranif1"];

const escape = (name: string): string => escapeName(name, FORBIDDEN);
const identifier = (name: string): string =>
  /^[a-zA-Z_][\w$]*$/.test(name) && !KEYWORDS.has(name) ? name : `\\${escape(name)} `;
const size = (key: string, microns: number): string => (Number.isNaN(microns) ? "" : ` ${key} ${decimal(microns)}`);

interface Pin {
  readonly name: string;
  readonly node: number;
  readonly direction: "input" | "output";
}

/** A port's further labels are outputs too: that is how two outputs share a net, or one is tied to a supply. */
function pinsOf(netlist: Netlist): Pin[] {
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

/** The ports of the module. Pins a[3] to a[0] are one, if they have no gap and one direction, and no net is called a. */
function portsOf(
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

/** One flat module of switches. Its nets are wires, which hold no charge. */
export function* writeVerilog(netlist: Netlist, host: Host): Generator<string> {
  reportLosses(netlist, host, "Verilog", ["widths and lengths", "bulk connections"]);
  const { nodes, transistors, names } = netlist;
  const pins = pinsOf(netlist);
  const { declarations, bits } = portsOf(netlist, pins);
  const reference = (name: string): string => bits.get(name) ?? identifier(name);
  const spelled = Array.from({ length: nodes.count }, (_, node) => reference(names.of(node)));
  const further = pins.filter(({ name, node }) => name !== names.of(node));
  const furtherNames = new Set(further.map(({ name }) => name));

  yield `${REMARK_START}version ${VERILOG_VERSION}\n`;
  yield `module ${identifier(netlist.name || "top")} (${[...declarations.keys()].map((port) => `\n  ${port}`).join(",")}\n);\n`;
  for (let node = 0; node < nodes.count; node++) {
    const aliases = names.aliasesOf(node).filter((name) => !furtherNames.has(name));
    if (nodes.flags[node] === 0 && aliases.length === 0) continue;
    yield `  ${REMARK_START}${nodeRemark(escape(names.of(node)), nodes.flags[node], aliases.map(escape))}\n`;
  }
  for (const declaration of declarations.values()) yield `  ${declaration};\n`;
  for (let node = 0; node < nodes.count; node++) {
    if (isSupply(netlist, node)) yield `  supply${node === netlist.vdd ? 1 : 0} ${spelled[node]};\n`;
    else if (nodes.flags[node] === 0) yield `  wire ${spelled[node]};\n`;
  }
  for (const { name, node } of further) yield `  assign ${reference(name)} = ${spelled[node]};\n`;

  const { type, gate, source, drain, bulk, width, length } = transistors;
  for (let t = 0; t < transistors.count; t++) {
    const backwards = isInput(netlist, drain[t]) && !isInput(netlist, source[t]);
    const [from, to] = backwards ? [drain[t], source[t]] : [source[t], drain[t]];
    const control = type[t] === D_TYPE ? "1'b1" : spelled[gate[t]];
    const details =
      (type[t] === D_TYPE ? ` depletion ${escape(names.of(gate[t]))}` : "") +
      size("w", width[t]) +
      size("l", length[t]) +
      (bulk[t] === NONE ? "" : ` bulk ${escape(names.of(bulk[t]))}`);
    const remark = details === "" ? "" : ` ${REMARK_START}${TRANSISTOR_REMARK}${details}`;
    yield `  ${(isInput(netlist, from) ? ONE_WAY : TWO_WAY)[type[t]]} (${spelled[to]}, ${spelled[from]}, ${control});${remark}\n`;
  }
  yield "endmodule\n";
}
