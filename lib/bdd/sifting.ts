// Rudell's sifting: each variable in turn is moved through the order by swaps, and left where the graph was smallest.
import { resized } from "../collections/grow.ts";
import { baseOf, FREE_LEVEL, HIGH, LEVEL, LOW, type NodeTable, STRIDE } from "./node-table.ts";

/** A variable stops moving in one direction when the graph has grown by this factor. */
const MAX_GROWTH = 1.2;

/**
 * A swap rewrites nodes in place, so every referenced edge keeps its function. Meanwhile a node's LEVEL word is only
 * a label: the level that its variable had at the start.
 */
class Sifter {
  /** By present level, the label. */
  readonly labels: number[];
  /** By label. A list may still hold nodes that have died, with no references, and are freed at their next swap. */
  private readonly nodesOf: number[][];
  private references: Int32Array;
  private live: number;

  constructor(
    private readonly table: NodeTable,
    levelCount: number,
    pinned: Uint8Array,
  ) {
    this.labels = Array.from({ length: levelCount }, (_, level) => level);
    this.nodesOf = this.labels.map(() => []);
    this.references = new Int32Array(table.births.length);
    this.live = table.count;
    for (let node = 1; node < table.end; node++) {
      if (!table.inUse(node)) continue;
      this.nodesOf[table.words[node * STRIDE + LEVEL]].push(node);
      this.references[node] += pinned[node];
      this.references[table.words[node * STRIDE + LOW] >> 1]++;
      this.references[table.words[node * STRIDE + HIGH] >> 1]++;
    }
  }

  run(): void {
    const used = this.labels.filter((label) => this.nodesOf[label].length > 0);
    for (const label of used.sort((a, b) => this.nodesOf[b].length - this.nodesOf[a].length)) this.sift(label);
    for (const label of this.labels) this.purge(label);
  }

  private sift(label: number): void {
    const last = this.labels.length - 1;
    let level = this.labels.indexOf(label);
    let best = { level, size: this.live };
    const moveToward = (goal: number): void => this.swap(goal > level ? level++ : --level);
    const start = level;
    for (const goal of level > last / 2 ? [last, 0] : [0, last]) {
      while (level !== start) moveToward(start);
      for (let least = this.live; level !== goal && this.live <= MAX_GROWTH * least;) {
        moveToward(goal);
        least = Math.min(least, this.live);
        if (this.live < best.size) best = { level, size: this.live };
      }
    }
    while (level !== best.level) moveToward(best.level);
  }

  /** Exchanges the variables at `level` and the level below. */
  private swap(level: number): void {
    const { table, labels, nodesOf } = this;
    const [upper, lower] = [labels[level], labels[level + 1]];
    this.purge(upper);
    const nodes = nodesOf[upper];
    nodesOf[upper] = [];
    for (const node of nodes) {
      const base = node * STRIDE;
      const low = table.words[base + LOW];
      const high = table.words[base + HIGH];
      if (table.words[baseOf(low) + LEVEL] !== lower && table.words[baseOf(high) + LEVEL] !== lower) {
        nodesOf[upper].push(node);
        continue;
      }
      const newLow = this.referenced(upper, this.cofactor(low, lower, LOW), this.cofactor(high, lower, LOW));
      const newHigh = this.referenced(upper, this.cofactor(low, lower, HIGH), this.cofactor(high, lower, HIGH));
      table.unlink(node);
      table.words[base + LEVEL] = lower;
      table.words[base + LOW] = newLow;
      table.words[base + HIGH] = newHigh;
      table.link(node);
      nodesOf[lower].push(node);
      this.dereference(low);
      this.dereference(high);
    }
    [labels[level], labels[level + 1]] = [lower, upper];
  }

  private cofactor(edge: number, label: number, child: number): number {
    const { words } = this.table;
    return words[baseOf(edge) + LEVEL] === label ? words[baseOf(edge) + child] ^ (edge & 1) : edge;
  }

  private referenced(label: number, low: number, high: number): number {
    const { table } = this;
    const before = table.count;
    const edge = table.make(label, low, high);
    if (table.count > before) {
      if (this.references.length < table.end) this.references = resized(this.references, table.births.length);
      this.nodesOf[label].push(edge >> 1);
      this.references[low >> 1]++;
      this.references[high >> 1]++;
      this.live++;
    }
    this.references[edge >> 1]++;
    return edge;
  }

  private dereference(edge: number): void {
    const node = edge >> 1;
    if (node === 0 || --this.references[node] > 0) return;
    this.live--;
    this.table.unlink(node);
    // Otherwise a table that grows would link it again.
    this.table.words[node * STRIDE + LEVEL] = FREE_LEVEL;
    this.dereference(this.table.words[node * STRIDE + LOW]);
    this.dereference(this.table.words[node * STRIDE + HIGH]);
  }

  private purge(label: number): void {
    const nodes = this.nodesOf[label];
    let kept = 0;
    for (const node of nodes) {
      if (this.references[node] > 0) nodes[kept++] = node;
      else this.table.free(node);
    }
    nodes.length = kept;
  }
}

/** Reorders a table in which every node is pinned or below a pinned one. Returns the old level of each new level. */
export function sift(table: NodeTable, levelCount: number, pinned: Uint8Array): number[] {
  const { limit } = table;
  // A swap cannot stop halfway, and MAX_GROWTH bounds the excess.
  table.limit = Infinity;
  const sifter = new Sifter(table, levelCount, pinned);
  sifter.run();
  table.limit = limit;
  const newLevels: number[] = [];
  sifter.labels.forEach((label, level) => (newLevels[label] = level));
  table.relabel(newLevels);
  return sifter.labels;
}
