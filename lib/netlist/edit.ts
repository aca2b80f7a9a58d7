import { UnionFind } from "../collections/union-find.ts";
import { NetlistBuilder } from "./builder.ts";
import { INPUT, type Netlist, NONE } from "./netlist.ts";

/** A netlist in which `nodes` are inputs too. */
export function withInputs(netlist: Netlist, nodes: Iterable<number>): Netlist {
  const flags = netlist.nodes.flags.slice();
  for (const node of nodes) flags[node] |= INPUT;
  return { ...netlist, nodes: { ...netlist.nodes, flags } };
}

/** A netlist in which each set of `joined` is one node, with all the names, flags and capacitance of its members. */
export function withNodesJoined(netlist: Netlist, joined: UnionFind): Netlist {
  const { setOf, count } = joined.number();
  if (count === netlist.nodes.count) return netlist;

  const builder = new NetlistBuilder();
  const old = netlist.nodes;
  for (let node = 0; node < old.count; node++) {
    const merged = setOf[node];
    if (merged === builder.nodeCount) builder.addNode(netlist.names.of(node));
    else builder.addAlias(merged, netlist.names.of(node));
    for (const alias of netlist.names.aliasesOf(node)) builder.addAlias(merged, alias);
    const { flags, size, x, y } = builder.nodes;
    flags[merged] |= old.flags[node];
    size[merged] = Math.max(size[merged], old.size[node]);
    if (!Number.isNaN(old.capacitance[node])) builder.addCapacitance(merged, old.capacitance[node]);
    if (Number.isNaN(x[merged])) {
      x[merged] = old.x[node];
      y[merged] = old.y[node];
    }
  }

  const { nodes, names } = builder.build();
  const renumber = (node: number): number => (node === NONE ? NONE : setOf[node]);
  const { gate, source, drain, bulk } = netlist.transistors;
  return {
    ...netlist,
    nodes,
    names,
    transistors: {
      ...netlist.transistors,
      gate: gate.map(renumber),
      source: source.map(renumber),
      drain: drain.map(renumber),
      bulk: bulk.map(renumber),
    },
    vectors: netlist.vectors.map((vector) => ({ ...vector, nodes: vector.nodes.map(renumber) })),
    blocks: netlist.blocks.map((block) => ({
      ...block,
      inputs: block.inputs.map(renumber),
      outputs: block.outputs.map(renumber),
    })),
    vdd: renumber(netlist.vdd),
    gnd: renumber(netlist.gnd),
  };
}

/** A netlist in which each pair is one node. */
export function withNodePairsJoined(netlist: Netlist, pairs: readonly (readonly [number, number])[]): Netlist {
  if (pairs.length === 0) return netlist;
  const joined = new UnionFind(netlist.nodes.count);
  for (const [one, other] of pairs) joined.join(one, other);
  return withNodesJoined(netlist, joined);
}
