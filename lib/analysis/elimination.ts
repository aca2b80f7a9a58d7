/** The operations of a system: OR and AND to find paths, or AND and OR to find their absence (Bryant 1987, 4.2). */
export interface Semiring {
  /** The identity of `add`, which `multiply` turns everything into. */
  readonly zero: number;
  add(a: number, b: number): number;
  multiply(a: number, b: number): number;
}

/** `edges[v]` maps each neighbour u to the term for the edge between them, as `edges[u]` does v. */
export type Edges = readonly ReadonlyMap<number, number>[];

/** A series-parallel network always has another vertex of degree 2 or less, so this keeps a late one for the end. */
const LATE_PENALTY = 2;

/**
 * An order that eliminates a vertex of least degree, which keeps fill-in small. A vertex that comes last gets a formula
 * that follows the network's series and parallel structure, so outputs should be `late`. The inputs count as one more
 * vertex, which those that are `fed` have an edge to.
 */
export function pivotOrder(edges: Edges, fed: readonly boolean[], late: (vertex: number) => boolean): number[] {
  const feed = fed.map(Number);
  const neighbours = edges.map((row) => new Set(row.keys()));
  const penalty = edges.map((_, vertex) => (late(vertex) ? LATE_PENALTY : 0));
  const costOf = (vertex: number): number => neighbours[vertex].size + feed[vertex] + penalty[vertex];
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
        feed[vertex] |= feed[pivot];
        for (const other of neighbours[pivot]) if (other !== vertex) neighbours[vertex].add(other);
        file(vertex);
      }
    }
  }
  return [...order];
}

/**
 * The system x(v) = passable(v)·(initial(v) + Σ x(u)·edge(u, v)). The paper puts `passable` on the edges into v; on the
 * vertex it leaves them symmetric, which halves the work. Gaussian elimination is done once, when it is first needed.
 */
export class PathSystem {
  /** By pivot: its edges to the vertices that are eliminated after it. */
  private factors?: Edges;

  constructor(
    private readonly semiring: Semiring,
    private readonly edges: Edges,
    private readonly passable: readonly number[],
    private readonly order: readonly number[],
  ) {}

  /** The extreme solution: the least for paths, and the greatest for their absence. */
  solve(initial: readonly number[]): number[] {
    const { zero, add, multiply } = this.semiring;
    const solution = [...initial];
    if (initial.every((term) => term === zero)) return solution;
    const factors = (this.factors ??= this.eliminate());
    for (const pivot of this.order) {
      const outgoing = multiply(this.passable[pivot], solution[pivot]);
      for (const [vertex, edge] of factors[pivot]) solution[vertex] = add(solution[vertex], multiply(outgoing, edge));
    }
    for (const pivot of this.order.toReversed()) {
      let sum = solution[pivot];
      for (const [vertex, edge] of factors[pivot]) sum = add(sum, multiply(solution[vertex], edge));
      solution[pivot] = multiply(this.passable[pivot], sum);
    }
    return solution;
  }

  private eliminate(): Edges {
    const { zero, add, multiply } = this.semiring;
    const usable = (vertex: number): boolean => this.passable[vertex] !== zero;
    const rows = this.edges.map(
      (row, vertex) => new Map([...row].filter(([other, edge]) => edge !== zero && usable(vertex) && usable(other))),
    );
    for (const pivot of this.order) {
      const [vertices, edges] = [[...rows[pivot].keys()], [...rows[pivot].values()]];
      vertices.forEach((vertex, index) => {
        rows[vertex].delete(pivot);
        const through = multiply(edges[index], this.passable[pivot]);
        for (let earlier = 0; earlier < index; earlier++) {
          const other = vertices[earlier];
          const edge = add(rows[vertex].get(other) ?? zero, multiply(through, edges[earlier]));
          rows[vertex].set(other, edge);
          rows[other].set(vertex, edge);
        }
      });
    }
    return rows;
  }
}
