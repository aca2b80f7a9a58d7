// Between a netlist and the records of schema.ts.
import type { Finding } from "../../lib/diagnostics/finding.ts";
import { NetlistBuilder } from "../../lib/netlist/builder.ts";
import { INPUT, isInput, isPort, type Netlist, NONE, PORT, TYPE_LETTERS } from "../../lib/netlist/netlist.ts";
import { rounded } from "../numbers.ts";
import type { JsonPath } from "./locate.ts";
import type { NetlistRecord, NodeRecord, TransistorRecord } from "./schema.ts";

export const NETLIST_VERSION = 1;

const known = (value: number): number | undefined => (Number.isNaN(value) ? undefined : rounded(value));
const unlessOne = (rank: number): number | undefined => (rank === 1 ? undefined : rank);
const unlessEmpty = <Item>(list: readonly Item[]): Item[] | undefined => (list.length > 0 ? [...list] : undefined);

export function nodeRecord(netlist: Netlist, node: number): NodeRecord {
  const { names, nodes } = netlist;
  return {
    name: names.of(node),
    aliases: unlessEmpty(names.aliasesOf(node)),
    input: isInput(netlist, node) || undefined,
    port: isPort(netlist, node) || undefined,
    size: unlessOne(nodes.size[node]),
    capacitance: known(nodes.capacitance[node]),
    x: known(nodes.x[node]),
    y: known(nodes.y[node]),
  };
}

export function transistorRecord({ names, transistors, cellNames }: Netlist, t: number): TransistorRecord {
  return {
    type: TYPE_LETTERS[transistors.type[t]],
    gate: names.of(transistors.gate[t]),
    source: names.of(transistors.source[t]),
    drain: names.of(transistors.drain[t]),
    bulk: transistors.bulk[t] === NONE ? undefined : names.of(transistors.bulk[t]),
    strength: unlessOne(transistors.strength[t]),
    width: known(transistors.width[t]),
    length: known(transistors.length[t]),
    resistance: known(transistors.resistance[t]),
    x: known(transistors.x[t]),
    y: known(transistors.y[t]),
    cell: transistors.cell[t] === NONE ? undefined : cellNames[transistors.cell[t]],
  };
}

/** Everything but the nodes and the transistors, which writers take one at a time. */
export function headRecord(netlist: Netlist): Omit<NetlistRecord, "nodes" | "transistors"> {
  const named = (nodes: readonly number[]): string[] => nodes.map((node) => netlist.names.of(node));
  return {
    format: "moskit-netlist",
    version: NETLIST_VERSION,
    name: netlist.name || undefined,
    assigned: netlist.assigned,
    vectors: unlessEmpty(netlist.vectors.map(({ name, nodes }) => ({ name, nodes: named(nodes) }))),
    blocks: unlessEmpty(
      netlist.blocks.map((block) => ({ ...block, inputs: named(block.inputs), outputs: named(block.outputs) })),
    ),
    findings: unlessEmpty(netlist.findings.map((finding: Finding) => ({ ...finding, nodes: [...finding.nodes] }))),
  };
}

export function netlistOfRecord(record: NetlistRecord, refusal: (path: JsonPath, message: string) => Error): Netlist {
  const builder = new NetlistBuilder();
  const nodeOf = new Map<string, number>();
  const find = (name: string, ...path: JsonPath): number => {
    const node = nodeOf.get(name);
    if (node === undefined) throw refusal(path, `node ${name} is not declared`);
    return node;
  };

  for (const { name, aliases = [], input, port, size = 1, capacitance = NaN, x = NaN, y = NaN } of record.nodes) {
    const node = builder.addNode(name, (input ? INPUT : 0) | (port ? PORT : 0));
    for (const spelling of [name, ...aliases]) {
      if (nodeOf.has(spelling)) throw refusal(["nodes", node], `the name ${spelling} is declared twice`);
      nodeOf.set(spelling, node);
    }
    for (const alias of aliases) builder.addAlias(node, alias);
    const columns = builder.nodes;
    [columns.size[node], columns.capacitance[node], columns.x[node], columns.y[node]] = [size, capacitance, x, y];
  }
  record.transistors.forEach((transistor, t) => {
    const terminal = (key: "gate" | "source" | "drain" | "bulk"): number =>
      find(transistor[key] as string, "transistors", t, key);
    builder.addTransistor(
      TYPE_LETTERS.indexOf(transistor.type),
      terminal("gate"),
      terminal("source"),
      terminal("drain"),
    );
    const columns = builder.transistors;
    if (transistor.bulk !== undefined) columns.bulk[t] = terminal("bulk");
    if (transistor.cell !== undefined) columns.cell[t] = builder.cellIndex(transistor.cell);
    columns.strength[t] = transistor.strength ?? 1;
    for (const key of ["width", "length", "resistance", "x", "y"] as const) columns[key][t] = transistor[key] ?? NaN;
  });
  record.vectors?.forEach(({ name, nodes }, index) => {
    builder.vectors.push({ name, nodes: nodes.map((node) => find(node, "vectors", index)) });
  });
  record.blocks?.forEach((block, index) => {
    const [inputs, outputs] = [block.inputs, block.outputs].map((list) =>
      list.map((node) => find(node, "blocks", index)),
    );
    builder.blocks.push({ ...block, inputs, outputs });
  });
  for (const finding of record.findings ?? []) builder.findings.push(finding);
  return builder.build({ name: record.name, assigned: record.assigned });
}
