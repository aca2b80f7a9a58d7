// A search for a counterexample whose BDDs stay small. It follows one undecided assignment down: each round makes
// constants of the variables so far, and adds a few more. It can prove nothing.
import { FALSE, type Roots, TRUE } from "../../bdd/bdd.ts";
import type { Setting } from "../setting.ts";
import type { Addition } from "./additions.ts";
import type { Breadth, Round, Rounds } from "./rounds.ts";

const BREADTH: Breadth = { goals: 1, vectors: Infinity, bits: 10 };
const MOST_ROUNDS = 400;

export interface Probe {
  readonly rounds: number;
  /** A round with a real counterexample. */
  readonly found?: Round;
}

/** Goes on from a round that has goals. */
export function probe({ bdd, assertion }: Setting, rounds: Rounds, first: Round): Probe {
  const own = assertion.variables.flatMap(({ existsIn, bits }) => (existsIn === "expect" ? [] : bits));
  const pins = new Map<number, number>();
  let additions: readonly Addition[] = [];
  const roots: Roots = (keep) => additions.forEach(({ guard }) => keep(guard));
  return bdd.collecting(roots, (tidy) => {
    let [round, count] = [first, 0];
    while (round.next && count < MOST_ROUNDS) {
      const ones = bdd.witness(round.goals[0].when);
      const applying = round.additions.filter(({ guard }) => bdd.evaluate(guard, ones));
      for (const variable of [...own, ...applying.map((addition) => addition.variable)])
        if (!pins.has(variable)) pins.set(variable, ones.has(variable) ? TRUE : FALSE);
      // The choice of the first round was not made for this assignment, and may be large.
      additions = count++ === 0 ? round.additions : round.next;
      tidy();
      round = rounds.run(additions, BREADTH, pins);
      const { judgement, goals } = round;
      if (judgement?.verdict !== "failed" || goals.length > 0) continue;
      const pinned = [...pins.keys()].filter((variable) => pins.get(variable) === TRUE);
      const real = { ...judgement, ones: new Set([...judgement.ones, ...pinned]) };
      const used = round.additions.filter(({ guard }) => guard !== FALSE);
      return { rounds: count, found: { ...round, judgement: real, additions: used, isExact: false } };
    }
    return { rounds: count };
  });
}
