// Seeded rearrangements of a netlist, which keep the circuit, and seeded faults, which mostly do not.
import { selectRows } from "../../lib/collections/select-rows.ts";
import { NameTable } from "../../lib/netlist/names.ts";
import { isInput, isPort, N_TYPE, NONE, P_TYPE } from "../../lib/netlist/netlist.ts";

/** `below(n)` gives a whole number under n. */
export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((Math.imul(state ^ (state >>> 15), 0x85ebca6b) >>> 0) / 2 ** 32) * bound);
  };
}

const range = (count) => Array.from({ length: count }, (_, index) => index);

function permutation(count, below) {
  const order = range(count);
  for (let at = count - 1; at > 0; at--) {
    const other = below(at + 1);
    [order[at], order[other]] = [order[other], order[at]];
  }
  return order;
}

/** The same circuit in another order, with channels turned round and new names for all but ports and inputs. */
export function shuffled(netlist, seed) {
  const below = randomSource(seed);
  const order = permutation(netlist.nodes.count, below);
  const placeOf = [];
  order.forEach((node, at) => (placeOf[node] = at));
  const moved = (node) => (node === NONE ? NONE : placeOf[node]);
  const transistors = selectRows(netlist.transistors, permutation(netlist.transistors.count, below));
  const { gate, source, drain, bulk } = transistors;
  for (let t = 0; t < transistors.count; t++) {
    const ends = below(2) ? [source[t], drain[t]] : [drain[t], source[t]];
    [gate[t], bulk[t], source[t], drain[t]] = [gate[t], bulk[t], ...ends].map(moved);
  }
  const isNamed = (node) => isPort(netlist, node) || isInput(netlist, node);
  const names = order.map((node, at) => (isNamed(node) ? netlist.names.of(node) : `shuffled${at}#`));
  const aliases = new Map(order.filter(isNamed).map((node) => [moved(node), netlist.names.aliasesOf(node)]));
  return {
    ...netlist,
    nodes: selectRows(netlist.nodes, order),
    transistors,
    names: new NameTable(names, aliases),
    vectors: [],
    blocks: netlist.blocks.map((block) => ({
      ...block,
      inputs: block.inputs.map(moved),
      outputs: block.outputs.map(moved),
    })),
    vdd: moved(netlist.vdd),
    gnd: moved(netlist.gnd),
  };
}

export const FAULTS = ["gate", "channel", "type", "delete", "add", "open", "short", "swap"];

/** The netlist with one fault of a kind, and the nodes around it. */
export function withFault(netlist, kind, seed) {
  const below = randomSource(seed);
  const old = netlist.transistors;
  // Most of a sparse block is decoupling in parallel, where a fault may change nothing.
  const switches = range(old.count).filter((t) => old.source[t] !== old.drain[t]);
  const [t, u] = [0, 1].map(() => switches[below(switches.length)]);
  const rows = range(old.count).filter((each) => kind !== "delete" || each !== t);
  const transistors = selectRows(old, kind === "add" ? [...rows, t] : rows);
  const { type, gate, source, drain } = transistors;
  const terminals = (each) => [old.gate[each], old.source[each], old.drain[each]];
  const move = (from, to, chosen) => {
    for (const column of [gate, source, drain])
      column.forEach((node, each) => node === from && chosen(each) && (column[each] = to));
  };

  let { nodes, names } = netlist;
  if (kind === "gate") gate[t] = old.gate[u];
  if (kind === "channel") drain[t] = old.gate[u];
  if (kind === "type") type[t] = type[t] === N_TYPE ? P_TYPE : N_TYPE;
  if (kind === "add") gate[old.count] = old.gate[u];
  if (kind === "swap") [gate[t], gate[u]] = [gate[u], gate[t]];
  if (kind === "short") move(old.gate[t], old.gate[u], () => true);
  if (kind === "open") {
    move(old.gate[t], nodes.count, (each) => each >= t && each < t + 8);
    nodes = selectRows(nodes, [...range(nodes.count), old.gate[t]]);
    nodes.flags[nodes.count - 1] = 0;
    names = names.renamed(new Map([[nodes.count - 1, ["stray#"]]]));
  }
  const near = [...terminals(t), ...(["type", "delete", "open"].includes(kind) ? [] : terminals(u))];
  return { netlist: { ...netlist, nodes, names, transistors }, near };
}
