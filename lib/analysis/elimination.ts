/** The operations of a system: OR and AND to find paths, or AND and OR to find their absence (paper 004, 4.2). */
export interface Semiring {
  /** The identity of `add`. */
  readonly zero: number;
  add(a: number, b: number): number;
  multiply(a: number, b: number): number;
}

/** `edges[v]` maps each neighbour u to the term for the edge from u to v. If u has v, then v has u. */
export type Edges = readonly ReadonlyMap<number, number>[];

/** An order that always eliminates a vertex of least degree, which keeps fill-in small. */
export function pivotOrder(edges: Edges): number[] {
  const neighbours = edges.map((row) => new Set(row.keys()));
  const byDegree: number[][] = [];
  const file = (vertex: number): unknown => (byDegree[neighbours[vertex].size] ??= []).push(vertex);
  neighbours.forEach((_, vertex) => file(vertex));

  const order = new Set<number>();
  for (let degree = 0; order.size < edges.length;) {
    const pivot = byDegree[degree]?.pop();
    if (pivot === undefined) degree++;
    else if (!order.has(pivot) && neighbours[pivot].size === degree) {
      order.add(pivot);
      for (const vertex of neighbours[pivot]) {
        neighbours[vertex].delete(pivot);
        for (const other of neighbours[pivot]) if (other !== vertex) neighbours[vertex].add(other);
        file(vertex);
      }
      degree = Math.max(0, degree - 1);
    }
  }
  return [...order];
}

/** Solves x(v) = initial(v) + Σ x(u)·edge(u, v) by Gaussian elimination, for its extreme solution. */
export function solveSystem(
  { zero, add, multiply }: Semiring,
  edges: Edges,
  initial: readonly number[],
  order: readonly number[],
): number[] {
  const into = edges.map((row) => new Map(row));
  const solution = [...initial];
  for (const pivot of order) {
    for (const vertex of into[pivot].keys()) {
      const onward = into[vertex].get(pivot) as number;
      into[vertex].delete(pivot);
      solution[vertex] = add(solution[vertex], multiply(solution[pivot], onward));
      for (const [origin, inward] of into[pivot]) {
        if (origin !== vertex)
          into[vertex].set(origin, add(into[vertex].get(origin) ?? zero, multiply(inward, onward)));
      }
    }
  }
  for (const pivot of order.toReversed()) {
    for (const [origin, inward] of into[pivot])
      solution[pivot] = add(solution[pivot], multiply(solution[origin], inward));
  }
  return solution;
}
