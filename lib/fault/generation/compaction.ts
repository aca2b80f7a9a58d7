// Few tests for many goals: goals that have a test in common are intersected (Cho and Bryant, section 6).
import { type Bdd, FALSE, TRUE } from "../../bdd/bdd.ts";
import { NodeLimit } from "../../bdd/node-table.ts";
import { sizeOf } from "../../bdd/queries.ts";
import type { Dice } from "./template.ts";

/** Improvement ends after so many passes, or when the passes have read about so many nodes. */
const MOST_PASSES = 200;
const MOST_EFFORT = 2 ** 26;

interface Bundle {
  readonly goals: number[];
  /** The tests that meet all of them. */
  common: number;
}

/** For each goal, the share of all assignments that meet it. */
function densitiesOf(bdd: Bdd, goals: readonly number[]): number[] {
  const known = new Map([
    [TRUE, 1],
    [FALSE, 0],
  ]);
  const density = (f: number): number => {
    if (!known.has(f)) known.set(f, (density(bdd.low(f)) + density(bdd.high(f))) / 2);
    return known.get(f) as number;
  };
  return goals.map(density);
}

/** Puts each goal in the first bundle that it fits. */
function firstFit(bdd: Bdd, goals: readonly number[]): Bundle[] {
  const bundles: Bundle[] = [];
  return bdd.collecting(
    (keep) => bundles.forEach(({ common }) => keep(common)),
    (tidy) => {
      const intersection = (f: number, g: number): number => {
        try {
          return bdd.and(f, g);
        } catch (error) {
          if (!(error instanceof NodeLimit)) throw error;
          tidy(true);
          return FALSE;
        }
      };
      for (const goal of goals) {
        const fitted = bundles.some((bundle) => {
          const common = intersection(bundle.common, goal);
          if (common === FALSE) return false;
          bundle.common = common;
          return bundle.goals.push(goal);
        });
        if (!fitted) bundles.push({ goals: [goal], common: goal });
        tidy();
      }
      return bundles;
    },
  );
}

/**
 * Sets of tests, one test from each of which meets every goal. No goal may be FALSE. The rarest go first. Fitting them
 * again with the bundles kept together, but in another order, never needs more bundles and often needs fewer.
 */
export function compact(bdd: Bdd, goals: readonly number[], dice: Dice): number[] {
  const distinct = [...new Set(goals)];
  const densities = densitiesOf(bdd, distinct);
  const rarestFirst = [...distinct.keys()].sort((a, b) => densities[a] - densities[b]).map((at) => distinct[at]);
  let bundles = firstFit(bdd, rarestFirst);
  const passes = Math.min(MOST_PASSES, MOST_EFFORT / (bundles.length * sizeOf(bdd, distinct)));
  bdd.collecting(
    (keep) => bundles.forEach(({ common }) => keep(common)),
    (tidy) => {
      for (let pass = 1; pass <= passes && bundles.length > 1; pass++) {
        const rank = new Map(bundles.map((bundle, at) => [bundle, pass % 2 === 1 ? -at : dice.below(bundles.length)]));
        const shuffled = bundles.toSorted((a, b) => (rank.get(a) as number) - (rank.get(b) as number));
        const again = firstFit(
          bdd,
          shuffled.flatMap((bundle) => bundle.goals),
        );
        if (again.length <= bundles.length) bundles = again;
        tidy();
      }
    },
  );
  return bundles.map(({ common }) => common);
}
