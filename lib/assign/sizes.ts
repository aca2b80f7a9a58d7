// Node sizes: from each node's connections, then corrected by capacitance where the netlist has it.
import { members } from "../collections/groups.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { MAX_RANK, N_TYPE, type Netlist, P_TYPE } from "../netlist/netlist.ts";
import { GATES_ENHANCEMENT, OUTPUT } from "./encoding.ts";
import { ALWAYS, isObserved, isSource, type Stage, TRANSMISSION_GATE } from "./stage.ts";

export const INNER = 1;
export const STORING = 2;
export const BUS = 3;
const BUS_CHANNELS = 4;

/** A node with this many times another's capacitance moves by a quarter of the supply at most when they share. */
export const SHARING_RATIO = 3;
/** Picofarads for each micrometre of a transistor's width. Oxide thins as gates shorten, so they suit any process. */
const GATE_CAPACITANCE = 0.0015;
const JUNCTION_CAPACITANCE = 0.001;

/** The truth table of a gate with more inputs is not worth making. */
const MOST_GATES = 10;
/** The 32 rows of a truth table over five variables, one bit a row. */
const COLUMNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
const ALL_ROWS = -1;

/** By slot, the rows in which a path reaches a source, given the rows in which each switch conducts. */
function drivenRows(stage: Stage, conducting: readonly number[]): number[] {
  const driven = stage.flags.map((_, slot): number => (isSource(stage, slot) ? ALL_ROWS : 0));
  for (let changed = true; changed;) {
    changed = false;
    for (const { a, b, index } of stage.switches) {
      const gained = (driven[a] ^ driven[b]) & conducting[index];
      driven[a] |= gained;
      driven[b] |= gained;
      changed ||= gained !== 0;
    }
  }
  return driven;
}

/** Whether every node that is read has a path to a source, whatever the gates are. Stored charge then never shows. */
export function isAlwaysDriven(stage: Stage): boolean {
  const observed = stage.own.filter((slot) => isObserved(stage, slot));
  if (observed.length === 0) return false;
  const isLoaded = (slot: number): boolean =>
    stage.switchesAt[slot].some((link) => link.condition === ALWAYS && isSource(stage, link.a));
  if (observed.every(isLoaded)) return true;

  const gates = [...new Set(stage.switches.map((link) => link.gate))];
  if (gates.length > MOST_GATES || stage.own.length > MOST_GATES ** 2) return false;
  for (let page = 0; page < 2 ** Math.max(0, gates.length - COLUMNS.length); page++) {
    const conducting = stage.switches.map(({ type, gate, condition }) => {
      const variable = gates.indexOf(gate);
      const high = COLUMNS[variable] ?? -((page >> (variable - COLUMNS.length)) & 1);
      return condition === ALWAYS ? ALL_ROWS : type === N_TYPE ? high : type === P_TYPE ? ~high : 0;
    });
    const driven = drivenRows(stage, conducting);
    if (observed.some((slot) => driven[slot] !== ALL_ROWS)) return false;
  }
  return true;
}

/** INNER, STORING or BUS. */
export function sizeClassOf(stage: Stage, slot: number): number {
  const channels = stage.switchesAt[slot].reduce((sum, link) => sum + (link.type === TRANSMISSION_GATE ? 2 : 1), 0);
  if (channels >= BUS_CHANNELS) return BUS;
  return stage.flags[slot] & (GATES_ENHANCEMENT | OUTPUT) ? STORING : INNER;
}

/** Picofarads. A netlist's figure is often the wiring alone, so an estimate for the transistors is added. */
export function loadOn(netlist: Netlist, node: number): number {
  const widthOf = (transistors: Int32Array): number =>
    transistors.reduce((sum, t) => sum + (netlist.transistors.width[t] || 0), 0);
  return (
    (netlist.nodes.capacitance[node] || 0) +
    GATE_CAPACITANCE * widthOf(members(fanoutOf(netlist), node)) +
    JUNCTION_CAPACITANCE * widthOf(members(channelsOf(netlist), node))
  );
}

/** Renumbers from 1 without gaps. */
export function ranked(levels: readonly number[]): number[] {
  const distinct = [...new Set(levels)].sort((x, y) => x - y);
  return levels.map((level) => Math.min(distinct.indexOf(level) + 1, MAX_RANK));
}

/**
 * Raises each node above those with a clearly smaller load. Where loads are alike, the classes keep their order:
 * a designer who lets a bus write a latch has made sure that it can.
 */
export function sizesByLoad(classes: readonly number[], loads: readonly number[]): number[] {
  const order = [...loads.keys()].sort((x, y) => loads[x] - loads[y]);
  const sizes = classes.slice();
  const largestOfClass = new Array<number>(BUS + 1).fill(0);
  let [outweighed, largestOutweighed] = [0, 0];
  for (const node of order) {
    for (; loads[node] > 0 && loads[order[outweighed]] * SHARING_RATIO <= loads[node]; outweighed++) {
      largestOutweighed = Math.max(largestOutweighed, sizes[order[outweighed]]);
    }
    sizes[node] = Math.max(classes[node], 1 + Math.max(largestOutweighed, ...largestOfClass.slice(0, classes[node])));
    largestOfClass[classes[node]] = Math.max(largestOfClass[classes[node]], sizes[node]);
  }
  return ranked(sizes);
}
