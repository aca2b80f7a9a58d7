// Colour refinement of two graphs in step, by Hopcroft's rule of skipping the largest part: O(m log n) in all.
//
// Invariant: a cell is the same range of both sides' `order`, and any isomorphism that respects the colours and the
// choices so far maps A's vertices in that range onto B's. A split that would differ between the sides shows that
// there is none. When every cell is a pair and nothing is left to split by, the pairs are an isomorphism.
import { groupIndices, type Groups, groupSize } from "../collections/groups.ts";
import { WorkList } from "../collections/work-list.ts";
import { NONE } from "../netlist/netlist.ts";
import { both, type Both, type Side } from "./columns.ts";
import { EDGE_KINDS, type Graph } from "./graph.ts";

/** A vertex of a kind that its own graph has more of than the other. */
export interface Surplus {
  readonly side: Side;
  readonly vertex: number;
}

/** One graph's vertices, cell by cell. */
class Half {
  readonly position: Int32Array;
  readonly cellOf: Int32Array;
  /** For each vertex, its edges into the splitter; 0 between splits. */
  readonly hits: Int32Array;
  /** For each cell, how many vertices were hit. They are gathered at its end. */
  readonly touched: Int32Array;

  constructor(
    readonly graph: Graph,
    readonly order: Int32Array,
    colours: Int32Array,
  ) {
    this.position = new Int32Array(order.length);
    for (let at = 0; at < order.length; at++) this.position[order[at]] = at;
    this.cellOf = colours.slice();
    this.hits = new Int32Array(order.length);
    this.touched = new Int32Array(order.length);
  }

  moveTo(vertex: number, at: number): void {
    const { order, position } = this;
    const displaced = order[at];
    order[position[vertex]] = displaced;
    position[displaced] = position[vertex];
    order[at] = vertex;
    position[vertex] = at;
  }

  relabel(from: number, to: number, cell: number): void {
    for (let at = from; at < to; at++) this.cellOf[this.order[at]] = cell;
  }

  hitsDiffer(from: number, to: number): boolean {
    const { order, hits } = this;
    let at = from + 1;
    while (at < to && hits[order[at]] === hits[order[from]]) at++;
    return at < to;
  }

  /** A counting sort, which costs no more than making the hits did. */
  sortByHits(from: number, to: number): void {
    const { order, position, hits } = this;
    let least = hits[order[from]];
    let most = least;
    for (let at = from + 1; at < to; at++) {
      least = Math.min(least, hits[order[at]]);
      most = Math.max(most, hits[order[at]]);
    }
    const next = new Int32Array(most - least + 2);
    const vertices = order.slice(from, to);
    for (let at = 0; at < vertices.length; at++) next[hits[vertices[at]] - least + 1]++;
    for (let key = 1; key < next.length; key++) next[key] += next[key - 1];
    for (let at = 0; at < vertices.length; at++) {
      const place = from + next[hits[vertices[at]] - least]++;
      order[place] = vertices[at];
      position[vertices[at]] = place;
    }
  }
}

export class PairedPartition {
  /** A's vertices that are alone in their cells, in the order in which they came to be. */
  readonly paired: Int32Array;
  pairedCount = 0;
  cellCount: number;
  /** Edges followed so far. */
  work = 0;
  private readonly a: Half;
  private readonly b: Half;
  private readonly start: Int32Array;
  private readonly end: Int32Array;
  /** The cell from whose end each was cut. */
  private readonly parent: Int32Array;
  private readonly splitters: WorkList;
  private readonly touchedCells: WorkList;

  /** `colours` run from 0 to `colourCount` - 1, and each is in use. */
  static create(graphs: Both<Graph>, colours: Both<Int32Array>, colourCount: number): PairedPartition | Surplus {
    const cells = both((side) => groupIndices(colourCount, colours[side]));
    for (let cell = 0; cell < colourCount; cell++) {
      const excess = groupSize(cells[0], cell) - groupSize(cells[1], cell);
      const side = excess > 0 ? 0 : 1;
      if (excess !== 0) return { side, vertex: cells[side].items[cells[side].start[cell]] };
    }
    return new PairedPartition(graphs, colours, cells);
  }

  private constructor(graphs: Both<Graph>, colours: Both<Int32Array>, cells: Both<Groups>) {
    const size = colours[0].length;
    [this.a, this.b] = both((side) => new Half(graphs[side], cells[side].items, colours[side]));
    this.paired = new Int32Array(size);
    this.start = new Int32Array(size);
    this.end = new Int32Array(size);
    this.parent = new Int32Array(size);
    this.splitters = new WorkList(size);
    this.touchedCells = new WorkList(size);
    this.cellCount = cells[0].start.length - 1;
    for (let cell = 0; cell < this.cellCount; cell++) {
      this.start[cell] = cells[0].start[cell];
      this.end[cell] = cells[0].start[cell + 1];
      this.splitters.add(cell);
      this.noteIfPair(cell);
    }
  }

  isPaired(vertexOfA: number): boolean {
    return this.sizeOf(this.a.cellOf[vertexOfA]) === 1;
  }

  canPair(vertexOfA: number, vertexOfB: number): boolean {
    return this.a.cellOf[vertexOfA] === this.b.cellOf[vertexOfB];
  }

  /** One of B's vertices in the same cell: the only one, once `vertexOfA` is paired. */
  candidateFor(vertexOfA: number): number {
    return this.b.order[this.a.position[vertexOfA]];
  }

  allCandidatesFor(vertexOfA: number): Int32Array {
    const cell = this.a.cellOf[vertexOfA];
    this.work += this.sizeOf(cell);
    return this.b.order.slice(this.start[cell], this.end[cell]);
  }

  /** Gives two vertices of a larger cell one of their own. Call `refine` next. */
  pair(vertexOfA: number, vertexOfB: number): void {
    const cell = this.a.cellOf[vertexOfA];
    const last = this.end[cell] - 1;
    this.a.moveTo(vertexOfA, last);
    this.b.moveTo(vertexOfB, last);
    this.splitters.add(this.cut(cell, last));
    this.noteIfPair(cell);
  }

  /** Goes back to when the counts had these values. */
  restore(cellCount: number, pairedCount: number): void {
    while (this.cellCount > cellCount) {
      const cell = --this.cellCount;
      const parent = this.parent[cell];
      this.a.relabel(this.start[cell], this.end[cell], parent);
      this.b.relabel(this.start[cell], this.end[cell], parent);
      this.end[parent] = this.end[cell];
    }
    this.pairedCount = pairedCount;
  }

  /** Splits cells until the vertices of each have equally many edges into every other, or the sides differ. */
  refine(): Surplus | undefined {
    const { splitters, touchedCells } = this;
    let surplus: Surplus | undefined;
    while (splitters.size > 0 && !surplus) {
      const splitter = splitters.pop();
      const from = this.start[splitter];
      const to = this.end[splitter];
      for (let kind = 0; kind < EDGE_KINDS && !surplus; kind++) {
        this.hitNeighbours(this.a, from, to, kind);
        this.hitNeighbours(this.b, from, to, kind);
        while (touchedCells.size > 0) {
          const cell = touchedCells.pop();
          const end = this.end[cell];
          surplus ??= this.split(cell);
          this.clearHits(this.a, cell, end);
          this.clearHits(this.b, cell, end);
        }
      }
    }
    splitters.clear();
    return surplus;
  }

  /** No edge joins two vertices of one colour, so this never reorders the range that it reads. */
  private hitNeighbours(half: Half, from: number, to: number, kind: number): void {
    const { order, cellOf, hits, touched } = half;
    const { start, items } = half.graph;
    for (let at = from; at < to; at++) {
      const group = EDGE_KINDS * order[at] + kind;
      const last = start[group + 1];
      this.work += last - start[group];
      for (let edge = start[group]; edge < last; edge++) {
        const vertex = items[edge];
        if (hits[vertex]++ > 0) continue;
        const cell = cellOf[vertex];
        half.moveTo(vertex, this.end[cell] - ++touched[cell]);
        this.touchedCells.add(cell);
      }
    }
  }

  private clearHits({ order, hits, touched }: Half, cell: number, end: number): void {
    for (let at = end - touched[cell]; at < end; at++) hits[order[at]] = 0;
    touched[cell] = 0;
  }

  /** Cuts a touched cell into parts of equal hits. */
  private split(cell: number): Surplus | undefined {
    const { a, b, splitters } = this;
    const end = this.end[cell];
    if (a.touched[cell] !== b.touched[cell]) {
      return a.touched[cell] > b.touched[cell]
        ? { side: 0, vertex: a.order[end - 1] }
        : { side: 1, vertex: b.order[end - 1] };
    }
    const from = end - a.touched[cell];
    if (a.hitsDiffer(from, end)) a.sortByHits(from, end);
    if (b.hitsDiffer(from, end)) b.sortByHits(from, end);
    const at = this.firstMismatch(from, end);
    if (at < end) {
      const side = a.hits[a.order[at]] < b.hits[b.order[at]] ? 0 : 1;
      return { side, vertex: [a, b][side].order[at] };
    }

    const firstPart = this.cellCount;
    this.cutByHits(cell, Math.max(from, this.start[cell] + 1));
    if (this.cellCount === firstPart) return undefined;
    this.noteIfPair(cell);
    const skipped = splitters.has(cell) ? NONE : this.largestPart(cell, firstPart);
    if (skipped !== cell) splitters.add(cell);
    this.addSplitters(firstPart, skipped);
    return undefined;
  }

  // Each loop of `split` is a function of its own. V8 compiles a long first loop before the code after it has ever run,
  // and would then deoptimize there on every later call.
  private firstMismatch(from: number, end: number): number {
    const { a, b } = this;
    let at = from;
    while (at < end && a.hits[a.order[at]] === b.hits[b.order[at]]) at++;
    return at;
  }

  private cutByHits(cell: number, lowest: number): void {
    const { hits, order } = this.a;
    for (let at = this.end[cell] - 1; at >= lowest; at--)
      if (hits[order[at]] !== hits[order[at - 1]]) this.cut(cell, at);
  }

  private largestPart(cell: number, firstPart: number): number {
    let largest = cell;
    for (let part = firstPart; part < this.cellCount; part++)
      if (this.sizeOf(part) > this.sizeOf(largest)) largest = part;
    return largest;
  }

  private addSplitters(firstPart: number, skipped: number): void {
    for (let part = firstPart; part < this.cellCount; part++) if (part !== skipped) this.splitters.add(part);
  }

  /** Makes a new cell of the end of one. */
  private cut(cell: number, from: number): number {
    const part = this.cellCount++;
    this.start[part] = from;
    this.end[part] = this.end[cell];
    this.parent[part] = cell;
    this.end[cell] = from;
    this.a.relabel(from, this.end[part], part);
    this.b.relabel(from, this.end[part], part);
    this.noteIfPair(part);
    return part;
  }

  private sizeOf(cell: number): number {
    return this.end[cell] - this.start[cell];
  }

  private noteIfPair(cell: number): void {
    if (this.sizeOf(cell) === 1) this.paired[this.pairedCount++] = this.a.order[this.start[cell]];
  }
}
