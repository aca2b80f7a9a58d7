import { groupSize } from "../collections/groups.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { D_TYPE, isInput, type Netlist, NONE, P_TYPE } from "../netlist/netlist.ts";
import { type Partition, partitionOf } from "../netlist/partition.ts";
import { type Boundary, boundaryOf } from "./boundary.ts";
import { constantsOf, isTiedOff } from "./constants.ts";

export type Process = "nmos" | "cmos";
export const PROCESSES = ["nmos", "cmos"] as const;

// What a subnetwork touches.
export const ON_VDD = 1;
export const ON_GND = 2;
export const ON_BOTH = ON_VDD | ON_GND;
/** An input or a block's output. */
export const DRIVEN = 4;
/** A port that is no input, though the outside may drive it too. */
export const PINNED = 8;
/** One of its nodes is a gate or a block's input. */
export const READ = 16;
/** Likewise, outside the subnetwork. */
export const READ_OUTSIDE = 32;

/** What every check needs to know about a netlist. */
export interface Survey extends Boundary {
  readonly netlist: Netlist;
  readonly process: Process;
  readonly partition: Partition;
  /** By subnetwork, the bits above. */
  readonly touches: Uint8Array;
  /** By node: LOW or HIGH if it is tied so, else FREE. */
  readonly constant: Uint8Array;
  /** By transistor: 0 if it never joins two nodes. */
  readonly live: Uint8Array;
}

function touchesOf(netlist: Netlist, { drivers, pins }: Boundary): Uint8Array {
  const { count, subnetworkOf } = partitionOf(netlist);
  const { gate, source, drain } = netlist.transistors;
  const touches = new Uint8Array(count);
  const mark = (node: number, bits: number): void => {
    if (subnetworkOf[node] !== NONE) touches[subnetworkOf[node]] |= bits;
  };
  const bitsOf = (input: number): number => (input === netlist.vdd ? ON_VDD : input === netlist.gnd ? ON_GND : DRIVEN);
  for (let t = 0; t < gate.length; t++) {
    if (isInput(netlist, source[t])) mark(drain[t], bitsOf(source[t]));
    if (isInput(netlist, drain[t])) mark(source[t], bitsOf(drain[t]));
    const isOwn = subnetworkOf[gate[t]] === Math.max(subnetworkOf[source[t]], subnetworkOf[drain[t]]);
    mark(gate[t], isOwn ? READ : READ | READ_OUTSIDE);
  }
  for (const node of drivers) mark(node, DRIVEN);
  for (let node = 0; node < pins.length; node++) if (pins[node]) mark(node, PINNED);
  for (const block of netlist.blocks) for (const node of block.inputs) mark(node, READ | READ_OUTSIDE);
  return touches;
}

/** A design is nMOS if its depletion transistors outnumber its p-type ones, or if it has neither. */
function detectProcess({ transistors: { type } }: Netlist): Process {
  const counts = new Int32Array(D_TYPE + 1);
  for (let t = 0; t < type.length; t++) counts[type[t]]++;
  return counts[P_TYPE] > 0 && counts[P_TYPE] >= counts[D_TYPE] ? "cmos" : "nmos";
}

export function surveyOf(netlist: Netlist, process = detectProcess(netlist)): Survey {
  const boundary = boundaryOf(netlist);
  const constant = constantsOf(netlist, boundary);
  const { source, drain, type } = netlist.transistors;
  const live = type.map((_, t) => Number(source[t] !== drain[t] && !isTiedOff(netlist, constant, t)));
  const touches = touchesOf(netlist, boundary);
  return { ...boundary, netlist, process, partition: partitionOf(netlist), touches, constant, live };
}

/** The bits of the subnetwork that holds a transistor; none if it lies between two inputs. */
export function touchesAround({ netlist, partition, touches }: Survey, transistor: number): number {
  const { source, drain } = netlist.transistors;
  const subnetwork = Math.max(partition.subnetworkOf[source[transistor]], partition.subnetworkOf[drain[transistor]]);
  return subnetwork === NONE ? 0 : touches[subnetwork];
}

export function hasFanout(netlist: Netlist, node: number): boolean {
  return groupSize(fanoutOf(netlist), node) > 0;
}

export function hasChannels(netlist: Netlist, node: number): boolean {
  return groupSize(channelsOf(netlist), node) > 0;
}
