const UNSEEN = -1;

/**
 * The strongly connected components that the roots reach, each after all those that it has an edge to.
 * Tarjan's algorithm, without recursion.
 */
export function* strongComponents(
  count: number,
  roots: Iterable<number>,
  successorsOf: (vertex: number) => readonly number[],
): Generator<number[]> {
  const FINISHED = count;
  /** The least position on `open` that each vertex is known to reach. */
  const lowest = new Int32Array(count).fill(UNSEEN);
  const open: number[] = [];
  const path: { vertex: number; position: number; successors: readonly number[]; next: number }[] = [];
  const enter = (vertex: number): void => {
    lowest[vertex] = open.push(vertex) - 1;
    path.push({ vertex, position: lowest[vertex], successors: successorsOf(vertex), next: 0 });
  };
  for (const root of roots) {
    if (lowest[root] === UNSEEN) enter(root);
    for (let top; (top = path.at(-1));) {
      const { vertex, position, successors } = top;
      if (top.next < successors.length) {
        const successor = successors[top.next];
        if (lowest[successor] === UNSEEN) enter(successor);
        else [lowest[vertex], top.next] = [Math.min(lowest[vertex], lowest[successor]), top.next + 1];
        continue;
      }
      path.pop();
      if (lowest[vertex] !== position) continue;
      const component = open.splice(position);
      for (const member of component) lowest[member] = FINISHED;
      yield component;
    }
  }
}
