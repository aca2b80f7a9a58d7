// The paths that can bring a value to a node. A bus has too many to list, so the search takes the best few.
import { NONE } from "../netlist/netlist.ts";
import { literalOf, negated, STACK_CHANNELS } from "../netlist/signals.ts";
import { VDD } from "./encoding.ts";
import { isStackNode } from "./roles.ts";
import { across, ALWAYS, isObserved, isSource, NEVER, type Stage, type Switch } from "./stage.ts";

const LONGEST_PATH = 12;
/** The ways on from each node that are tried. */
const BRANCHES = 6;
/** For each switch on the node itself. A path from beyond the node's own gate uses up a larger share. */
const MOST_PATHS = 6;
const SHARE_OF_FAR_PATH = 3;
const MOST_STEPS = 60;

export interface Drive {
  readonly value: number;
  /** From the node outwards. */
  readonly path: readonly Switch[];
  readonly source: number;
  /** The literals that must hold, in rising order. */
  readonly conditions: readonly number[];
  /** Of the path, and of any beside it that conducts under the same conditions. */
  conductance: number;
  /** It passes no node that anything reads. */
  readonly direct: boolean;
  /** The nodes on the way that are no mere stack nodes: other gates' outputs, buses and stored bits. */
  readonly crossings: number;
}

/** By slot, the least resistance to a source of `value`, over paths that the search may take. */
function resistancesTo(stage: Stage, links: readonly Switch[], value: number): Float64Array {
  const least = Float64Array.from(stage.flags, (_, slot) =>
    slot === value || (slot > VDD && isSource(stage, slot)) ? 0 : Infinity,
  );
  let changed = true;
  const offer = (slot: number, resistance: number): void => {
    if (resistance >= least[slot] || isSource(stage, slot)) return;
    least[slot] = resistance;
    changed = true;
  };
  for (let round = 0; changed && round < LONGEST_PATH; round++) {
    changed = false;
    for (const { a, b, conductance } of links) {
      offer(a, least[b] + 1 / conductance[value]);
      offer(b, least[a] + 1 / conductance[value]);
    }
  }
  return least;
}

/** A gate with several fingers may repeat a whole stack, and the copies pull together. */
function addParallelPaths(drives: readonly Drive[]): void {
  const bundles = new Map<string, Drive[]>();
  for (const drive of drives.filter((drive) => drive.direct)) {
    const key = drive.conditions.join();
    const bundle = bundles.get(key);
    if (!bundle) bundles.set(key, [drive]);
    else if (!overlap(drive, bundle[bundle.length - 1])) bundle.push(drive);
  }
  for (const bundle of bundles.values()) {
    const total = bundle.reduce((sum, drive) => sum + drive.conductance, 0);
    for (const drive of bundle) drive.conductance = total;
  }
}

/** Paths that share a switch meet before they reach the node. */
export function overlap(one: Drive, other: Drive): boolean {
  return one.path.some((link) => other.path.includes(link));
}

export function areExclusive(one: Drive, other: Drive): boolean {
  return one.conditions.some((literal) => other.conditions.includes(negated(literal)));
}

/** Gives a function from a slot to the paths that bring it `value` through `links`, strongest first. */
export function driveFinder(stage: Stage, links: readonly Switch[], value: number): (slot: number) => Drive[] {
  const usable = new Set(links.filter((link) => link.condition !== NEVER));
  const least = resistancesTo(stage, [...usable], value);
  const ways = stage.switchesAt.map((all, slot) => {
    const cost = (link: Switch): number => 1 / link.conductance[value] + least[across(link, slot)];
    return all.filter((link) => usable.has(link) && cost(link) < Infinity).sort((x, y) => cost(x) - cost(y));
  });
  const onPath = new Uint8Array(stage.flags.length);
  const isCrossing = stage.flags.map((_, slot) =>
    Number(stage.switchesAt[slot].length > STACK_CHANNELS || !isStackNode(stage, slot)),
  );
  const path: Switch[] = [];
  let crossings = 0;
  let drives: Drive[] = [];
  let [pathsLeft, stepsLeft] = [0, 0];

  const arrive = (source: number, resistance: number, direct: boolean): void => {
    const level = source > VDD ? literalOf(source, value === 0) : ALWAYS;
    if (path.some((link) => link.condition === negated(level))) return;
    const literals = new Set([level, ...path.map((link) => link.condition)]);
    const conditions = [...literals].filter((literal) => literal !== ALWAYS).sort((x, y) => x - y);
    drives.push({ value, path: path.slice(), source, conditions, conductance: 1 / resistance, direct, crossings });
    pathsLeft -= crossings > 0 ? SHARE_OF_FAR_PATH : 1;
  };
  const follow = (link: Switch, from: number, before: number, direct: boolean): void => {
    const slot = across(link, from);
    if (onPath[slot] || path.some((earlier) => earlier.condition === negated(link.condition))) return;
    if (pathsLeft <= 0 || stepsLeft-- <= 0) return;
    const resistance = before + 1 / link.conductance[value];
    path.push(link);
    if (isSource(stage, slot)) arrive(slot, resistance, direct);
    else if (path.length < LONGEST_PATH) {
      onPath[slot] = 1;
      crossings += isCrossing[slot];
      const branches = Math.min(BRANCHES, ways[slot].length);
      for (let way = 0; way < branches; way++)
        follow(ways[slot][way], slot, resistance, direct && !isObserved(stage, slot));
      crossings -= isCrossing[slot];
      onPath[slot] = 0;
    }
    path.pop();
  };

  return (slot) => {
    drives = [];
    onPath[slot] = 1;
    for (const link of ways[slot]) {
      [pathsLeft, stepsLeft] = [MOST_PATHS, MOST_STEPS];
      follow(link, slot, 0, true);
    }
    onPath[slot] = 0;
    if (drives.length > 1) addParallelPaths(drives);
    return drives.sort((x, y) => y.conductance - x.conductance);
  };
}

export const endsInFeedback = (drive: Drive): boolean => drive.path.some((link) => link.held !== NONE);
