// Unsigned arithmetic on words of BDDs. Operands have one width, which the result keeps.
import { FALSE, type Logic, not, TRUE } from "./bdd.ts";

/** Least significant bit first. */
export type Word = readonly number[];

export function constantWord(value: bigint, width: number): Word {
  return Array.from({ length: width }, (_, bit) => ((value >> BigInt(bit)) & 1n ? TRUE : FALSE));
}

/** Cut, or extended with zeros. */
export function fitted(word: Word, width: number): Word {
  return Array.from({ length: width }, (_, bit) => word[bit] ?? FALSE);
}

export function nonZero(bdd: Logic, word: Word): number {
  return word.reduce((any, bit) => bdd.or(any, bit), FALSE);
}

export function choose(bdd: Logic, condition: number, then: Word, otherwise: Word): Word {
  return then.map((bit, index) => bdd.ite(condition, bit, otherwise[index]));
}

export function add(bdd: Logic, a: Word, b: Word, carry = FALSE): Word {
  return a.map((bit, index) => {
    const differ = bdd.xor(bit, b[index]);
    const sum = bdd.xor(differ, carry);
    if (index + 1 < a.length) carry = bdd.ite(differ, carry, bit);
    return sum;
  });
}

export function subtract(bdd: Logic, a: Word, b: Word): Word {
  return add(bdd, a, b.map(not), TRUE);
}

export function multiply(bdd: Logic, a: Word, b: Word): Word {
  const partial = (bit: number, shift: number): Word => a.map((_, index) => bdd.and(bit, a[index - shift] ?? FALSE));
  return b.reduce<Word>((sum, bit, shift) => add(bdd, sum, partial(bit, shift)), fitted([], a.length));
}

export function equal(bdd: Logic, a: Word, b: Word): number {
  return a.reduce((same, bit, index) => bdd.and(same, not(bdd.xor(bit, b[index]))), TRUE);
}

export function less(bdd: Logic, a: Word, b: Word): number {
  return a.reduce((below, bit, index) => bdd.ite(bdd.xor(bit, b[index]), b[index], below), FALSE);
}

/** Restoring division. Dividing by zero gives all ones and leaves the dividend. */
export function divide(bdd: Logic, a: Word, b: Word): { quotient: Word; remainder: Word } {
  const divisor = [...b, FALSE];
  const quotient: number[] = [];
  let remainder = fitted([], a.length);
  for (const bit of a.toReversed()) {
    const trial = [bit, ...remainder];
    const fits = not(less(bdd, trial, divisor));
    quotient.unshift(fits);
    remainder = fitted(choose(bdd, fits, subtract(bdd, trial, divisor), trial), a.length);
  }
  return { quotient, remainder };
}

/** Shifts toward the most significant bit (`direction` 1) or the least (-1). `amount` may have any width. */
export function shift(bdd: Logic, word: Word, amount: Word, direction: 1 | -1): Word {
  return amount.reduce<Word>((value, bit, power) => {
    const moved = value.map((_, index) => value[index - direction * 2 ** power] ?? FALSE);
    return choose(bdd, bit, moved, value);
  }, word);
}

/** The bits needed to tell `count` cases apart. */
export function bitsFor(count: number): number {
  return count <= 1 ? 0 : 32 - Math.clz32(count - 1);
}

/** Conditions on `bitsFor(count)` variables, most significant first, of which exactly one holds. */
export function exclusiveCases(bdd: Logic, variables: readonly number[], count: number): number[] {
  if (count <= 1) return Array<number>(count).fill(TRUE);
  const [first, ...rest] = variables;
  const half = (test: number, size: number): number[] =>
    exclusiveCases(bdd, rest, size).map((each) => bdd.and(test, each));
  return [...half(not(bdd.variable(first)), count - (count >> 1)), ...half(bdd.variable(first), count >> 1)];
}
