import { INPUT, isPort, type Netlist, NONE, onTransistors, P_TYPE } from "../../lib/netlist/netlist.ts";
import { caseBlindEscape, escapeName } from "../escape.ts";
import { reportLosses } from "../losses.ts";
import { decimal, measureWriter } from "../numbers.ts";
import { nodeRemark } from "../remarks.ts";
import type { Host } from "../source.ts";
import { NO_BULK, OUR_DIRECTIVE, SPICE_VERSION } from "./header.ts";

/** Separators, quotes and comment marks; "0" is ground, and simulators fold or refuse what is not ASCII. */
const FORBIDDEN = /[%=,;'"(){}\\]|[^!-~]|^[$*+/]|\/(?=\/)|:$|^0$/gu;
/** Indexed by transistor type. The models are placeholders, which a process's own replace. */
const MODELS = [
  ["nfet", "nmos level=1 vto=0.7"],
  ["pfet", "pmos level=1 vto=-0.7"],
  ["dfet", "nmos level=1 vto=-3"],
];
const PORTS_PER_LINE = 8;

/** One flat subcircuit, whose pins are the supplies, the inputs and the ports. */
export function* writeSpice(netlist: Netlist, host: Host): Generator<string> {
  reportLosses(netlist, host, "SPICE", ["widths and lengths", "capacitances", "bulk connections"]);
  const { nodes, transistors, names, vdd, gnd } = netlist;
  const { type, gate, source, drain, bulk, width, length } = transistors;
  const escape = caseBlindEscape(netlist, FORBIDDEN);
  const spelled = Array.from({ length: nodes.count }, (_, node) => escape(names.of(node)));
  const title = escapeName(netlist.name || "top", FORBIDDEN);

  yield `* ${title}\n*${OUR_DIRECTIVE} version ${SPICE_VERSION}\n`;
  for (const [kind, model] of MODELS.entries()) if (type.includes(kind)) yield `.model ${model.join(" ")}\n`;
  yield `.subckt ${title}`;
  let pins = 0;
  for (let node = 0; node < nodes.count; node++) {
    if (nodes.flags[node] !== 0) yield `${++pins % PORTS_PER_LINE === 0 ? "\n+" : ""} ${spelled[node]}`;
  }
  yield "\n";

  const connected = onTransistors(netlist);
  for (let node = 0; node < nodes.count; node++) {
    const aliases = names.aliasesOf(node);
    if (nodes.flags[node] & INPUT || aliases.length > 0 || !(connected[node] || isPort(netlist, node))) {
      yield `*${OUR_DIRECTIVE} ${nodeRemark(spelled[node], nodes.flags[node], aliases.map(escape))}\n`;
    }
  }
  const [w, l] = [measureWriter(" w=", "u"), measureWriter(" l=", "u")];
  for (let t = 0; t < transistors.count; t++) {
    const body = bulk[t] !== NONE ? bulk[t] : type[t] === P_TYPE ? vdd : gnd;
    const terminals = `${spelled[drain[t]]} ${spelled[gate[t]]} ${spelled[source[t]]} ${spelled[body === NONE ? source[t] : body]}`;
    const name = `M${t + 1}${bulk[t] === NONE ? NO_BULK : ""}`;
    yield `${name} ${terminals} ${MODELS[type[t]][0]}${w(width[t])}${l(length[t])}\n`;
  }
  for (let node = 0; node < nodes.count; node++) {
    const picofarads = nodes.capacitance[node];
    if (picofarads > 0 && node !== gnd)
      yield `C${node + 1} ${spelled[node]} ${gnd === NONE ? "0" : spelled[gnd]} ${decimal(picofarads)}p\n`;
  }
  yield `.ends ${title}\n`;
}
