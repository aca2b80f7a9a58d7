// An extractor lists the transistors of each column of a memory in a different order. Sorting them by their
// surroundings lets the columns share one analysis. Any order gives a sound code, so a tie costs only time.
import { groupSize, members } from "../collections/groups.ts";
import { fanoutOf } from "../netlist/adjacency.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";

/** Enough to carry a difference from a column's write driver, through its multiplexer, to each cell. */
const ROUNDS = 4;
/** A node with this many gates, such as a word line, is taken to serve many columns. */
const SHARED_FANOUT = 8;
/** A sort key is a colour of 28 bits and then a position, which together fit a double. */
const POSITIONS = 2 ** 25;

function mixed(one: number, other: number): number {
  const hash = Math.imul(one ^ (one >>> 15), 0x2c1b3c6d) + other;
  return Math.imul(hash ^ (hash >>> 13), 0x297a2d39);
}

export class StructuralOrder {
  private readonly nodeColours: Int32Array;

  constructor(private readonly netlist: Netlist) {
    this.nodeColours = new Int32Array(netlist.nodes.count);
  }

  /** The subnetwork's transistors, by colour refinement. */
  of(subnetwork: number): Int32Array {
    const { nodeColours, netlist } = this;
    const { type, gate, source, drain } = netlist.transistors;
    const { subnetworkOf, transistors } = partitionOf(netlist);
    const listed = members(transistors, subnetwork);
    this.startColours(subnetwork, listed);

    const colours = new Int32Array(listed.length);
    for (let round = 0; ; round++) {
      for (let at = 0; at < listed.length; at++) {
        const t = listed[at];
        const ends = (mixed(nodeColours[source[t]], 0) + mixed(nodeColours[drain[t]], 0)) | 0;
        colours[at] = mixed(mixed(nodeColours[gate[t]], type[t]), ends);
      }
      if (round === ROUNDS) break;
      for (let at = 0; at < listed.length; at++) {
        const t = listed[at];
        if (subnetworkOf[source[t]] === subnetwork) nodeColours[source[t]] += colours[at];
        if (subnetworkOf[drain[t]] === subnetwork) nodeColours[drain[t]] += colours[at];
      }
    }
    const keys = new Float64Array(listed.length);
    for (let at = 0; at < listed.length; at++) keys[at] = (colours[at] >>> 4) * POSITIONS + at;
    keys.sort();
    for (let at = 0; at < listed.length; at++) colours[at] = listed[keys[at] % POSITIONS];
    return colours;
  }

  /**
   * Outside gates get their rank among the shared ones or among the others, which copies have in common; the rest 0.
   */
  private startColours(subnetwork: number, listed: Int32Array): void {
    const { nodeColours, netlist } = this;
    const { gate, source, drain } = netlist.transistors;
    const { subnetworkOf } = partitionOf(netlist);
    const fanout = fanoutOf(netlist);
    const outside = new Set<number>();
    for (const t of listed) {
      if (subnetworkOf[gate[t]] !== subnetwork) outside.add(gate[t]);
      nodeColours[source[t]] = nodeColours[drain[t]] = 0;
    }
    let [shared, single] = [0, 0];
    for (const node of Int32Array.from(outside).sort()) {
      nodeColours[node] = groupSize(fanout, node) >= SHARED_FANOUT ? ++shared : --single;
    }
  }
}
