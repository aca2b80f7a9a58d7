import { baseOf, hash, HIGH, LEVEL, LOW, NodeLimit, NodeTable, STRIDE } from "./node-table.ts";
import { sift } from "./sifting.ts";

/** A function is an edge: twice a node's index, plus 1 if complemented. Equal functions are equal edges. */
export const TRUE = 0;
export const FALSE = 1;

/** About 1 GB. */
export const DEFAULT_NODE_LIMIT = 1 << 25;
export const LARGEST_NODE_LIMIT = 1 << 28;
const COLLECTION_INTERVAL = 1 << 19;
const FIRST_REORDERING = 1 << 14;

/** A cache entry is three operands and the result. A negative third operand names a binary operation. */
const CACHE_STRIDE = 4;
const MAX_CACHE_ENTRIES = 1 << 20;
const AND = -1;
const XOR = -2;
const EXISTS = -3;

/** Calls `keep` with each function that its owner still needs. */
export type Roots = (keep: (f: number) => void) => void;

export interface BddOptions {
  readonly nodeLimit?: number;
  /** Variables in their first order, from the root. Others follow by number. */
  readonly order?: readonly number[];
  /** The fewest new nodes that are worth a collection. */
  readonly collectionInterval?: number;
}

/** What expressions are built with. Its functions are numbers, of which TRUE, FALSE and `not` mean the same. */
export interface Logic {
  variable(variable: number): number;
  and(f: number, g: number): number;
  or(f: number, g: number): number;
  xor(f: number, g: number): number;
  ite(f: number, then: number, otherwise: number): number;
  /** The variables that are 1 in an assignment that satisfies `f`, if there is one. */
  solution(f: number): Set<number> | undefined;
}

export function not(f: number): number {
  return f ^ 1;
}

/**
 * Reduced ordered BDDs with complement edges. No operation frees a node: only `collecting` and `reordering` do, and
 * they free only what was made inside them. So whatever a caller holds survives any call that it makes.
 */
export class Bdd implements Logic {
  private readonly table: NodeTable;
  private readonly nodeLimit: number;
  private readonly collectionInterval: number;
  private readonly variableAt: number[] = [];
  private readonly levelOf = new Map<number, number>();
  /** Variables below this number all have a level. */
  private numbered = 0;
  private readonly explicitOrder: boolean;
  private cache = new Int32Array(CACHE_STRIDE << 10);
  private cacheMask = (1 << 10) - 1;

  constructor({ nodeLimit = DEFAULT_NODE_LIMIT, order, collectionInterval = COLLECTION_INTERVAL }: BddOptions = {}) {
    this.table = new NodeTable(nodeLimit, (capacity) => this.growCache(capacity));
    this.nodeLimit = nodeLimit;
    this.collectionInterval = Math.min(collectionInterval, nodeLimit / 8);
    this.explicitOrder = order !== undefined;
    for (const variable of order ?? []) this.place(variable);
  }

  /** Nodes in use, garbage included. */
  get nodeCount(): number {
    return this.table.count;
  }

  /** True within `reordering` or `within`, where a NodeLimit is theirs to catch. */
  get hasTrialLimit(): boolean {
    return this.table.limit < this.nodeLimit;
  }

  /** The variables from the root down. */
  get order(): readonly number[] {
    return this.variableAt;
  }

  variable(variable: number): number {
    if (!this.explicitOrder) while (this.numbered < variable) this.place(this.numbered++);
    return this.table.make(this.place(variable), FALSE, TRUE);
  }

  /** Puts variables at the root, below all others, or just below a variable. Any that has a place keeps it. */
  introduce(variables: readonly number[], where: "root" | "leaves" | number): void {
    const { variableAt, levelOf } = this;
    const { length } = variableAt;
    const level = where === "root" ? 0 : where === "leaves" ? length : (levelOf.get(where) as number) + 1;
    for (const variable of variables) this.place(variable);
    const added = variableAt.length - length;
    if (added === 0 || level === length) return;
    for (const variable of variableAt.splice(level, length - level)) variableAt.push(variable);
    variableAt.forEach((variable, at) => levelOf.set(variable, at));
    this.table.relabel(Array.from({ length }, (_, old) => (old < level ? old : old + added)));
  }

  /** The variable that `f`, which is not constant, tests first. */
  topVariable(f: number): number {
    return this.variableAt[this.table.words[baseOf(f) + LEVEL]];
  }

  /** `f` with its top variable at 0. */
  low(f: number): number {
    return this.table.words[baseOf(f) + LOW] ^ (f & 1);
  }

  /** `f` with its top variable at 1. */
  high(f: number): number {
    return this.table.words[baseOf(f) + HIGH] ^ (f & 1);
  }

  and(f: number, g: number): number {
    if (f === g || g === TRUE) return f;
    if (f === TRUE) return g;
    if (f === FALSE || g === FALSE || f === (g ^ 1)) return FALSE;
    return f < g ? this.expand(f, g, AND) : this.expand(g, f, AND);
  }

  or(f: number, g: number): number {
    return this.and(f ^ 1, g ^ 1) ^ 1;
  }

  xor(f: number, g: number): number {
    const inverted = (f ^ g) & 1;
    const first = Math.min(f, g) & ~1;
    const second = Math.max(f, g) & ~1;
    return (first === second ? FALSE : first === TRUE ? not(second) : this.expand(first, second, XOR)) ^ inverted;
  }

  implies(f: number, g: number): boolean {
    return this.and(f, not(g)) === FALSE;
  }

  ite(f: number, then: number, otherwise: number): number {
    if (f === TRUE || then === otherwise) return then;
    if (f === FALSE) return otherwise;
    if (then === TRUE || then === f) return this.or(f, otherwise);
    if (then === FALSE || then === not(f)) return this.and(not(f), otherwise);
    if (otherwise === FALSE || otherwise === f) return this.and(f, then);
    if (otherwise === TRUE || otherwise === not(f)) return this.or(not(f), then);
    if (then === not(otherwise)) return this.xor(f, otherwise);
    if ((f & 1) === 1) return this.ite(not(f), otherwise, then);
    if ((then & 1) === 1) return not(this.ite(f, not(then), not(otherwise)));

    const known = this.recall(f, then, otherwise);
    if (known >= 0) return known;
    const level = Math.min(this.level(f), this.level(then), this.level(otherwise));
    const low = this.ite(this.at(f, level, LOW), this.at(then, level, LOW), this.at(otherwise, level, LOW));
    const high = this.ite(this.at(f, level, HIGH), this.at(then, level, HIGH), this.at(otherwise, level, HIGH));
    return this.remember(f, then, otherwise, this.table.make(level, low, high));
  }

  exists(f: number, variables: Iterable<number>): number {
    return this.quantifier(variables)(f);
  }

  /** `exists` for many functions. It must not be kept across a collection. */
  quantifier(variables: Iterable<number>): (f: number) => number {
    const deepestFirst = [...variables].map((variable) => this.variable(variable));
    deepestFirst.sort((a, b) => this.level(b) - this.level(a));
    const cube = deepestFirst.reduce((below, literal) => this.and(literal, below), TRUE);
    return (f) => this.quantify(f, cube);
  }

  forall(f: number, variables: Iterable<number>): number {
    return not(this.exists(not(f), variables));
  }

  /** `f` with functions put for variables, all at once. */
  compose(f: number, substitution: ReadonlyMap<number, number>): number {
    return this.composer(substitution)(f);
  }

  /** `compose` for many functions, sharing the work. It must not be kept across a collection. */
  composer(substitution: ReadonlyMap<number, number>): (f: number) => number {
    const done = new Map([[TRUE, TRUE]]);
    const composed = (f: number): number => {
      const plain = f & ~1;
      let result = done.get(plain);
      if (result === undefined) {
        const variable = this.topVariable(plain);
        const test = substitution.get(variable) ?? this.variable(variable);
        result = this.ite(test, composed(this.high(plain)), composed(this.low(plain)));
        done.set(plain, result);
      }
      return result ^ (f & 1);
    };
    return composed;
  }

  /** The variables that are 1 in the least assignment that satisfies `f`, which must not be FALSE. */
  witness(f: number): Set<number> {
    const ones = new Set<number>();
    while (f > FALSE) {
      const needsOne = this.low(f) === FALSE;
      if (needsOne) ones.add(this.topVariable(f));
      f = needsOne ? this.high(f) : this.low(f);
    }
    return ones;
  }

  solution(f: number): Set<number> | undefined {
    return f === FALSE ? undefined : this.witness(f);
  }

  evaluate(f: number, ones: ReadonlySet<number>): boolean {
    while (f > FALSE) f = ones.has(this.topVariable(f)) ? this.high(f) : this.low(f);
    return f === TRUE;
  }

  /**
   * Runs `work`, which calls `tidy` wherever `roots` names all that it still needs of what it has made itself. Older
   * functions need no naming. `tidy` collects only when enough is new, unless told to do so `now`.
   */
  collecting<Result>(roots: Roots, work: (tidy: (now?: boolean) => void) => Result): Result {
    const { table } = this;
    const era = ++table.era;
    const nextDue = (): number => {
      const room = (table.limit - table.count) / 2;
      return table.count + table.freed + Math.max(this.collectionInterval, Math.min(table.count, room));
    };
    let due = nextDue();
    return work((now = false) => {
      if (!now && table.count + table.freed < due) return;
      this.keepOnly(this.pinned(era, roots));
      due = nextDue();
    });
  }

  /**
   * Runs `work` with dynamic reordering. Whenever the graph outgrows a bound, the work is abandoned, the variables
   * are sifted to suit what it had built, and it starts again with a higher bound. So `work` must be repeatable.
   */
  reordering<Result>(work: () => Result, firstBound = FIRST_REORDERING): Result {
    const { table } = this;
    const { limit } = table;
    const era = ++table.era;
    for (let bound = table.count + firstBound; ; bound *= 2) {
      table.limit = Math.min(bound, limit);
      try {
        return work();
      } catch (error) {
        if (!(error instanceof NodeLimit) || bound >= limit) throw error;
      } finally {
        table.limit = limit;
      }
      this.sift(this.pinned(era, (keep) => this.forEachParentless(keep)));
      this.keepOnly(this.pinned(era, () => {}));
    }
  }

  /** Runs `work`, unless it needs room for more than so many further nodes. */
  within<Result>(nodes: number, work: () => Result): Result | undefined {
    const { table } = this;
    const { limit } = table;
    table.limit = Math.min(limit, table.count + nodes);
    try {
      return work();
    } catch (error) {
      if (error instanceof NodeLimit) return undefined;
      throw error;
    } finally {
      table.limit = limit;
    }
  }

  private place(variable: number): number {
    if (!this.levelOf.has(variable)) this.levelOf.set(variable, this.variableAt.push(variable) - 1);
    return this.levelOf.get(variable) as number;
  }

  private level(f: number): number {
    return this.table.words[baseOf(f) + LEVEL];
  }

  /** A cofactor of `f` by the variable at `level`, which is not below its top. */
  private at(f: number, level: number, child: number): number {
    const { words } = this.table;
    return words[baseOf(f) + LEVEL] === level ? words[baseOf(f) + child] ^ (f & 1) : f;
  }

  /** Shannon expansion of AND or XOR on the topmost variable, through the cache. Neither operand is constant. */
  private expand(f: number, g: number, operation: number): number {
    const known = this.recall(f, g, operation);
    if (known >= 0) return known;
    const { words } = this.table;
    const fBase = baseOf(f);
    const gBase = baseOf(g);
    const fLevel = words[fBase + LEVEL];
    const gLevel = words[gBase + LEVEL];
    const f0 = fLevel > gLevel ? f : words[fBase + LOW] ^ (f & 1);
    const f1 = fLevel > gLevel ? f : words[fBase + HIGH] ^ (f & 1);
    const g0 = gLevel > fLevel ? g : words[gBase + LOW] ^ (g & 1);
    const g1 = gLevel > fLevel ? g : words[gBase + HIGH] ^ (g & 1);
    const low = operation === AND ? this.and(f0, g0) : this.xor(f0, g0);
    const high = operation === AND ? this.and(f1, g1) : this.xor(f1, g1);
    // An operand whose cofactors are unchanged is the result, which saves a search of the table.
    let result: number;
    if (low === f0 && high === f1) result = f;
    else if (low === g0 && high === g1) result = g;
    else result = this.table.make(Math.min(fLevel, gLevel), low, high);
    return this.remember(f, g, operation, result);
  }

  private quantify(f: number, cube: number): number {
    if (f <= FALSE) return f;
    const level = this.level(f);
    while (this.level(cube) < level) cube = this.high(cube);
    if (cube === TRUE) return f;
    const known = this.recall(f, cube, EXISTS);
    if (known >= 0) return known;
    const low = this.quantify(this.low(f), cube);
    const bound = this.level(cube) === level;
    if (bound && low === TRUE) return this.remember(f, cube, EXISTS, TRUE);
    const high = this.quantify(this.high(f), cube);
    return this.remember(f, cube, EXISTS, bound ? this.or(low, high) : this.table.make(level, low, high));
  }

  /** The cached result, or -1. An empty entry never matches, since `f` is never TRUE. */
  private recall(f: number, g: number, h: number): number {
    const { cache } = this;
    const entry = CACHE_STRIDE * (hash(f, g, h) & this.cacheMask);
    return cache[entry] === f && cache[entry + 1] === g && cache[entry + 2] === h ? cache[entry + 3] : -1;
  }

  private remember(f: number, g: number, h: number, result: number): number {
    const { cache } = this;
    const entry = CACHE_STRIDE * (hash(f, g, h) & this.cacheMask);
    cache[entry] = f;
    cache[entry + 1] = g;
    cache[entry + 2] = h;
    return (cache[entry + 3] = result);
  }

  private growCache(entries: number): void {
    if (entries > MAX_CACHE_ENTRIES) return;
    const old = this.cache;
    this.cache = new Int32Array(CACHE_STRIDE * entries);
    this.cacheMask = entries - 1;
    for (let at = 0; at < old.length; at += CACHE_STRIDE) this.remember(old[at], old[at + 1], old[at + 2], old[at + 3]);
  }

  /** By node: 1 if it is older than `era` or one of the roots. */
  private pinned(era: number, roots: Roots): Uint8Array {
    const { table } = this;
    const pinned = new Uint8Array(table.end);
    for (let node = 1; node < table.end; node++) if (table.births[node] < era && table.inUse(node)) pinned[node] = 1;
    roots((f) => {
      if (!table.inUse(f >> 1)) throw new Error("a BDD was used after it was collected");
      pinned[f >> 1] = 1;
    });
    return pinned;
  }

  private keepOnly(pinned: Uint8Array): void {
    const { table, cache } = this;
    const marks = new Uint8Array(table.end);
    for (let node = 1; node < table.end; node++) if (pinned[node] === 1) table.mark(2 * node, marks);
    table.sweep(marks);
    marks[0] = 1;
    for (let at = 0; at < cache.length; at += CACHE_STRIDE) {
      const third = Math.max(cache[at + 2], TRUE);
      if ((marks[cache[at] >> 1] & marks[cache[at + 1] >> 1] & marks[third >> 1] & marks[cache[at + 3] >> 1]) === 0)
        cache[at] = TRUE;
    }
  }

  private forEachParentless(visit: (f: number) => void): void {
    const { table } = this;
    const hasParent = new Uint8Array(table.end);
    for (let node = 1; node < table.end; node++) {
      if (!table.inUse(node)) continue;
      hasParent[table.words[node * STRIDE + LOW] >> 1] = hasParent[table.words[node * STRIDE + HIGH] >> 1] = 1;
    }
    for (let node = 1; node < table.end; node++) if (table.inUse(node) && hasParent[node] === 0) visit(2 * node);
  }

  private sift(pinned: Uint8Array): void {
    const before = [...this.variableAt];
    sift(this.table, before.length, pinned).forEach((old, level) => {
      this.variableAt[level] = before[old];
      this.levelOf.set(before[old], level);
    });
    this.cache.fill(0);
  }
}
