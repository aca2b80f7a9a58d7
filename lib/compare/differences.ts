// From a pairing of nets to the few edits that would make one circuit the other.
import { classify } from "../collections/classify.ts";
import { groupIndices } from "../collections/groups.ts";
import { NONE } from "../netlist/netlist.ts";
import { deviceRows, isTransistorType, type Wiring } from "./circuit.ts";
import { both, type Both, concatenated, type Side, SIDES, tabulate } from "./columns.ts";
import type { Pair } from "./match.ts";

export type Difference =
  /** Two nets of `side` are one net of the other. `devices` are partners on `stray` and `whole`. */
  | {
      readonly kind: "split";
      readonly side: Side;
      readonly main: number;
      readonly stray: number;
      readonly whole: number;
      readonly devices?: Pair;
    }
  /** Devices that are alike, but for a terminal on `nets`, which are not partners. */
  | { readonly kind: "rewired"; readonly nets: Pair; readonly devices: Pair[]; readonly atGate: boolean }
  | { readonly kind: "type" | "dimensions" | "strength"; readonly devices: Pair }
  /** Partners that differ in size, or that are ports of different names. */
  | { readonly kind: "size" | "port"; readonly nets: Pair }
  /** `counterparts` are the other side's partners of its gate, source and drain, as far as they have any. */
  | { readonly kind: "extra"; readonly side: Side; readonly device: number; readonly counterparts: readonly number[] };

/** For each net of each side, a name that it shares with its partner and with nothing else. */
type Names = Both<Int32Array>;

function namesFrom([a, b]: Both<Wiring>, partner: Int32Array): Names {
  const ofB = tabulate(b.netCount, (net) => a.netCount + net);
  partner.forEach((other, net) => other !== NONE && (ofB[other] = net));
  return [tabulate(a.netCount, (net) => net), ofB];
}

/** Each side's devices that the other lacks. */
function unmatchedDevices(circuits: Both<Wiring>, names: Names): Both<number[]> {
  const rows = both((side) => deviceRows(circuits[side], names[side]));
  const { classOf, count } = classify(rows[0].map((column, at) => concatenated(column, rows[1][at])));
  const { start, items } = groupIndices(count, classOf);
  const firstOfB = circuits[0].type.length;
  const unmatched = both((): number[] => []);
  for (let group = 0; group < count; group++) {
    // A's devices come first in a group, so matching from both ends leaves the surplus.
    let [low, high] = [start[group], start[group + 1] - 1];
    for (; low < high && items[low] < firstOfB && items[high] >= firstOfB; low++) high--;
    for (const device of items.subarray(low, high + 1))
      if (device < firstOfB) unmatched[0].push(device);
      else unmatched[1].push(device - firstOfB);
  }
  return unmatched;
}

/** Two devices that agree in all but one respect. `nets` are where they disagree, unless that is in their type. */
interface NearMiss {
  readonly devices: Pair;
  readonly nets?: Pair;
  readonly atGate: boolean;
}

/** In place of a partner: the net is a piece of another. */
const ABSORBED = -2;
/** Each round of placing strays reaches one net further from the paired ones. */
const MOST_ROUNDS = 4;
/** Keeps the search for near misses linear where very many devices share two nets. */
const MOST_RIVALS = 8;

/** The device's description with each respect left out in turn, and the net left out. */
function blurredViews({ type, gate, source, drain }: Wiring, name: Int32Array, device: number): [string, number][] {
  const [kind, g, s, d] = [type[device], name[gate[device]], name[source[device]], name[drain[device]]];
  if (!isTransistorType(kind)) return [];
  const channel = s < d ? `${s} ${d}` : `${d} ${s}`;
  const views: [string, number][] = [
    [`type ${g} ${channel}`, NONE],
    [`gate ${kind} ${channel}`, gate[device]],
    [`end ${kind} ${g} ${s}`, drain[device]],
    [`end ${kind} ${g} ${d}`, source[device]],
  ];
  // A load or a capacitor has two terminals on one net.
  if (g === s || g === d) views.push([`load ${kind} ${g === s ? d : s}`, gate[device]]);
  if (s === d) views.push([`capacitor ${kind} ${g}`, source[device]]);
  return views;
}

/** Pairs devices that nearly agree. Where there is a choice, it blames the pair of nets that explains the most. */
function nearMisses(circuits: Both<Wiring>, names: Names, unmatched: Both<number[]>): NearMiss[] {
  const ofB = new Map<string, Pair[]>();
  for (const device of unmatched[1]) {
    for (const [key, net] of blurredViews(circuits[1], names[1], device)) {
      const rivals = ofB.get(key) ?? [];
      if (rivals.length < MOST_RIVALS) ofB.set(key, [...rivals, [device, net]]);
    }
  }
  const byCause = new Map<string, NearMiss[]>();
  for (const device of unmatched[0]) {
    for (const [key, net] of blurredViews(circuits[0], names[0], device)) {
      for (const [other, otherNet] of ofB.get(key) ?? []) {
        const nets = net === NONE ? undefined : ([net, otherNet] as const);
        const cause = nets?.join() ?? `type ${device}`;
        if (!byCause.has(cause)) byCause.set(cause, []);
        byCause.get(cause)?.push({ devices: [device, other], nets, atGate: key.startsWith("gate") });
      }
    }
  }
  const used = both(() => new Set<number>());
  return [...byCause.values()]
    .sort((one, other) => other.length - one.length)
    .flat()
    .filter(({ devices }) => {
      if (SIDES.some((side) => used[side].has(devices[side]))) return false;
      for (const side of SIDES) used[side].add(devices[side]);
      return true;
    });
}

/**
 * Places the unpaired nets that near misses lie on: two such become partners, and one that faces a paired net is a
 * piece of that net's partner, which is added to `splits`. False if there was nothing to place.
 */
function placeStrays(
  misses: readonly NearMiss[],
  names: Names,
  partners: Both<Int32Array>,
  splits: Difference[],
): boolean {
  let progress = false;
  for (const { nets, devices } of misses) {
    const side = nets && SIDES.find((each) => partners[each][nets[each]] === NONE);
    if (!nets || side === undefined) continue;
    const [stray, whole] = [nets[side], nets[1 - side]];
    const main = partners[1 - side][whole];
    if (main === ABSORBED) continue;
    progress = true;
    if (main === NONE) {
      [partners[side][stray], partners[1 - side][whole]] = [whole, stray];
      names[side][stray] = names[1 - side][whole];
    } else {
      partners[side][stray] = ABSORBED;
      names[side][stray] = names[side][main];
      splits.push({ kind: "split", side, main, stray, whole, devices });
    }
  }
  return progress;
}

/** Joining two nets may have put devices in parallel, which the other side holds as one. */
function withoutParallels(
  circuits: Both<Wiring>,
  names: Names,
  unmatched: Both<number[]>,
  splits: readonly Difference[],
): Both<number[]> {
  return both((side) => {
    const joined = new Set(
      splits.flatMap((split) => (split.kind === "split" && split.side === side ? [names[side][split.main]] : [])),
    );
    if (joined.size === 0) return unmatched[side];
    const rows = deviceRows(circuits[side], names[side]);
    const { classOf, count } = classify(rows);
    const copies = new Int32Array(count);
    for (const each of classOf) copies[each]++;
    const isJoined = (device: number): boolean => rows.slice(1).some((nets) => joined.has(nets[device]));
    return unmatched[side].filter((device) => !isJoined(device) || copies[classOf[device]]-- === 1);
  });
}

/** What keeps `partner`, which gives a net of B or NONE for each net of A, from being an isomorphism. */
export function differencesUnder(circuits: Both<Wiring>, partner: Int32Array): Difference[] {
  const names = namesFrom(circuits, partner);
  const partners = [
    partner.slice(),
    tabulate(circuits[1].netCount, (net) => (names[1][net] < partner.length ? names[1][net] : NONE)),
  ] as const;
  let unmatched = unmatchedDevices(circuits, names);
  let misses = nearMisses(circuits, names, unmatched);
  const differences: Difference[] = [];
  for (let round = 0; round < MOST_ROUNDS && placeStrays(misses, names, partners, differences); round++) {
    unmatched = withoutParallels(circuits, names, unmatchedDevices(circuits, names), differences);
    misses = nearMisses(circuits, names, unmatched);
  }

  const rewired = new Map<string, Pair[]>();
  for (const { nets, devices, atGate } of misses) {
    const known = nets && rewired.get(nets.join());
    if (!nets) differences.push({ kind: "type", devices });
    else if (known) known.push(devices);
    else {
      const group = [devices];
      rewired.set(nets.join(), group);
      differences.push({ kind: "rewired", nets, devices: group, atGate });
    }
  }
  for (const side of SIDES) {
    const explained = new Set(misses.map(({ devices }) => devices[side]));
    const { gate, source, drain } = circuits[side];
    for (const device of unmatched[side].filter((each) => !explained.has(each))) {
      const counterparts = [gate, source, drain].map((nets) => partners[side][nets[device]]).filter((net) => net >= 0);
      differences.push({ kind: "extra", side, device, counterparts });
    }
  }
  return differences;
}
