import { isCrossCoupledTie } from "../assign/ties.ts";
import { members } from "../collections/groups.ts";
import { WorkList } from "../collections/work-list.ts";
import { fanoutOf } from "../netlist/adjacency.ts";
import { D_TYPE, isInput, N_TYPE, type Netlist, NONE } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import type { Boundary } from "./boundary.ts";
import { spread } from "./reach.ts";

export const FREE = 0;
export const LOW = 1;
export const HIGH = 2;

/** A constant passes through at most this many gates, so that a huge subnetwork is not visited without end. */
const MAX_ROUNDS = 64;

export function isTiedOn({ transistors: { type, gate } }: Netlist, constant: Uint8Array, t: number): boolean {
  return type[t] === D_TYPE || constant[gate[t]] === (type[t] === N_TYPE ? HIGH : LOW);
}

export function isTiedOff({ transistors: { type, gate } }: Netlist, constant: Uint8Array, t: number): boolean {
  return type[t] !== D_TYPE && constant[gate[t]] === (type[t] === N_TYPE ? LOW : HIGH);
}

/**
 * By node, the value that it is tied to: a path that is always on joins it to one supply, and no path can join it to
 * anything else. A transistor wired as a diode counts as on, since tie cells begin with one.
 */
export function constantsOf(netlist: Netlist, { drivers }: Boundary): Uint8Array {
  const { transistors, vdd, gnd } = netlist;
  const { gate, source, drain } = transistors;
  const partition = partitionOf(netlist);
  const constant = new Uint8Array(netlist.nodes.count);
  if (vdd !== NONE) constant[vdd] = HIGH;
  if (gnd !== NONE) constant[gnd] = LOW;
  const driven = new Set(drivers);

  const mayConduct = (t: number): boolean => !isTiedOff(netlist, constant, t);
  const holds = (t: number, node: number): boolean =>
    isTiedOn(netlist, constant, t) || gate[t] === node || isCrossCoupledTie(netlist, node);
  const held = new WorkList(netlist.nodes.count);
  const contested = new WorkList(netlist.nodes.count);
  let dirty = new WorkList(partition.count);
  let next = new WorkList(partition.count);

  const tie = (subnetwork: number, rail: number): void => {
    const seed = (t: number, from: number, node: number): void => {
      if (!isInput(netlist, from) || !mayConduct(t)) return;
      if (from !== rail) contested.add(node);
      else if (holds(t, node)) held.add(node);
    };
    for (const t of members(partition.transistors, subnetwork)) {
      seed(t, source[t], drain[t]);
      seed(t, drain[t], source[t]);
    }
    if (held.size > 0) {
      for (const node of members(partition.nodes, subnetwork)) if (driven.has(node)) contested.add(node);
      spread(netlist, contested, mayConduct);
      spread(netlist, held, holds);
    }
    while (held.size > 0) {
      const node = held.pop();
      if (contested.has(node) || constant[node] !== FREE) continue;
      constant[node] = constant[rail];
      for (const t of members(fanoutOf(netlist), node)) revisit(t);
    }
    contested.clear();
  };
  const revisit = (t: number): void => {
    const subnetwork = Math.max(partition.subnetworkOf[source[t]], partition.subnetworkOf[drain[t]]);
    if (subnetwork !== NONE) next.add(subnetwork);
  };

  for (let t = 0; t < transistors.count; t++) {
    const node = isInput(netlist, source[t]) ? drain[t] : source[t];
    if (!isInput(netlist, node) && holds(t, node)) revisit(t);
  }
  for (let round = 0; round < MAX_ROUNDS && next.size > 0; round++) {
    [dirty, next] = [next, dirty];
    while (dirty.size > 0) {
      const subnetwork = dirty.pop();
      for (const rail of [vdd, gnd]) if (rail !== NONE) tie(subnetwork, rail);
    }
  }
  return constant;
}
