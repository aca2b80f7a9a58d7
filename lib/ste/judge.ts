// From a trajectory's misses to a verdict, and an assignment that shows it.
import { type Bdd, FALSE, not } from "../bdd/bdd.ts";
import type { Miss, MissGroup, Trajectory } from "./trajectory.ts";

export type Verdict = "proved" | "failed" | "unknown" | "vacuous";

export interface Judgement {
  readonly verdict: Verdict;
  /** All the assignments that have this verdict, unless it is "proved". It can cost far more than the rest. */
  condition(): number;
  /** The BDD variables that are 1 in one such assignment. */
  readonly ones: ReadonlySet<number>;
  /** If failed or unknown: an expectation that this assignment misses. */
  readonly miss?: Miss;
}

/** What a trajectory, or a proof from lemmas, has found. */
export type Outcome = Pick<Trajectory, "groups" | "repeatedConflict"> & { readonly network: { conflict: number } };

type Measure = (miss: Miss) => number;

/** The first miss that, with those before it in its group, leaves no value of the witnesses. */
function firstMiss(bdd: Bdd, group: MissGroup, measure: Measure, care: number): [Miss, Set<number>] | undefined {
  let earlier = FALSE;
  for (const miss of group.misses) {
    const missed = bdd.or(earlier, bdd.and(measure(miss), care));
    const hopeless = bdd.forall(missed, group.witnesses);
    if (hopeless !== FALSE) return [miss, bdd.witness(bdd.and(hopeless, not(earlier)))];
    earlier = missed;
  }
  return undefined;
}

/** `chosen` are the variables of the givens' `exists`: the givens contradict only if they do for all their values. */
export function judge(bdd: Bdd, trajectory: Outcome, assumption: number, chosen: readonly number[]): Judgement {
  const { groups, network, repeatedConflict } = trajectory;
  const care = bdd.and(assumption, not(network.conflict));
  const search = (verdict: Verdict, measure: Measure): Judgement | undefined => {
    const found = groups.map((group) => firstMiss(bdd, group, measure, care)).filter((each) => each !== undefined);
    if (found.length === 0) return undefined;
    const [miss, ones] = found.reduce((first, other) => (other[0].time < first[0].time ? other : first));
    const missedBy = ({ misses, witnesses }: MissGroup): number =>
      bdd.forall(
        misses.reduce((any, each) => bdd.or(any, measure(each)), FALSE),
        witnesses,
      );
    const condition = (): number => groups.reduce((any, group) => bdd.or(any, bdd.and(care, missedBy(group))), FALSE);
    return { verdict, miss, ones, condition };
  };

  const failure = search("failed", ({ opposite }) => opposite);
  if (failure) return failure;
  const impossible = bdd.and(assumption, bdd.or(repeatedConflict, bdd.forall(network.conflict, chosen)));
  if (impossible !== FALSE) return { verdict: "vacuous", ones: bdd.witness(impossible), condition: () => impossible };
  const doubt = search("unknown", ({ opposite, unknown }) => bdd.or(opposite, unknown));
  return doubt ?? { verdict: "proved", ones: new Set(), condition: () => FALSE };
}
