// Which faults share a machine.
import { groupSize } from "../collections/groups.ts";
import { type Netlist, NONE } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { type Fault, rewires } from "./fault.ts";

/** The shorts and opens that may meet in one subnetwork: these, and one for each few of its transistors. */
const FREE_JOINS = 6;
const TRANSISTORS_PER_JOIN = 16;
/** Groups that a fault is tried in. */
const OPEN_GROUPS = 64;

interface Cluster {
  joins: number;
  largest: number;
  readonly subnetworks: number[];
}

/** Shorts merge subnetworks, whose formulas grow with the cube of their size if they are densely joined. */
class RewiredGroup<Item> {
  readonly items: Item[] = [];
  private readonly clusterOf = new Map<number, Cluster>();

  constructor(private readonly netlist: Netlist) {}

  tryAdd(item: Item, subnetworks: readonly number[]): boolean {
    const { transistors } = partitionOf(this.netlist);
    const alone = (subnetwork: number): Cluster => ({
      joins: 0,
      largest: groupSize(transistors, subnetwork),
      subnetworks: [subnetwork],
    });
    const parts = [...new Set(subnetworks.map((subnetwork) => this.clusterOf.get(subnetwork) ?? alone(subnetwork)))];
    const joins = parts.reduce((sum, part) => sum + part.joins, 1);
    const largest = parts.reduce((most, part) => Math.max(most, part.largest), 0);
    if (joins > FREE_JOINS + largest / TRANSISTORS_PER_JOIN) return false;
    const merged = { joins, largest, subnetworks: parts.flatMap((part) => part.subnetworks) };
    for (const subnetwork of merged.subnetworks) this.clusterOf.set(subnetwork, merged);
    this.items.push(item);
    return true;
  }
}

function subnetworksJoinedBy(netlist: Netlist, { defects }: Fault): number[] {
  const { source, drain } = netlist.transistors;
  const nodes = defects.flatMap((defect) => {
    if (defect.kind === "short") return [defect.node, defect.other];
    return defect.kind === "open" ? defect.transistors.flatMap((t) => [source[t], drain[t]]) : [];
  });
  return [...new Set(nodes.map((node) => partitionOf(netlist).subnetworkOf[node]))].filter((found) => found !== NONE);
}

/** Groups of at most `size`. Neighbours in a list of faults tend to disturb the same nodes, so they stay together. */
export function packFaults<Item extends { readonly fault: Fault }>(
  netlist: Netlist,
  items: readonly Item[],
  size: number,
): Item[][] {
  const groups: Item[][] = [];
  const plain = items.filter(({ fault }) => !rewires(fault));
  for (let first = 0; first < plain.length; first += size) groups.push(plain.slice(first, first + size));

  const open: RewiredGroup<Item>[] = [];
  for (const item of items.filter(({ fault }) => rewires(fault))) {
    const subnetworks = subnetworksJoinedBy(netlist, item.fault);
    if (open.some((group) => group.items.length < size && group.tryAdd(item, subnetworks))) continue;
    const group = new RewiredGroup<Item>(netlist);
    group.tryAdd(item, subnetworks);
    groups.push(group.items);
    if (open.push(group) > OPEN_GROUPS) open.shift();
  }
  return groups;
}
