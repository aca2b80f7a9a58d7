// Pairs the nets of two circuits that are known to differ, so that as few devices as possible disagree.
//
// It is a heuristic in the manner of Ebeling's Gemini, and decides no verdict. The surest evidence is used first, so
// a fault is walled in by paired nets before anything near it is decided.
import { classify } from "../collections/classify.ts";
import { groupIndices, members } from "../collections/groups.ts";
import { UnionFind } from "../collections/union-find.ts";
import { NONE } from "../netlist/netlist.ts";
import { Alignment } from "./alignment.ts";
import { deviceAt, netAt, TERMINALS, type Wiring } from "./circuit.ts";
import { type Both, tabulate } from "./columns.ts";
import { type Difference, differencesUnder } from "./differences.ts";
import type { Pair } from "./match.ts";
import { pairByVotes } from "./votes.ts";

/** How far round a net to look, in order of trial. Far tells more nets apart; near is blind to more faults. */
const FAR_FIRST = [8, 4, 2, 1, 0];
const NEAR_FIRST = [0, 1, 2, 4, 8];
/** An account with this few differences is not worth another try. */
const FEW_ENOUGH = 1;
/** The alignment may hash this many terminals, and this many more for each that there is. */
const BASE_WORK = 100_000_000;
const WORK_PER_TERMINAL = 100;

/** Groups nets by context and shape, and shows `visit` each group that has nets of both sides. */
function forEachLikeGroup(
  { context, firstOfB }: Alignment,
  nets: ArrayLike<number>,
  shape: Int32Array,
  visit: (ofA: number[], ofB: number[]) => void,
): void {
  const { classOf, count } = classify(
    [context, shape].map((values) => tabulate(nets.length, (at) => values[nets[at]])),
  );
  const { start, items } = groupIndices(count, classOf);
  for (let group = 0; group < count; group++) {
    const ofA: number[] = [];
    const ofB: number[] = [];
    for (let at = start[group]; at < start[group + 1]; at++)
      (nets[items[at]] < firstOfB ? ofA : ofB).push(nets[items[at]]);
    if (ofA.length > 0 && ofB.length > 0) visit(ofA, ofB);
  }
}

/** Pairs the nets that are like one another and nothing else, and spreads from them. */
function pairUnique(alignment: Alignment, depth: number): boolean {
  const shape = alignment.shapes(depth);
  let progress = false;
  for (let nets: ArrayLike<number> = alignment.unpaired(); nets.length > 0;) {
    alignment.changed.clear();
    forEachLikeGroup(alignment, nets, shape, (ofA, ofB) => {
      if (ofA.length > 1 || ofB.length > 1) return;
      alignment.pair(ofA[0], ofB[0]);
      progress = true;
    });
    nets = alignment.changed.toArray().filter((net) => !alignment.isPaired(net));
  }
  return progress;
}

/** The sets of unpaired nets that devices hold together. */
function unpairedRegions(alignment: Alignment): UnionFind {
  const { wiring, terminals } = alignment;
  const regions = new UnionFind(wiring.netCount);
  alignment.work += wiring.netCount;
  for (const net of alignment.unpaired()) {
    for (const terminal of members(terminals, net)) {
      for (let role = 0; role < TERMINALS; role++) {
        const other = netAt(wiring, TERMINALS * deviceAt(terminal) + role);
        if (!alignment.isPaired(other)) regions.join(net, other);
      }
    }
  }
  return regions;
}

/** Breaks symmetry by pairing like nets: only once in each region, since two guesses there could contradict. */
function guess(alignment: Alignment, depth: number, preferred: (net: number) => number): boolean {
  const groups: Both<number[]>[] = [];
  forEachLikeGroup(alignment, alignment.unpaired(), alignment.shapes(depth), (ofA, ofB) => groups.push([ofA, ofB]));
  if (groups.length === 0) return false;
  const regions = unpairedRegions(alignment);
  const guessed = new Set<number>();
  const isFree = (net: number): boolean => !guessed.has(regions.find(net));
  for (const [ofA, ofB] of groups.sort((one, other) => one[0].length - other[0].length)) {
    const candidates = new Set(ofB);
    let next = 0;
    for (const net of ofA) {
      if (!isFree(net)) continue;
      while (next < ofB.length && !isFree(ofB[next])) next++;
      if (next === ofB.length) break;
      const wish = preferred(net);
      const partner = candidates.has(wish) && isFree(wish) ? wish : ofB[next];
      alignment.pair(net, partner);
      guessed.add(regions.find(net)).add(regions.find(partner));
    }
  }
  return true;
}

/** For each net of A, its likeliest partner in B, or NONE. */
function alignNets(
  circuits: Both<Wiring>,
  seeds: readonly Pair[],
  depths: readonly number[],
  preferred: (net: number) => number,
): Int32Array {
  const alignment = new Alignment(circuits);
  const { firstOfB, partner } = alignment;
  const wish = (net: number): number => (preferred(net) === NONE ? NONE : firstOfB + preferred(net));
  for (const [a, b] of seeds) alignment.pair(a, firstOfB + b);

  const steps = [
    ...depths.map((depth) => () => pairUnique(alignment, depth)),
    () => pairByVotes(alignment, wish, "clear"),
    ...FAR_FIRST.map((depth) => () => guess(alignment, depth, wish)),
    () => pairByVotes(alignment, wish, "any"),
  ];
  const workLimit = BASE_WORK + WORK_PER_TERMINAL * alignment.view.length;
  while (alignment.work < workLimit && steps.some((step) => step()));
  return tabulate(firstOfB, (net) => (partner[net] === NONE ? NONE : partner[net] - firstOfB));
}

/** The seeds, and every other net with its preferred partner, if most have one. */
function seedsByPreference(
  [a, b]: Both<Wiring>,
  seeds: readonly Pair[],
  preferred: (net: number) => number,
): Pair[] | undefined {
  const partner = tabulate(a.netCount, preferred);
  for (const [net] of seeds) partner[net] = NONE;
  const taken = new Uint8Array(b.netCount);
  for (const [, other] of seeds) taken[other] = 1;
  const more: Pair[] = [];
  partner.forEach((other, net) => {
    if (other === NONE || taken[other]) return;
    taken[other] = 1;
    more.push([net, other]);
  });
  return 2 * more.length > a.netCount - seeds.length ? [...seeds, ...more] : undefined;
}

export interface Account {
  /** For each net of A, its partner in B or NONE. */
  readonly nets: Int32Array;
  readonly differences: readonly Difference[];
}

/** The shortest account that a few alignments give. `preferred` suggests a partner for a net of A, or NONE. */
export function accountOfMismatch(
  circuits: Both<Wiring>,
  seeds: readonly Pair[],
  preferred: (net: number) => number,
): Account {
  const attempt = (start: readonly Pair[], depths: readonly number[]): Account => {
    const nets = alignNets(circuits, start, depths, preferred);
    return { nets, differences: differencesUnder(circuits, nets) };
  };
  const byName = seedsByPreference(circuits, seeds, preferred);
  const plans: [readonly Pair[], number[]][] = [
    [seeds, FAR_FIRST],
    [seeds, NEAR_FIRST],
  ];
  if (byName) plans.unshift([byName, FAR_FIRST]);
  let best = attempt(...plans[0]);
  for (const plan of plans.slice(1)) {
    if (best.differences.length <= FEW_ENOUGH) break;
    const other = attempt(...plan);
    if (other.differences.length < best.differences.length) best = other;
  }
  return best;
}
