import { Bdd, FALSE, not, TRUE } from "../bdd/bdd.ts";
import { Refusal } from "../diagnostics/finding.ts";
import { didYouMean } from "../diagnostics/wording.ts";
import { type Netlist, NONE } from "../netlist/netlist.ts";
import { ExpressionEvaluator } from "./expression.ts";
import type { Assertion, Claim, NodeName } from "./specification.ts";
import { type Rails, SymbolicNetwork, UNKNOWN } from "./symbolic-network.ts";

export type Verdict = "proved" | "failed" | "unknown" | "vacuous";

export interface ProofResult {
  readonly name: string;
  readonly verdict: Verdict;
  /** Unless proved: values of the variables that show the verdict, most significant bit first. */
  readonly counterexample?: Record<string, string>;
  /** If failed or unknown: the first expectation that those values break. */
  readonly node?: string;
  readonly time?: number;
  readonly expected?: "0" | "1";
}

/** By time, what each node is claimed to be. */
type Sequence = Map<number, Rails>[];

interface Miss {
  readonly node: number;
  readonly time: number;
  readonly claimed: Rails;
  readonly condition: number;
}

function resolveNodes(netlist: Netlist, { name, position }: NodeName): readonly number[] {
  const node = netlist.names.find(name);
  if (node !== NONE) return [node];
  const vector = netlist.vectors.find((vector) => vector.name.toLowerCase() === name.toLowerCase());
  if (vector) return vector.nodes;
  throw new Refusal("unknown-node", `there is no node or vector ${name}${didYouMean(name, netlist.names)}`, position);
}

/** The weakest sequence that satisfies the claims (paper 008, section 5). */
function definingSequence(netlist: Netlist, bdd: Bdd, claims: readonly Claim[]): Sequence {
  const evaluator = new ExpressionEvaluator(bdd);
  const sequence: Sequence = [];
  for (const claim of claims) {
    const nodes = claim.nodes.flatMap((name) => resolveNodes(netlist, name)).reverse();
    const value = evaluator.assigned(claim.value, nodes.length);
    const unguarded = not(claim.guard ? evaluator.truth(claim.guard) : TRUE);
    for (const [from, to] of claim.times) {
      for (let time = from; time <= to; time++) {
        const state = (sequence[time] ??= new Map());
        nodes.forEach((node, bit) => {
          const { high, low } = state.get(node) ?? UNKNOWN;
          state.set(node, {
            high: bdd.and(high, bdd.or(unguarded, value[bit])),
            low: bdd.and(low, bdd.or(unguarded, not(value[bit]))),
          });
        });
      }
    }
  }
  return sequence;
}

/** Symbolic trajectory evaluation of one assertion, from the state in which every node is X. */
export function prove(netlist: Netlist, assertion: Assertion): ProofResult {
  const bdd = new Bdd();
  const antecedent = definingSequence(netlist, bdd, assertion.givens);
  const consequent = definingSequence(netlist, bdd, assertion.expects);
  const network = new SymbolicNetwork(netlist, bdd);
  const opposite: Miss[] = [];
  const undecided: Miss[] = [];

  for (let time = 0; time < Math.max(antecedent.length, consequent.length); time++) {
    if (assertion.timing === "step" && time > 0) network.advance();
    network.constrain(antecedent[time] ?? new Map());
    if (assertion.timing === "phase") network.settle();
    for (const [node, claimed] of consequent[time] ?? []) {
      const { high, low } = network.railsOf(node);
      const excess = bdd.or(bdd.and(high, not(claimed.high)), bdd.and(low, not(claimed.low)));
      const isX = bdd.and(high, low);
      opposite.push({ node, time, claimed, condition: bdd.and(excess, not(isX)) });
      undecided.push({ node, time, claimed, condition: bdd.and(excess, isX) });
    }
  }

  const { name, variables } = assertion;
  const valuesOf = (ones: Set<number>): Record<string, string> =>
    Object.fromEntries(
      variables.map(({ name, bits }) => [
        name,
        bits
          .map((bit) => Number(ones.has(bit)))
          .reverse()
          .join(""),
      ]),
    );
  const firstOf = (misses: Miss[], verdict: Verdict): ProofResult | undefined => {
    for (const { node, time, claimed, condition } of misses) {
      const possible = bdd.and(condition, not(network.conflict));
      if (possible === FALSE) continue;
      const ones = bdd.witness(possible);
      const expected = bdd.evaluate(claimed.high, ones) ? "1" : "0";
      return { name, verdict, counterexample: valuesOf(ones), node: netlist.names.of(node), time, expected };
    }
    return undefined;
  };

  const failure = firstOf(opposite, "failed");
  if (failure) return failure;
  if (network.conflict !== FALSE)
    return { name, verdict: "vacuous", counterexample: valuesOf(bdd.witness(network.conflict)) };
  return firstOf(undecided, "unknown") ?? { name, verdict: "proved" };
}
