// A search for a counterexample whose BDDs stay small. It follows one undecided assignment down: each round makes
// constants of the variables so far, and adds a few more. It can prove nothing.
import { type Bdd, FALSE, type Roots, TRUE } from "../../bdd/bdd.ts";
import { hash } from "../../bdd/node-table.ts";
import type { Setting } from "../setting.ts";
import type { Addition } from "./additions.ts";
import type { Breadth, Round, Rounds } from "./rounds.ts";

const BREADTH: Breadth = { goals: 1, vectors: Infinity, bits: 10 };
const MOST_ROUNDS = 200;

export interface Probe {
  readonly rounds: number;
  /** A round with a real counterexample. */
  readonly found?: Round;
}

/** The value that a descent gives a variable, if it has the choice. */
type Leaning = (variable: number) => boolean;

/** One descent may end at an X that is real. Zeros make the plainest counterexample, so they come first. */
const LEANINGS: readonly Leaning[] = [
  () => false,
  () => true,
  ...[1, 2].map((seed) => (variable: number) => (hash(variable, seed, variable * variable) & 0x100) !== 0),
];

/** The variables that are 1 in an assignment that satisfies `f`, of those on which it depends and `others`. */
function leaningWitness(bdd: Bdd, f: number, others: readonly number[], leaning: Leaning): Set<number> {
  const ones = new Set(others.filter(leaning));
  while (f !== TRUE) {
    const variable = bdd.topVariable(f);
    const isOne = leaning(variable) ? bdd.high(f) !== FALSE : bdd.low(f) === FALSE;
    ones[isOne ? "add" : "delete"](variable);
    f = isOne ? bdd.high(f) : bdd.low(f);
  }
  return ones;
}

function descend({ bdd, assertion }: Setting, rounds: Rounds, first: Round, leaning: Leaning): Probe {
  const own = assertion.variables.flatMap(({ existsIn, bits }) => (existsIn === "expect" ? [] : bits));
  const pins = new Map<number, number>();
  let additions: readonly Addition[] = [];
  const roots: Roots = (keep) => additions.forEach(({ guard }) => keep(guard));
  return bdd.collecting(roots, (tidy) => {
    let [round, count] = [first, 0];
    while (round.next && count < MOST_ROUNDS) {
      const variables = [...own, ...round.additions.map(({ variable }) => variable)];
      const ones = leaningWitness(bdd, round.goals[0].when, variables, leaning);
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

/** Goes on from a round that has goals. */
export function probe(setting: Setting, rounds: Rounds, first: Round): Probe {
  let spent = 0;
  for (const leaning of LEANINGS) {
    const { rounds: count, found } = descend(setting, rounds, first, leaning);
    spent += count;
    if (found) return { rounds: spent, found };
  }
  return { rounds: spent };
}
