import { resized } from "../collections/grow.ts";
import { Refusal } from "../diagnostics/finding.ts";

export const FALSE = 0;
export const TRUE = 1;

export const CONSTANT = 0;
export const VARIABLE = 1;
export const AND = 2;
export const OR = 3;

/** About 600 MB. */
const MAX_TERMS = 2 ** 24;
const FIRST_CAPACITY = 64;
// Effort is the number of pairs of terms compared. Each operation earns some, and may spend savings up to a bound.
const FIRST_SAVINGS = 2 ** 22;
const EFFORT_EARNED = 4;
const MOST_EFFORT = 256;
/** Words of sample values a term. Their variables are true 1/4, 1/2, 3/4 and 15/16 of the time. */
const SAMPLE_WORDS = 4;

/** A hash whose bits all look random. */
export function scrambled(seed: number): number {
  const mixed = Math.imul(seed ^ (seed >>> 16), 0x45d9f3b);
  const again = Math.imul(mixed ^ (mixed >>> 16), 0x45d9f3b);
  return again ^ (again >>> 16);
}

export function variableSamples(variable: number): number[] {
  const [a, b, c, d, e, f, g, h, i] = Array.from({ length: 9 }, (_, draw) => scrambled(9 * variable + draw + 1));
  return [a & b, c, d | e, f | g | h | i];
}

/**
 * A shared graph of AND and OR over variables. A term is an index, and its operands have lower indices.
 * An operand that another absorbs is left out, however the two are bracketed.
 */
export class FormulaGraph {
  size = TRUE + 1;
  operator = new Uint8Array(FIRST_CAPACITY);
  /** A variable's number, or the first operand. */
  left = new Int32Array(FIRST_CAPACITY);
  right = new Int32Array(FIRST_CAPACITY);
  /** Each term's value under some fixed assignments, which refutes most implications at once. */
  private samples = new Int32Array(SAMPLE_WORDS * FIRST_CAPACITY);
  /** Open addressing; FALSE marks a free bucket. */
  private buckets = new Int32Array(2 * FIRST_CAPACITY);
  private effort = 0;
  private savings = FIRST_SAVINGS;

  constructor() {
    this.samples.fill(-1, SAMPLE_WORDS * TRUE, SAMPLE_WORDS * this.size);
  }

  variable(number: number): number {
    return this.intern(VARIABLE, number, 0);
  }

  and(a: number, b: number): number {
    return this.simplified(AND, a, b);
  }

  or(a: number, b: number): number {
    return this.simplified(OR, a, b);
  }

  private simplified(operator: number, a: number, b: number): number {
    const allowed = (this.effort = Math.min(MOST_EFFORT, (this.savings += EFFORT_EARNED)));
    const term = this.combine(operator, a, b);
    this.savings -= allowed - Math.max(0, this.effort);
    return term;
  }

  private combine(operator: number, one: number, other: number): number {
    const a = Math.min(one, other);
    const b = Math.max(one, other);
    if (a === b || a === (operator === AND ? TRUE : FALSE)) return b;
    if (a <= TRUE || this.absorbs(operator, a, b)) return a;
    if (this.absorbs(operator, b, a)) return b;
    const leanB = this.beside(operator, a, b);
    if (leanB !== b) return this.combine(operator, a, leanB);
    const leanA = this.beside(operator, b, a);
    return leanA !== a ? this.combine(operator, leanA, b) : this.intern(operator, a, b);
  }

  /** `term`, or one of its operands if the other adds nothing when it is combined with `context`. */
  private beside(operator: number, context: number, term: number): number {
    if (this.operator[term] !== operator) return term;
    const left = this.left[term];
    const right = this.right[term];
    if (this.absorbs(operator, context, left)) return right;
    return this.absorbs(operator, context, right) ? left : term;
  }

  private absorbs(operator: number, kept: number, dropped: number): boolean {
    return operator === AND ? this.implies(kept, dropped) : this.implies(dropped, kept);
  }

  /** Whitman's test for lattices, within the effort that is left. False may mean that it does not know. */
  private implies(a: number, b: number): boolean {
    if (a === b) return true;
    const { operator, left, right, samples } = this;
    for (let word = 0; word < SAMPLE_WORDS; word++)
      if ((samples[SAMPLE_WORDS * a + word] & ~samples[SAMPLE_WORDS * b + word]) !== 0) return false;
    if (operator[a] === AND && (left[a] === b || right[a] === b)) return true;
    if (operator[b] === OR && (left[b] === a || right[b] === a)) return true;
    if (this.effort-- <= 0) return false;
    if (operator[a] === OR) return this.implies(left[a], b) && this.implies(right[a], b);
    if (operator[b] === AND) return this.implies(a, left[b]) && this.implies(a, right[b]);
    if (operator[a] === AND && (this.implies(left[a], b) || this.implies(right[a], b))) return true;
    return operator[b] === OR && (this.implies(a, left[b]) || this.implies(a, right[b]));
  }

  /** The bucket that holds this term, or the free one where it belongs. */
  private bucketOf(operator: number, left: number, right: number): number {
    const mask = this.buckets.length - 1;
    let bucket = scrambled(Math.imul(left, 0x9e3779b1) + 4 * right + operator) & mask;
    for (let term; (term = this.buckets[bucket]) !== FALSE; bucket = (bucket + 1) & mask)
      if (this.left[term] === left && this.right[term] === right && this.operator[term] === operator) break;
    return bucket;
  }

  private intern(operator: number, left: number, right: number): number {
    if (this.size === this.operator.length) this.grow();
    const bucket = this.bucketOf(operator, left, right);
    if (this.buckets[bucket] !== FALSE) return this.buckets[bucket];
    const term = (this.buckets[bucket] = this.size++);
    this.operator[term] = operator;
    this.left[term] = left;
    this.right[term] = right;
    const { samples } = this;
    if (operator === VARIABLE) samples.set(variableSamples(left), SAMPLE_WORDS * term);
    else {
      for (let word = 0; word < SAMPLE_WORDS; word++) {
        const a = samples[SAMPLE_WORDS * left + word];
        const b = samples[SAMPLE_WORDS * right + word];
        samples[SAMPLE_WORDS * term + word] = operator === AND ? a & b : a | b;
      }
    }
    return term;
  }

  private grow(): void {
    if (this.size === MAX_TERMS)
      throw new Refusal("too-large", `the Boolean analysis needs more than ${MAX_TERMS} operations`);
    const capacity = 2 * this.size;
    this.operator = resized(this.operator, capacity);
    this.left = resized(this.left, capacity);
    this.right = resized(this.right, capacity);
    this.samples = resized(this.samples, SAMPLE_WORDS * capacity);
    this.buckets = new Int32Array(2 * capacity);
    for (let term = TRUE + 1; term < this.size; term++)
      this.buckets[this.bucketOf(this.operator[term], this.left[term], this.right[term])] = term;
  }
}
