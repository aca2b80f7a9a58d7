// Functions that keep their structure wherever they depend on a target variable (Adams et al.). The BDD of such a
// function may be far too large, which is the reason for indexing; whatever is free of targets is an ordinary BDD.
import { type Bdd, FALSE, type Logic, not, TRUE } from "../../bdd/bdd.ts";

export type Term =
  | { readonly kind: "target"; readonly variable: number; readonly operands: readonly [] }
  | { readonly kind: "and"; readonly operands: readonly [number, number] }
  | { readonly kind: "ite"; readonly operands: readonly [number, number, number] };

/** A term is a negative edge: the bitwise inverse of twice its index, with the lowest bit flipped if complemented. */
export const isTerm = (f: number): boolean => f < 0;
export const indexOf = (f: number): number => ~f >> 1;
export const isComplemented = (f: number): boolean => (~f & 1) === 1;

export class Terms implements Logic {
  /** Each after its operands. */
  readonly all: Term[] = [];
  private readonly edges = new Map<string, number>();

  constructor(
    private readonly bdd: Bdd,
    private readonly targets: ReadonlySet<number>,
  ) {}

  variable(variable: number): number {
    if (!this.targets.has(variable)) return this.bdd.variable(variable);
    return this.edgeOf(`${variable}`, { kind: "target", variable, operands: [] });
  }

  and(f: number, g: number): number {
    if (!isTerm(f) && !isTerm(g)) return this.bdd.and(f, g);
    if (f === g || g === TRUE) return f;
    if (f === TRUE) return g;
    if (f === FALSE || g === FALSE || f === not(g)) return FALSE;
    return this.edgeOf(f < g ? `${f} ${g}` : `${g} ${f}`, { kind: "and", operands: [f, g] });
  }

  or(f: number, g: number): number {
    return not(this.and(not(f), not(g)));
  }

  /** A side without targets becomes the condition, which needs no index variable. */
  xor(f: number, g: number): number {
    return isTerm(f) ? this.ite(g, not(f), f) : this.ite(f, not(g), g);
  }

  ite(f: number, then: number, otherwise: number): number {
    if (![f, then, otherwise].some(isTerm)) return this.bdd.ite(f, then, otherwise);
    if (f === TRUE || then === otherwise) return then;
    if (f === FALSE) return otherwise;
    if (then === TRUE || then === f) return this.or(f, otherwise);
    if (then === FALSE || then === not(f)) return this.and(not(f), otherwise);
    if (otherwise === FALSE || otherwise === f) return this.and(f, then);
    if (otherwise === TRUE || otherwise === not(f)) return this.or(not(f), then);
    return this.edgeOf(`${f} ${then} ${otherwise}`, { kind: "ite", operands: [f, then, otherwise] });
  }

  solution(f: number): Set<number> | undefined {
    return this.bdd.solution(this.converter()(f));
  }

  /** Turns terms into BDDs, in which `valueOf` gives the function for each target and `leaf` changes the rest. */
  converter(
    valueOf = (variable: number): number => this.bdd.variable(variable),
    leaf = (f: number): number => f,
  ): (f: number) => number {
    const { bdd } = this;
    return this.interpreter(leaf, not, (term, [first, second, third]) => {
      if (term.kind === "target") return valueOf(term.variable);
      return term.kind === "and" ? bdd.and(first, second) : bdd.ite(first, second, third);
    });
  }

  /** Gives terms values of another kind, each computed once, and without recursion, since terms nest deeply. */
  interpreter<Value>(
    leaf: (f: number) => Value,
    complement: (value: Value) => Value,
    combine: (term: Term, operands: Value[], index: number) => Value,
  ): (f: number) => Value {
    const values = new Map<number, Value>();
    const known = (f: number): Value => {
      if (!isTerm(f)) return leaf(f);
      const value = values.get(indexOf(f)) as Value;
      return isComplemented(f) ? complement(value) : value;
    };
    return (root) => {
      for (const stack = isTerm(root) ? [indexOf(root)] : []; stack.length > 0;) {
        const index = stack[stack.length - 1];
        const term = this.all[index];
        const missing = term.operands.find((f) => isTerm(f) && !values.has(indexOf(f)));
        if (missing !== undefined) stack.push(indexOf(missing));
        else if (!values.has(stack.pop() as number)) values.set(index, combine(term, term.operands.map(known), index));
      }
      return known(root);
    };
  }

  private edgeOf(key: string, term: Term): number {
    if (!this.edges.has(key)) this.edges.set(key, ~(2 * (this.all.push(term) - 1)));
    return this.edges.get(key) as number;
  }
}
