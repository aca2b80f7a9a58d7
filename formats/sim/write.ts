import { isPort, type Netlist, P_TYPE, TYPE_LETTERS } from "../../lib/netlist/netlist.ts";
import { escapeName } from "../escape.ts";
import { decimal } from "../numbers.ts";
import type { Host } from "../source.ts";
import { CENTIMICRONS_PER_MICRON, FEMTOFARADS_PER_PICOFARAD, HEADER_WORD, PORT_WORD, SIM_VERSION } from "./header.ts";

const escape = (name: string): string => escapeName(name, /[%\s\p{Cc}]/gu);

function reportLosses(netlist: Netlist, host: Host): void {
  const lost = [
    netlist.assigned && "strengths and sizes",
    netlist.vectors.length > 0 && "vectors",
    netlist.blocks.length > 0 && "functional blocks",
  ].filter(Boolean);
  if (lost.length === 0) return;
  const message = `.sim cannot hold ${lost.join(", ")}; write NTK to keep them`;
  host.report({ rule: "not-written", severity: "warning", message, nodes: [] });
}

/** Berkeley .sim in MIT form, with lengths in micrometres. */
export function* writeSim(netlist: Netlist, host: Host): Generator<string> {
  reportLosses(netlist, host);
  const { nodes, transistors, names } = netlist;
  const { type, gate, source, drain, length, width, x, y } = transistors;
  const spelled = Array.from({ length: nodes.count }, (_, node) => escape(names.of(node)));

  yield `| units: ${CENTIMICRONS_PER_MICRON} tech: ${type.includes(P_TYPE) ? "cmos" : "nmos"} format: MIT\n`;
  yield `| ${HEADER_WORD} ${SIM_VERSION}\n`;
  for (let node = 0; node < nodes.count; node++) if (isPort(netlist, node)) yield `| ${PORT_WORD} ${spelled[node]}\n`;
  for (let t = 0; t < transistors.count; t++) {
    let line = `${TYPE_LETTERS[type[t]]} ${spelled[gate[t]]} ${spelled[source[t]]} ${spelled[drain[t]]}`;
    if (!Number.isNaN(length[t] + width[t])) {
      line += ` ${decimal(length[t])} ${decimal(width[t])}`;
      if (!Number.isNaN(x[t])) line += ` ${decimal(x[t])} ${decimal(y[t])}`;
    }
    yield `${line}\n`;
  }
  for (let node = 0; node < nodes.count; node++) {
    if (nodes.capacitance[node] > 0 && netlist.gnd >= 0 && node !== netlist.gnd) {
      yield `C ${spelled[node]} ${spelled[netlist.gnd]} ${decimal(nodes.capacitance[node] * FEMTOFARADS_PER_PICOFARAD)}\n`;
    }
    for (const alias of names.aliasesOf(node)) yield `= ${spelled[node]} ${escape(alias)}\n`;
  }
}
