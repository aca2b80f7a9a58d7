import { resized } from "../collections/grow.ts";
import { Refusal } from "../diagnostics/finding.ts";

/** A function is an edge: twice a node's index, plus 1 if complemented. Equal functions are equal edges. */
export const TRUE = 0;
export const FALSE = 1;

const TERMINAL_VARIABLE = 0x7fffffff;
const INITIAL_CAPACITY = 1 << 12;
const MAX_NODES = 1 << 25;
/** A cache entry is an operation, two operands and the result. */
const CACHE_STRIDE = 4;
const AND = 1;
const XOR = 2;

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

export function not(f: number): number {
  return f ^ 1;
}

/** Reduced ordered BDDs with complement edges. Lower variables lie nearer the root; a high edge is never complemented. */
export class Bdd {
  private variables = new Int32Array(INITIAL_CAPACITY).fill(TERMINAL_VARIABLE);
  private lows = new Int32Array(INITIAL_CAPACITY);
  private highs = new Int32Array(INITIAL_CAPACITY);
  /** The unique table: chains of nodes, ended by node 0, the terminal. */
  private buckets = new Int32Array(INITIAL_CAPACITY);
  private chain = new Int32Array(INITIAL_CAPACITY);
  private cache = new Int32Array(CACHE_STRIDE * INITIAL_CAPACITY);
  nodeCount = 1;

  variable(index: number): number {
    return this.node(index, FALSE, TRUE);
  }

  and(f: number, g: number): number {
    if (f === g || g === TRUE) return f;
    if (f === TRUE) return g;
    if (f === FALSE || g === FALSE || f === not(g)) return FALSE;
    return f < g ? this.expand(AND, f, g) : this.expand(AND, g, f);
  }

  or(f: number, g: number): number {
    return not(this.and(not(f), not(g)));
  }

  xor(f: number, g: number): number {
    const inverted = (f ^ g) & 1;
    const low = Math.min(f, g) & ~1;
    const high = Math.max(f, g) & ~1;
    return (low === high ? FALSE : low === TRUE ? not(high) : this.expand(XOR, low, high)) ^ inverted;
  }

  ite(condition: number, then: number, otherwise: number): number {
    return this.or(this.and(condition, then), this.and(not(condition), otherwise));
  }

  /** The variables that are 1 in the least assignment that satisfies `f`, which must not be FALSE. */
  witness(f: number): Set<number> {
    const ones = new Set<number>();
    while (f !== TRUE) {
      const variable = this.variables[f >> 1];
      if (this.cofactor(f, variable, this.lows) === FALSE) ones.add(variable);
      f = this.cofactor(f, variable, ones.has(variable) ? this.highs : this.lows);
    }
    return ones;
  }

  evaluate(f: number, ones: ReadonlySet<number>): boolean {
    while (f > FALSE) {
      const variable = this.variables[f >> 1];
      f = this.cofactor(f, variable, ones.has(variable) ? this.highs : this.lows);
    }
    return f === TRUE;
  }

  private cofactor(f: number, variable: number, children: Int32Array): number {
    return this.variables[f >> 1] === variable ? children[f >> 1] ^ (f & 1) : f;
  }

  /** Shannon expansion on the topmost variable, through the cache. */
  private expand(operation: number, f: number, g: number): number {
    const { cache } = this;
    const entry = CACHE_STRIDE * (hash(operation, f, g) & (cache.length / CACHE_STRIDE - 1));
    if (cache[entry] === operation && cache[entry + 1] === f && cache[entry + 2] === g) return cache[entry + 3];

    const variable = Math.min(this.variables[f >> 1], this.variables[g >> 1]);
    const f0 = this.cofactor(f, variable, this.lows);
    const g0 = this.cofactor(g, variable, this.lows);
    const f1 = this.cofactor(f, variable, this.highs);
    const g1 = this.cofactor(g, variable, this.highs);
    const low = operation === AND ? this.and(f0, g0) : this.xor(f0, g0);
    const high = operation === AND ? this.and(f1, g1) : this.xor(f1, g1);
    const result = this.node(variable, low, high);
    cache[entry] = operation;
    cache[entry + 1] = f;
    cache[entry + 2] = g;
    return (cache[entry + 3] = result);
  }

  private node(variable: number, low: number, high: number): number {
    if (low === high) return low;
    if ((high & 1) === 1) return not(this.node(variable, not(low), not(high)));
    const bucket = hash(variable, low, high) & (this.buckets.length - 1);
    for (let node = this.buckets[bucket]; node !== 0; node = this.chain[node]) {
      if (this.lows[node] === low && this.highs[node] === high && this.variables[node] === variable) return 2 * node;
    }
    if (this.nodeCount === this.variables.length) this.grow();
    const node = this.nodeCount++;
    this.variables[node] = variable;
    this.lows[node] = low;
    this.highs[node] = high;
    this.link(node);
    return 2 * node;
  }

  private link(node: number): void {
    const bucket = hash(this.variables[node], this.lows[node], this.highs[node]) & (this.buckets.length - 1);
    this.chain[node] = this.buckets[bucket];
    this.buckets[bucket] = node;
  }

  private grow(): void {
    const capacity = 2 * this.nodeCount;
    if (capacity > MAX_NODES) {
      throw new Refusal(
        "bdd-limit",
        `the proof needs more than ${MAX_NODES} BDD nodes; declare related variables together`,
      );
    }
    this.variables = resized(this.variables, capacity);
    this.lows = resized(this.lows, capacity);
    this.highs = resized(this.highs, capacity);
    this.chain = new Int32Array(capacity);
    this.buckets = new Int32Array(capacity);
    this.cache = new Int32Array(CACHE_STRIDE * capacity);
    for (let node = 1; node < this.nodeCount; node++) this.link(node);
  }
}
