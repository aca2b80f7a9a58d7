// A cell's transistors, wired as its description says that they are used.
import { ensureAssigned } from "../../assign/automatic.ts";
import { resized } from "../../collections/grow.ts";
import { D_TYPE, INPUT, isSupply, type Netlist, NONE, type TransistorColumns } from "../../netlist/netlist.ts";
import { HIGH, LOW } from "../../sim/values.ts";
import type { Cell } from "./cell.ts";

export interface Fixture {
  readonly netlist: Netlist;
  /** The value to which the three-state outputs are pulled, if there are any. */
  readonly pull?: number;
}

function withDirections(netlist: Netlist, { inputs, outputs }: Cell): Netlist {
  const flags = netlist.nodes.flags.slice();
  const nodesOf = (pins: string[]): number[] =>
    pins.map((pin) => netlist.names.find(pin)).filter((node) => node !== NONE && !isSupply(netlist, node));
  for (const node of nodesOf(outputs.map(({ pin }) => pin))) flags[node] &= ~INPUT;
  for (const node of nodesOf(inputs.map(({ name }) => name))) flags[node] |= INPUT;
  return { ...netlist, nodes: { ...netlist.nodes, flags } };
}

/** Joins `nodes` to `rail` by transistors that always conduct, and are weaker than any other. */
function withPulls(netlist: Netlist, nodes: readonly number[], rail: number): Netlist {
  const { count: first, ...old } = netlist.transistors;
  const count = first + nodes.length;
  const columns = Object.entries(old).map(([key, column]) => [key, resized(column, count)]);
  const transistors = { ...Object.fromEntries(columns), count } as TransistorColumns;
  transistors.strength.forEach((strength, transistor) => (transistors.strength[transistor] = strength + 1));
  transistors.type.fill(D_TYPE, first);
  transistors.gate.fill(rail, first);
  transistors.source.fill(rail, first);
  transistors.drain.set(nodes, first);
  return { ...netlist, transistors };
}

/** An output drives nothing if it follows both a weak pull-down and a weak pull-up. */
export function fixturesOf(raw: Netlist, cell: Cell): Fixture[] {
  const netlist = ensureAssigned(withDirections(raw, cell));
  const floating = cell.outputs.filter(({ threeState }) => threeState).map(({ pin }) => netlist.names.find(pin));
  if (floating.length === 0) return [{ netlist }];
  return [
    { netlist: withPulls(netlist, floating, netlist.gnd), pull: LOW },
    { netlist: withPulls(netlist, floating, netlist.vdd), pull: HIGH },
  ];
}
