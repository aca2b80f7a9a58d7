// Turns the verdicts of fights into strengths. A path is as strong as its weakest switch, so a fight is honoured by
// lowering one switch of the losing path below all of the winning one.
import { MAX_RANK, NONE } from "../netlist/netlist.ts";
import type { Drive } from "./drives.ts";
import { VDD } from "./encoding.ts";
import type { Fight } from "./fights.ts";
import { type Role, ROLE_LEVELS } from "./roles.ts";
import type { Stage, Switch } from "./stage.ts";

/** Verdicts can contradict each other, as series paths add up and strengths do not, so the lowering must be cut off. */
const MOST_ROUNDS = 6;
/** After these rounds only ratioed fights go on, so that one that may never happen cannot undo one that must. */
const ROUNDS_FOR_ALL = 2;

function levelOf({ path }: Drive, levels: ArrayLike<number>): number {
  return path.reduce((least, link) => Math.min(least, levels[link.index]), Infinity);
}

export function isHonoured({ winner, loser, verdict }: Fight, strengths: ArrayLike<number>): boolean {
  const lead = levelOf(winner, strengths) - levelOf(loser, strengths);
  return verdict === "even" ? lead === 0 : lead > 0;
}

/** The switch that drops the most voltage; of equals, the nearest to the node, which the fewest other paths share. */
function bottleneckOf({ path, value }: Drive): Switch {
  return path.reduce((worst, link) => (link.conductance[value] < worst.conductance[value] ? link : worst));
}

function levelsOf(roles: readonly Role[], fights: readonly Fight[]): number[] {
  const levels = roles.map((role) => ROLE_LEVELS[role]);
  const lower = (drive: Drive, level: number): void => {
    const { index } = bottleneckOf(drive);
    levels[index] = Math.min(levels[index], level);
  };
  // Ratioed fights come last, and so have the last word. Within each kind a winner has its level before its losers.
  const ordered = fights.toSorted(
    (x, y) => Number(x.ratioed) - Number(y.ratioed) || y.loser.conductance - x.loser.conductance,
  );
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (const fight of ordered) {
      if (isHonoured(fight, levels) || (!fight.ratioed && round >= ROUNDS_FOR_ALL)) continue;
      const [winning, losing] = [levelOf(fight.winner, levels), levelOf(fight.loser, levels)];
      if (fight.verdict === "even") lower(winning > losing ? fight.winner : fight.loser, Math.min(winning, losing));
      else if (bottleneckOf(fight.loser).held === NONE) lower(fight.loser, winning - 1);
      // A keeper that gives way also gives way to the pass transistors on paths that the search left out.
      else lower(fight.loser, Math.min(winning, ROLE_LEVELS.pass) - 1);
    }
  }
  return levels;
}

/** By switch, from 1 without gaps. Neighbouring levels that carry only one and the same value never meet, and merge. */
export function strengthsOf(stage: Stage, roles: readonly Role[], fights: readonly Fight[]): Uint8Array {
  const levels = levelsOf(roles, fights);
  const supplyOf = new Map<number, number>();
  for (const { index, a } of stage.switches) {
    supplyOf.set(levels[index], a <= VDD && (supplyOf.get(levels[index]) ?? a) === a ? a : NONE);
  }
  const ranks = new Map<number, number>();
  let [rank, previous] = [0, NONE];
  for (const [level, supply] of [...supplyOf].sort(([x], [y]) => x - y)) {
    if (supply === NONE || supply !== previous) rank++;
    ranks.set(level, Math.min(rank, MAX_RANK));
    previous = supply;
  }
  return Uint8Array.from(levels, (level) => ranks.get(level) as number);
}
