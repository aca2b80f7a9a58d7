// A word that is added to another, or compared with it, must be interleaved with it in the BDD order.
import { type Bdd, FALSE } from "../../bdd/bdd.ts";
import { members } from "../../collections/groups.ts";
import type { Netlist } from "../../netlist/netlist.ts";
import { partitionOf } from "../../netlist/partition.ts";
import { FIRST_OWN_SLOT, readersOf, shapesOf } from "../../netlist/shapes.ts";
import { type Instant, railsAt } from "./history.ts";

const MOST_NODES_SEARCHED = 24;

/** The first variable that a node's signal meets, on a node that depends on no other. */
function neighbourOf(netlist: Netlist, bdd: Bdd, instant: Instant, origin: number): number | undefined {
  const isLiteral = (f: number): boolean => f > FALSE && bdd.low(f) <= FALSE && bdd.high(f) <= FALSE;
  const reached = new Set([origin]);
  for (const node of reached) {
    for (const subnetwork of members(readersOf(netlist), node)) {
      for (const other of members(shapesOf(netlist).slots, subnetwork).subarray(FIRST_OWN_SLOT)) {
        const literal = Object.values(railsAt(instant, other)).find(isLiteral);
        if (literal !== undefined) return bdd.topVariable(literal);
      }
      for (const own of members(partitionOf(netlist).nodes, subnetwork))
        if (reached.size < MOST_NODES_SEARCHED) reached.add(own);
    }
  }
  return undefined;
}

/** For each bit of a vector, the variable beside which it belongs; nothing unless most bits meet one of their own. */
export function neighboursOf(
  netlist: Netlist,
  bdd: Bdd,
  instant: Instant,
  nodes: readonly number[],
): (number | undefined)[] {
  const neighbours = nodes.map((node) => neighbourOf(netlist, bdd, instant, node));
  const distinct = new Set(neighbours.filter((variable) => variable !== undefined)).size;
  return distinct > 1 && 2 * distinct > nodes.length ? neighbours : [];
}
