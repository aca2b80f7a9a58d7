import { groupIndices, type Groups, members, packGroups } from "../../../lib/collections/groups.ts";
import { isGeneratedName } from "../../../lib/netlist/names.ts";
import { INPUT, PORT } from "../../../lib/netlist/netlist.ts";
import { transistorState, X } from "../../../lib/sim/values.ts";
import { type Page, type Trace, VALUE_BITS } from "../model.ts";
import type { State } from "./state.ts";

const PROMINENCE = ["input", "output", "supply", "storage", "unnamed"];
/** Collation is slow, and nobody reads through a longer list. */
const MOST_SORTED = 10_000;
const VALUE_MASK = (1 << VALUE_BITS) - 1;

/** The index in `changes.items` of a node's first change after this moment, or the end of its changes. */
export function nextChange({ changes: { start, items } }: Trace, node: number, moment: number): number {
  let [low, high] = [start[node], start[node + 1]];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle] >> VALUE_BITS <= moment) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function valueIn(trace: Trace, node: number, moment: number): number {
  const next = nextChange(trace, node, moment);
  return next === trace.changes.start[node] ? X : trace.changes.items[next - 1] & VALUE_MASK;
}

/** Questions about a page's netlist. */
export class Design {
  readonly nodeCount: number;
  readonly byProminence: readonly number[];
  private readonly fanout: Groups;
  private readonly channels: Groups;

  constructor(readonly page: Page) {
    const { gate, source, drain } = page.transistors;
    this.nodeCount = page.names.length;
    this.fanout = groupIndices(this.nodeCount, gate);
    this.channels = packGroups(this.nodeCount, (add) =>
      source.forEach((node, transistor) => {
        add(node, transistor);
        if (drain[transistor] !== node) add(drain[transistor], transistor);
      }),
    );
    const ranks = Int32Array.from(page.names, ([name], node) =>
      PROMINENCE.indexOf(page.nodes.flags[node] === 0 && isGeneratedName(name) ? "unnamed" : this.roleOf(node)),
    );
    const groups = groupIndices(PROMINENCE.length, ranks);
    const { compare } = new Intl.Collator("en", { numeric: true });
    for (let rank = 0; rank < PROMINENCE.length; rank++) {
      const nodes = members(groups, rank);
      if (nodes.length <= MOST_SORTED) nodes.sort((a, b) => compare(this.nameOf(a), this.nameOf(b)));
    }
    this.byProminence = [...groups.items];
  }

  nameOf(node: number): string {
    return this.page.names[node][0];
  }

  isSupply(node: number): boolean {
    return node === this.page.vdd || node === this.page.gnd;
  }

  isInput(node: number): boolean {
    return (this.page.nodes.flags[node] & INPUT) !== 0;
  }

  roleOf(node: number): string {
    if (this.isSupply(node)) return "supply";
    return this.isInput(node) ? "input" : this.page.nodes.flags[node] & PORT ? "output" : "storage";
  }

  gatedBy(node: number): Int32Array {
    return members(this.fanout, node);
  }

  channelsAt(node: number): Int32Array {
    return members(this.channels, node);
  }

  otherEnd(transistor: number, node: number): number {
    const { source, drain } = this.page.transistors;
    return source[transistor] === node ? drain[transistor] : source[transistor];
  }

  /** Undefined on a page without waveforms. */
  valueOf(node: number, { trace, moment }: State): number | undefined {
    const { traces } = this.page;
    return traces.length === 0 ? undefined : valueIn(traces[trace], node, moment);
  }

  conductionOf(transistor: number, state: State): number | undefined {
    const { type, gate } = this.page.transistors;
    const value = this.valueOf(gate[transistor], state);
    return value === undefined ? undefined : transistorState(type[transistor], value);
  }

  /** The nodes with a name that holds this text, in any case: exact names first, then those that begin with it. */
  search(text: string): { node: number; name: string }[] {
    const wanted = text.toLowerCase();
    const tiers: { node: number; name: string }[][] = [[], [], [], []];
    const tierOf = (name: string): number => {
      const folded = name.toLowerCase();
      return [name === text, folded === wanted, folded.startsWith(wanted), folded.includes(wanted), true].indexOf(true);
    };
    for (const node of this.byProminence) {
      const names = this.page.names[node];
      const name = names.reduce((best, each) => (tierOf(each) < tierOf(best) ? each : best));
      tiers[tierOf(name)]?.push({ node, name });
    }
    return tiers.flat();
  }
}
