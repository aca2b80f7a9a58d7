import { type Netlist, NONE, onTransistors, P_TYPE, TYPE_LETTERS } from "../../lib/netlist/netlist.ts";
import { caseBlindEscape, escapeName } from "../escape.ts";
import { type Feature, reportLosses } from "../losses.ts";
import { decimal } from "../numbers.ts";
import { nodeRemark } from "../remarks.ts";
import type { Host } from "../source.ts";
import { CENTIMICRONS_PER_MICRON, END_WORD, FEMTOFARADS_PER_PICOFARAD, HEADER_WORD, SIM_VERSION } from "./header.ts";

const FORBIDDEN = /[%\s\p{Cc}]/gu;

/** The fields are positional: a width needs a length, and a place needs both. */
function heldFeatures({ transistors: { width, length, x } }: Netlist): Feature[] {
  const held: Feature[] = ["capacitances"];
  if (width.every((value, t) => Number.isNaN(value) === Number.isNaN(length[t]))) held.push("widths and lengths");
  if (x.every((value, t) => Number.isNaN(value) || !Number.isNaN(width[t] + length[t])))
    held.push("the places of transistors");
  return held;
}

/** Berkeley .sim in MIT form, with lengths in micrometres. IRSIM is blind to the case of names. */
export function* writeSim(netlist: Netlist, host: Host): Generator<string> {
  reportLosses(netlist, host, ".sim", heldFeatures(netlist));
  const { nodes, transistors, names, gnd } = netlist;
  const { type, gate, source, drain, length, width, x, y } = transistors;
  const escape = caseBlindEscape(netlist, FORBIDDEN);
  const spelled = Array.from({ length: nodes.count }, (_, node) => escape(names.of(node)));

  yield `| units: ${CENTIMICRONS_PER_MICRON} tech: ${type.includes(P_TYPE) ? "scmos" : "nmos"} format: MIT\n`;
  yield `| ${HEADER_WORD} ${SIM_VERSION}${netlist.name === "" ? "" : ` name ${escapeName(netlist.name, FORBIDDEN)}`}\n`;
  const connected = onTransistors(netlist);
  for (let node = 0; node < nodes.count; node++) {
    if (nodes.flags[node] !== 0 || !connected[node]) yield `| ${nodeRemark(spelled[node], nodes.flags[node])}\n`;
  }
  for (let t = 0; t < transistors.count; t++) {
    let line = `${TYPE_LETTERS[type[t]]} ${spelled[gate[t]]} ${spelled[source[t]]} ${spelled[drain[t]]}`;
    if (!Number.isNaN(length[t] + width[t])) {
      line += ` ${decimal(length[t])} ${decimal(width[t])}`;
      if (!Number.isNaN(x[t] + y[t])) line += ` ${decimal(x[t])} ${decimal(y[t])}`;
    }
    yield `${line}\n`;
  }
  for (let node = 0; node < nodes.count; node++) {
    if (nodes.capacitance[node] > 0 && node !== gnd) {
      const femtofarads = decimal(nodes.capacitance[node] * FEMTOFARADS_PER_PICOFARAD);
      yield `C ${spelled[node]}${gnd === NONE ? "" : ` ${spelled[gnd]}`} ${femtofarads}\n`;
    }
    for (const alias of names.aliasesOf(node)) yield `= ${spelled[node]} ${escape(alias)}\n`;
  }
  yield `| ${END_WORD}\n`;
}
