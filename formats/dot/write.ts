// A Graphviz drawing: nodes are ellipses and transistors boxes; channels are solid lines, and gates dashed arrows.
import { members } from "../../lib/collections/groups.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { didYouMean } from "../../lib/diagnostics/wording.ts";
import { channelsOf, fanoutOf } from "../../lib/netlist/adjacency.ts";
import { isInput, isPort, isSupply, type Netlist, NONE, TYPE_LETTERS } from "../../lib/netlist/netlist.ts";
import { printable } from "../findings/text.ts";
import type { NetlistWriteOptions } from "../format.ts";
import { decimal } from "../numbers.ts";
import type { Host } from "../source.ts";

/** Graphviz takes minutes to lay out more, and nobody could read it. */
const MAX_TRANSISTORS = 2000;
const DEFAULT_DEPTH = 2;

const quoted = (text: string): string => `"${printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;

/** The transistors within `depth` steps of the centres. No step leads through a supply. */
function neighbourhood(netlist: Netlist, centres: readonly number[], depth: number): number[] {
  const { gate, source, drain } = netlist.transistors;
  const reached = new Set(centres);
  const found = new Set<number>();
  let frontier = centres;
  for (let step = 0; step < depth && frontier.length > 0; step++) {
    const touching = frontier.flatMap((node) => [
      ...members(channelsOf(netlist), node),
      ...members(fanoutOf(netlist), node),
    ]);
    for (const transistor of touching) found.add(transistor);
    const terminals = new Set(touching.flatMap((t) => [gate[t], source[t], drain[t]]));
    frontier = [...terminals].filter((node) => !reached.has(node) && !isSupply(netlist, node));
    for (const node of frontier) reached.add(node);
  }
  return [...found].sort((a, b) => a - b);
}

export function* writeDot(
  netlist: Netlist,
  _host: Host,
  { around = [], depth = DEFAULT_DEPTH }: NetlistWriteOptions = {},
): Generator<string> {
  const { names, transistors } = netlist;
  const { type, gate, source, drain, width, length } = transistors;
  if (!Number.isInteger(depth) || depth < 1) throw new Refusal("usage", "--depth must be a whole number from 1");
  const centres = around.map((name) => {
    const node = names.find(name);
    if (node === NONE)
      throw new Refusal("unknown-node", `--around ${name}: there is no such node${didYouMean(name, names)}`);
    return node;
  });
  const drawn = centres.length > 0 ? neighbourhood(netlist, centres, depth) : Array.from(type.keys());
  if (drawn.length > MAX_TRANSISTORS) {
    const advice = centres.length > 0 ? "lessen --depth" : "choose a node with --around";
    throw new Refusal("too-large", `a drawing holds ${MAX_TRANSISTORS} transistors, not ${drawn.length}; ${advice}`);
  }

  yield `digraph ${quoted(netlist.name || "netlist")} {\n  edge [dir=none];\n`;
  for (const node of new Set([...centres, ...drawn.flatMap((t) => [gate[t], source[t], drain[t]])])) {
    if (isSupply(netlist, node)) continue;
    const shape = isInput(netlist, node) ? ", shape=invhouse" : isPort(netlist, node) ? ", peripheries=2" : "";
    yield `  n${node} [label=${quoted(names.of(node))}${shape}${centres.includes(node) ? ", style=filled" : ""}];\n`;
  }
  for (const t of drawn) {
    const size = Number.isNaN(width[t] + length[t]) ? "" : ` ${decimal(width[t])}/${decimal(length[t])}`;
    yield `  t${t} [shape=box, label="${TYPE_LETTERS[type[t]]}${size}"];\n`;
    for (const [terminal, node] of [gate[t], source[t], drain[t]].entries()) {
      // Each use of a supply is drawn apart, or its edges would cross everything.
      const id = isSupply(netlist, node) ? `s${t}_${terminal}` : `n${node}`;
      if (isSupply(netlist, node)) yield `  ${id} [shape=plain, label=${quoted(names.of(node))}];\n`;
      if (terminal === 0) yield `  ${id} -> t${t} [style=dashed, dir=forward];\n`;
      else yield node === netlist.vdd ? `  ${id} -> t${t};\n` : `  t${t} -> ${id};\n`;
    }
  }
  yield "}\n";
}
