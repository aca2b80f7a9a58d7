// Subnetwork inclusion (manual, section 6.6). The subnetwork is copied in at once, so the result stands alone.
import { didYouMean } from "../diagnostics/wording.ts";
import { INPUT, type Netlist, NONE } from "../netlist/netlist.ts";
import { currentDesign, type Design, misuse, shown } from "./design.ts";
import { net } from "./nets.ts";
import { Gnd, type Node, Vdd } from "./node.ts";

export interface IncludeOptions {
  /** Names the copy, so that its nodes are "prefix/file.instance/node". */
  readonly as?: string | number;
  /** Names its nodes "prefix/node". */
  readonly inline?: boolean;
}

/** For each node of `part`, the node of the design that stands for it. */
function copyNodes(design: Design, part: Netlist, connected: ReadonlyMap<number, number>): Int32Array {
  const { builder } = design;
  return Int32Array.from(part.nodes.flags, (flags, node) => {
    const outer = connected.get(node);
    if (outer !== undefined) return outer;
    const { index } = design.addNode(part.names.of(node), flags & INPUT, part.nodes.size[node]);
    for (const alias of part.names.aliasesOf(node)) builder.addAlias(index, design.claim("node", alias));
    builder.nodes.capacitance[index] = part.nodes.capacitance[node];
    return index;
  });
}

function copyInto(design: Design, part: Netlist, connected: ReadonlyMap<number, number>): void {
  const { builder } = design;
  const nodeOf = copyNodes(design, part, connected);
  const { count, type, strength, gate, source, drain, bulk } = part.transistors;
  for (let t = 0; t < count; t++) {
    const copy = design.addTransistor(type[t], strength[t], nodeOf[gate[t]], nodeOf[source[t]], nodeOf[drain[t]]);
    if (bulk[t] !== NONE) builder.transistors.bulk[copy] = nodeOf[bulk[t]];
    for (const measure of ["width", "length", "resistance"] as const)
      builder.transistors[measure][copy] = part.transistors[measure][t];
  }
  const copied = (nodes: readonly number[]): number[] => nodes.map((node) => nodeOf[node]);
  for (const { name, nodes } of part.vectors)
    builder.vectors.push({ name: design.claim("vector", name), nodes: copied(nodes) });
  for (const block of part.blocks) {
    const name = design.claim("block", block.name);
    builder.blocks.push({ ...block, name, inputs: copied(block.inputs), outputs: copied(block.outputs) });
  }
}

/**
 * Adds a copy of an NTK file. `connections` gives, for names in the file, the nodes that replace them.
 * Its supplies join Vdd and Gnd unless they are connected to something else.
 */
export function include(file: string, connections: Readonly<Record<string, Node>>, options: IncludeOptions = {}): void {
  const design = currentDesign();
  if (typeof file !== "string") throw misuse(`the file to include must be a string, not ${shown(file)}`);
  const part = design.options.readNetwork?.(file);
  if (!part) throw misuse(`cannot include ${file}: this network is built without files`);

  const connected = new Map<number, number>();
  for (const [name, outer] of Object.entries(connections ?? {})) {
    const node = part.names.find(name);
    if (node === NONE) throw misuse(`${file} has no node ${name}${didYouMean(name, part.names)}`);
    const index = design.indexOf(outer, `the connection of ${name}`);
    if ((connected.get(node) ?? index) !== index) throw misuse(`node ${name} of ${file} is connected twice`);
    connected.set(node, index);
  }
  if (!connected.has(part.vdd)) connected.set(part.vdd, Vdd.index);
  if (!connected.has(part.gnd)) connected.set(part.gnd, Gnd.index);

  const stem = file.replace(/^.*[/\\]|\.ntk(\.gz)?$/gi, "").replace(/\s/g, "_");
  const copy = net(stem, () => copyInto(design, part, connected));
  if (options.inline) copy.inline();
  else copy.as(options.as ?? "")();
}
