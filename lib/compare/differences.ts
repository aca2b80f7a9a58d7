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
  | { readonly kind: "extra"; readonly side: Side; readonly device: number };

/** For each net of each side, a name that it shares with its partner and with nothing else. */
type Names = Both<Int32Array>;

function namesFrom([a, b]: Both<Wiring>, partner: Int32Array): Names {
  const ofB = tabulate(b.netCount, (net) => a.netCount + net);
  partner.forEach((other, net) => other !== NONE && (ofB[other] = net));
  return [tabulate(a.netCount, (net) => net), ofB];
}

/** Each side's devices that the other lacks. */
export function unmatchedDevices(circuits: Both<Wiring>, names: Names): Both<number[]> {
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

/** Keeps the search for near misses linear where very many devices share two nets. */
const MOST_RIVALS = 8;

/** The device's description with each respect left out in turn, and the net left out. */
function blurredViews({ type, gate, source, drain }: Wiring, name: Int32Array, device: number): [string, number][] {
  const [kind, g, s, d] = [type[device], name[gate[device]], name[source[device]], name[drain[device]]];
  if (!isTransistorType(kind)) return [];
  const channel = s < d ? `${s} ${d}` : `${d} ${s}`;
  return [
    [`type ${g} ${channel}`, NONE],
    [`gate ${kind} ${channel}`, gate[device]],
    [`end ${kind} ${g} ${s}`, drain[device]],
    [`end ${kind} ${g} ${d}`, source[device]],
  ];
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

/** Finds the unpaired nets that are pieces of paired ones, and gives them those nets' names. */
function absorbStrays(misses: readonly NearMiss[], names: Names, partners: Both<Int32Array>): Difference[] {
  const splits: Difference[] = [];
  const absorbed = both(() => new Set<number>());
  for (const { nets, devices } of misses) {
    for (const side of nets ? SIDES : []) {
      const [stray, whole] = [(nets as Pair)[side], (nets as Pair)[1 - side]];
      const main = partners[1 - side][whole];
      if (partners[side][stray] !== NONE || main === NONE || absorbed[side].has(stray)) continue;
      absorbed[side].add(stray);
      names[side][stray] = names[side][main];
      splits.push({ kind: "split", side, main, stray, whole, devices });
    }
  }
  return splits;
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
    partner,
    tabulate(circuits[1].netCount, (net) => (names[1][net] < partner.length ? names[1][net] : NONE)),
  ] as const;
  let unmatched = unmatchedDevices(circuits, names);
  let misses = nearMisses(circuits, names, unmatched);
  const differences = absorbStrays(misses, names, partners);
  if (differences.length > 0) {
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
    for (const device of unmatched[side]) if (!explained.has(device)) differences.push({ kind: "extra", side, device });
  }
  return differences;
}
