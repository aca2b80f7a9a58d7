// Derives an indexing relation from the structure of what is expected (Adams et al., figure 3).
//
// The relation says of each term when it is forced to 1 and when to 0. It covers by construction: given values of the
// targets and a root that they make true, choose each term's variables, from the root down, so that they name a
// false operand of a false AND, and the true value of a condition. Then nothing is forced against its value.
import { type Bdd, FALSE, not, TRUE } from "../../bdd/bdd.ts";
import { bitsFor, exclusiveCases } from "../../bdd/words.ts";
import type { Rails } from "../rails.ts";
import type { FreshVariables } from "../variables.ts";
import { indexOf, isComplemented, isTerm, type Terms } from "./terms.ts";

interface Forcing {
  one: number;
  zero: number;
}

export class BackPropagation {
  readonly variables: number[] = [];
  /** By root, the case in which it is forced to 1. */
  readonly cases: ReadonlyMap<number, number>;
  /** By index of a term. */
  private readonly forcings = new Map<number, Forcing>();
  /** What the index variables must satisfy, for some values of the targets to go with them. */
  private readonly conditions: number[] = [];
  private readonly uses = new Map<number, number>();

  constructor(
    private readonly bdd: Bdd,
    private readonly terms: Terms,
    fresh: FreshVariables,
    roots: readonly number[],
  ) {
    const { all } = terms;
    const use = (f: number): unknown => isTerm(f) && this.uses.set(indexOf(f), (this.uses.get(indexOf(f)) ?? 0) + 1);
    roots.forEach(use);
    for (let index = all.length - 1; index >= 0; index--) if (this.uses.has(index)) all[index].operands.forEach(use);

    // The variables get their places before any is used, each above those of its operands.
    const plan: { index: number; operands: readonly number[]; variables: number[] }[] = [];
    const absorbed = new Set<number>();
    const selectors = fresh.take(bitsFor(roots.length));
    for (let index = all.length - 1; index >= 0; index--) {
      const { kind, operands } = all[index];
      if (!this.uses.has(index) || absorbed.has(index) || kind === "target") continue;
      const flat = kind === "and" ? this.conjuncts(operands, absorbed) : operands;
      const choices = kind === "and" ? flat.filter(isTerm).length : isTerm(flat[0]) ? 2 : 1;
      plan.push({ index, operands: flat, variables: fresh.take(bitsFor(choices)) });
    }
    this.variables = [selectors, ...plan.map(({ variables }) => variables)].flat();
    bdd.introduce(this.variables, "root");

    this.cases = new Map(exclusiveCases(bdd, selectors, roots.length).map((when, at) => [roots[at], when]));
    this.cases.forEach((when, root) => this.force(root, when, FALSE));
    for (const { index, operands, variables } of plan) {
      const forcing = this.forcings.get(index) ?? { one: FALSE, zero: FALSE };
      if (all[index].kind === "and") this.throughAnd(forcing, operands, variables);
      else this.throughChoice(forcing, operands, variables);
    }
    this.forcings.forEach(({ one, zero }, index) => {
      if (all[index].kind === "target") this.conditions.push(not(bdd.and(one, zero)));
    });
  }

  /** The values of the index variables and the constants that stand for any values of the targets. */
  domain(): number {
    return this.conditions.reduceRight((all, condition) => this.bdd.and(all, condition), TRUE);
  }

  /** For any term, conditions that include its weak preimage and that of its complement. */
  preimages(): (f: number) => Rails {
    const { bdd } = this;
    return this.terms.interpreter<Rails>(
      (f) => ({ high: f, low: not(f) }),
      ({ high, low }) => ({ high: low, low: high }),
      ({ kind }, [first, second, third], index) => {
        const { one = FALSE, zero = FALSE } = this.forcings.get(index) ?? {};
        const either = (rail: keyof Rails): number =>
          bdd.or(bdd.and(first.high, second[rail]), bdd.and(first.low, third[rail]));
        const [high, low] =
          kind === "target"
            ? [TRUE, TRUE]
            : kind === "and"
              ? [bdd.and(first.high, second.high), bdd.or(first.low, second.low)]
              : [either("high"), either("low")];
        return { high: bdd.and(high, not(zero)), low: bdd.and(low, not(one)) };
      },
    );
  }

  /** The operands of as wide an AND as can be made of those that nothing else uses. */
  private conjuncts(operands: readonly number[], absorbed: Set<number>): number[] {
    const found: number[] = [];
    for (let stack = operands.toReversed(), f; (f = stack.pop()) !== undefined;) {
      const term = isTerm(f) && !isComplemented(f) && this.uses.get(indexOf(f)) === 1 && this.terms.all[indexOf(f)];
      if (term && term.kind === "and") {
        absorbed.add(indexOf(f));
        stack.push(term.operands[1], term.operands[0]);
      } else found.push(f);
    }
    return found;
  }

  private force(f: number, one: number, zero: number): void {
    const { bdd } = this;
    if (!isTerm(f)) return void this.conditions.push(bdd.ite(f, not(zero), not(one)));
    const forcing = this.forcings.get(indexOf(f)) ?? { one: FALSE, zero: FALSE };
    this.forcings.set(indexOf(f), forcing);
    forcing.one = bdd.or(forcing.one, isComplemented(f) ? zero : one);
    forcing.zero = bdd.or(forcing.zero, isComplemented(f) ? one : zero);
  }

  /** For 1, every operand is 1. For 0 one is enough, and none if those without targets are false already. */
  private throughAnd({ one, zero }: Forcing, operands: readonly number[], variables: readonly number[]): void {
    const { bdd } = this;
    const constant = operands.filter((f) => !isTerm(f)).reduce((all, f) => bdd.and(all, f), TRUE);
    this.force(constant, one, FALSE);
    const open = operands.filter(isTerm);
    const needed = bdd.and(zero, constant);
    exclusiveCases(bdd, variables, open.length).forEach((when, at) => this.force(open[at], one, bdd.and(needed, when)));
  }

  private throughChoice({ one, zero }: Forcing, operands: readonly number[], [variable]: readonly number[]): void {
    const { bdd } = this;
    const [condition, then, otherwise] = operands;
    const holds = isTerm(condition) ? bdd.variable(variable) : condition;
    const isForced = bdd.or(one, zero);
    if (isTerm(condition)) this.force(condition, bdd.and(isForced, holds), bdd.and(isForced, not(holds)));
    this.force(then, bdd.and(one, holds), bdd.and(zero, holds));
    this.force(otherwise, bdd.and(one, not(holds)), bdd.and(zero, not(holds)));
  }
}
