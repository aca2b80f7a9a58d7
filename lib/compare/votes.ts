// Pairs the nets that a fault touches. They are like no other net, but most of their terminals are like their
// partner's.
import { members } from "../collections/groups.ts";
import type { Alignment } from "./alignment.ts";

/** A view that more nets share says too little, and its votes would take quadratic time. */
const MOST_SHARERS = 16;
/** Only votes this close to the best are acted on; the rest may be better informed next time. */
const SHARE_OF_BEST = 0.5;
/** Enough to settle a tie, and no more. */
const PREFERENCE = 1e-6;

interface Tally {
  readonly a: number;
  readonly b: number;
  score: number;
}

/** Each view that nets of both sides have gives one vote, shared among their pairs. The best come first. */
function tallies(alignment: Alignment, preferred: (net: number) => number): Tally[] {
  const { terminals, view, firstOfB, wiring } = alignment;
  const sharers = new Map<number, [number[], number[]]>();
  for (const net of alignment.unpaired()) {
    for (const terminal of members(terminals, net)) {
      if (!sharers.has(view[terminal])) sharers.set(view[terminal], [[], []]);
      const nets = (sharers.get(view[terminal]) as number[][])[net < firstOfB ? 0 : 1];
      if (nets.at(-1) !== net) nets.push(net);
    }
  }
  const byPair = new Map<number, Tally>();
  for (const [ofA, ofB] of sharers.values()) {
    const crowd = Math.max(ofA.length, ofB.length);
    alignment.work += MOST_SHARERS * crowd;
    if (crowd > MOST_SHARERS) continue;
    for (const a of ofA) {
      for (const b of ofB) {
        const key = a * wiring.netCount + b;
        const tally = byPair.get(key) ?? { a, b, score: preferred(a) === b ? PREFERENCE : 0 };
        tally.score += 1 / crowd;
        byPair.set(key, tally);
      }
    }
  }
  return [...byPair.values()].sort((one, other) => other.score - one.score);
}

/** Pairs nets that are each other's favourite: without a tie if `margin` is "clear". False if there are none. */
export function pairByVotes(
  alignment: Alignment,
  preferred: (net: number) => number,
  margin: "clear" | "any",
): boolean {
  const ranked = tallies(alignment, preferred);
  const favourite = new Map<number, Tally>();
  const tied = new Set<number>();
  for (const tally of ranked) {
    for (const net of [tally.a, tally.b]) {
      const best = favourite.get(net);
      if (!best) favourite.set(net, tally);
      else if (margin === "clear" && best.score - tally.score < PREFERENCE / 2) tied.add(net);
    }
  }
  const winners = ranked.filter((tally) =>
    [tally.a, tally.b].every((net) => favourite.get(net) === tally && !tied.has(net)),
  );
  for (const { a, b, score } of winners) if (score >= SHARE_OF_BEST * winners[0].score) alignment.pair(a, b);
  return winners.length > 0;
}
