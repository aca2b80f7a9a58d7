import type { Variable } from "./specification.ts";

/** The BDD order: by number, but with the bits of a variable that is `beside` another next to that one's. */
export function orderOf(variables: readonly Variable[]): number[] {
  const rankOf = ({ bits, beside }: Variable, bit: number): number =>
    beside ? rankOf(beside, Math.min(bit, beside.bits.length - 1)) : bits[bit];
  const ranked = variables.flatMap((variable) => variable.bits.map((bit, at) => [rankOf(variable, at), bit]));
  return ranked.sort(([a, first], [b, second]) => a - b || first - second).map(([, bit]) => bit);
}

/** Each variable's bits, most significant first, when exactly `ones` are 1. */
export function valuesOf(variables: readonly Variable[], ones: ReadonlySet<number>): Record<string, string> {
  return Object.fromEntries(
    variables.map(({ name, bits }) => [name, bits.reduce((text, bit) => `${Number(ones.has(bit))}${text}`, "")]),
  );
}

/** Numbers for BDD variables that a proof adds. They are the same in every attempt, so they keep a sifted order. */
export class FreshVariables {
  private next: number;

  constructor(taken: readonly Variable[]) {
    this.next = taken.flatMap(({ bits }) => bits).reduce((most, bit) => Math.max(most, bit + 1), 0);
  }

  take(count: number): number[] {
    return Array.from({ length: count }, () => this.next++);
  }
}

/** The BDD variables of the givens' `exists`. */
export function chosenBits(variables: readonly Variable[]): number[] {
  return variables.flatMap(({ existsIn, bits }) => (existsIn === "given" ? bits : []));
}
