import { D_TYPE, isInput, isSupply, type Netlist, NONE } from "../../lib/netlist/netlist.ts";
import { reportLosses } from "../losses.ts";
import { measureWriter } from "../numbers.ts";
import { nodeRemark } from "../remarks.ts";
import type { Host } from "../source.ts";
import { REMARK_START, TRANSISTOR_REMARK, VERILOG_VERSION } from "./header.ts";
import { escape, identifier, pinsOf, portsOf } from "./ports.ts";

/** Indexed by transistor type. A one-way switch, which simulates faster, serves where one end is an input. */
const ONE_WAY = ["nmos", "pmos", "rnmos"];
const TWO_WAY = ["tranif1", "tranif0", "rtranif1"];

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
  const [w, l] = [measureWriter(" w "), measureWriter(" l ")];
  for (let t = 0; t < transistors.count; t++) {
    const backwards = isInput(netlist, drain[t]) && !isInput(netlist, source[t]);
    const [from, to] = backwards ? [drain[t], source[t]] : [source[t], drain[t]];
    const control = type[t] === D_TYPE ? "1'b1" : spelled[gate[t]];
    const details =
      (type[t] === D_TYPE ? ` depletion ${escape(names.of(gate[t]))}` : "") +
      w(width[t]) +
      l(length[t]) +
      (bulk[t] === NONE ? "" : ` bulk ${escape(names.of(bulk[t]))}`);
    const remark = details === "" ? "" : ` ${REMARK_START}${TRANSISTOR_REMARK}${details}`;
    yield `  ${(isInput(netlist, from) ? ONE_WAY : TWO_WAY)[type[t]]} (${spelled[to]}, ${spelled[from]}, ${control});${remark}\n`;
  }
  yield "endmodule\n";
}
