// Which faults share a machine.
import { groupSize } from "../collections/groups.ts";
import { type Netlist, NONE } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { type Fault, rewires } from "./fault.ts";
import { MOST_TAILORED_TRANSISTORS } from "./unit.ts";

/** The shorts and opens that may meet in one subnetwork: these, and one for each few of its transistors. */
const FREE_JOINS = 6;
const TRANSISTORS_PER_JOIN = 16;
/** Groups that a fault is tried in. */
const OPEN_GROUPS = 64;

interface Packed {
  readonly fault: Fault;
}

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

/** True if it puts a switch into a large subnetwork, whose formulas then grow severalfold for the whole group. */
function burdens(netlist: Netlist, { defects }: Fault): boolean {
  const { subnetworkOf, transistors } = partitionOf(netlist);
  const { source, drain } = netlist.transistors;
  return defects.some((defect) => {
    const nodes = "transistor" in defect ? [source[defect.transistor], drain[defect.transistor]] : [defect.node];
    const isLarge = (node: number): boolean =>
      subnetworkOf[node] !== NONE && groupSize(transistors, subnetworkOf[node]) > MOST_TAILORED_TRANSISTORS;
    return defect.kind !== "stuck-input" && nodes.some(isLarge);
  });
}

function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

function rewiredGroups<Item extends Packed>(netlist: Netlist, items: readonly Item[], size: number): Item[][] {
  const groups: RewiredGroup<Item>[] = [];
  for (const item of items) {
    const subnetworks = subnetworksJoinedBy(netlist, item.fault);
    if (groups.slice(-OPEN_GROUPS).some((group) => group.items.length < size && group.tryAdd(item, subnetworks)))
      continue;
    groups.push(new RewiredGroup(netlist));
    groups.at(-1)?.tryAdd(item, subnetworks);
  }
  return groups.map((group) => group.items);
}

/** Groups of at most `size`. Neighbours in a list of faults tend to disturb the same nodes, so they stay together. */
export function packFaults<Item extends Packed>(netlist: Netlist, items: readonly Item[], size: number): Item[][] {
  const [light, heavy, rewiring]: Item[][] = [[], [], []];
  for (const item of items) (rewires(item.fault) ? rewiring : burdens(netlist, item.fault) ? heavy : light).push(item);
  const rewired = rewiredGroups(netlist, rewiring, size);
  // Stuck nodes join nothing, so they can take the lanes that shorts leave empty.
  const odd = light.slice(light.length - (light.length % size));
  const host = rewired.find((group) => group.length + odd.length <= size);
  if (host && odd.every(({ fault }) => fault.defects.every(({ kind }) => kind === "stuck")))
    host.push(...light.splice(light.length - odd.length));
  const apart = [...chunks(light, size), ...chunks(heavy, size)];
  const together = chunks([...light, ...heavy], size);
  return [...(together.length < apart.length ? together : apart), ...rewired];
}
