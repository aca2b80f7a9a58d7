/** The operations of a system: OR and AND to find paths, or AND and OR to find their absence (paper 004, 4.2). */
export interface Semiring {
  /** The identity of `add`, which `multiply` turns everything into. */
  readonly zero: number;
  add(a: number, b: number): number;
  multiply(a: number, b: number): number;
}

/** `edges[v]` maps each neighbour u to the term for the edge from u to v. */
export type Edges = readonly ReadonlyMap<number, number>[];

/** A series-parallel network always has another vertex of degree 2 or less, so this keeps a late one for the end. */
const LATE_PENALTY = 2;

/**
 * An order that eliminates a vertex of least degree, which keeps fill-in small. A vertex that comes last gets a formula
 * that follows the network's series and parallel structure, so outputs should be `late`. Edges must go both ways.
 */
export function pivotOrder(edges: Edges, late: (vertex: number) => boolean): number[] {
  const neighbours = edges.map((row) => new Set(row.keys()));
  const penalty = edges.map((_, vertex) => (late(vertex) ? LATE_PENALTY : 0));
  const costOf = (vertex: number): number => neighbours[vertex].size + penalty[vertex];
  const byCost: number[][] = [];
  let least = 0;
  const file = (vertex: number): void => {
    (byCost[costOf(vertex)] ??= []).push(vertex);
    least = Math.min(least, costOf(vertex));
  };
  neighbours.forEach((_, vertex) => file(vertex));

  const order = new Set<number>();
  while (order.size < edges.length) {
    const pivot = byCost[least]?.pop();
    if (pivot === undefined) least++;
    else if (!order.has(pivot) && costOf(pivot) === least) {
      order.add(pivot);
      for (const vertex of neighbours[pivot]) {
        neighbours[vertex].delete(pivot);
        for (const other of neighbours[pivot]) if (other !== vertex) neighbours[vertex].add(other);
        file(vertex);
      }
    }
  }
  return [...order];
}

/** The system x(v) = initial(v) + Σ x(u)·edge(u, v). Gaussian elimination is done once, when it is first needed. */
export class PathSystem {
  /** By pivot: its edges from and to the vertices that are eliminated after it. */
  private factors?: { into: Map<number, number>[]; outOf: Map<number, number>[] };

  constructor(
    private readonly semiring: Semiring,
    private readonly edges: () => Edges,
    private readonly order: readonly number[],
  ) {}

  /** The extreme solution: the least for paths, and the greatest for their absence. */
  solve(initial: readonly number[]): number[] {
    const { zero, add, multiply } = this.semiring;
    const solution = [...initial];
    if (initial.every((term) => term === zero)) return solution;
    const { into, outOf } = (this.factors ??= this.eliminate());
    for (const pivot of this.order) {
      for (const [vertex, onward] of outOf[pivot])
        solution[vertex] = add(solution[vertex], multiply(solution[pivot], onward));
    }
    for (const pivot of this.order.toReversed()) {
      for (const [origin, inward] of into[pivot])
        solution[pivot] = add(solution[pivot], multiply(solution[origin], inward));
    }
    return solution;
  }

  private eliminate(): NonNullable<PathSystem["factors"]> {
    const { zero, add, multiply } = this.semiring;
    const into = this.edges().map((row) => new Map([...row].filter(([, term]) => term !== zero)));
    const outOf = into.map(() => new Map<number, number>());
    into.forEach((row, vertex) => row.forEach((term, origin) => outOf[origin].set(vertex, term)));
    for (const pivot of this.order) {
      for (const origin of into[pivot].keys()) outOf[origin].delete(pivot);
      for (const [vertex, onward] of outOf[pivot]) {
        into[vertex].delete(pivot);
        for (const [origin, inward] of into[pivot]) {
          if (origin === vertex) continue;
          const term = add(into[vertex].get(origin) ?? zero, multiply(inward, onward));
          into[vertex].set(origin, term);
          outOf[origin].set(vertex, term);
        }
      }
    }
    return { into, outOf };
  }
}
