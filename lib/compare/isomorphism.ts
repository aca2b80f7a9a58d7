// Exact isomorphism of netlists: nothing is merged, and inputs, node sizes and transistor strengths must agree.
import { memoized } from "../collections/memo.ts";
import { isInput, isPort, type Netlist, NONE } from "../netlist/netlist.ts";
import { type Circuit, circuitOf } from "./circuit.ts";
import { both, type Both, indicesWhere, type Side } from "./columns.ts";
import { matchCircuits, type Pair } from "./match.ts";
import { rankTraits } from "./ranks.ts";

export interface Isomorphism {
  readonly found: true;
  /** The image of each node, and of each transistor. */
  readonly nodes: Int32Array;
  readonly transistors: Int32Array;
}

/** Where the search broke down: a node or transistor that has no counterpart, given the seeds. */
export interface Obstacle {
  readonly found: false;
  /** 0 if it lies in the first netlist, 1 if in the second. */
  readonly side: Side;
  /** The node itself; the gate, source and drain of a transistor; or the pins of a block. */
  readonly nodes: readonly number[];
  /** NONE unless it is a transistor. */
  readonly transistor: number;
}

function obstacleAt({ netlist, netCount, source }: Circuit, side: Side, vertex: number): Obstacle {
  const { nodes, transistors, blocks } = netlist;
  const device = vertex - netCount;
  if (vertex < nodes.count) return { found: false, side, nodes: [vertex], transistor: NONE };
  if (device >= 0 && device < transistors.count) {
    const ends = [transistors.gate[device], transistors.source[device], transistors.drain[device]];
    return { found: false, side, nodes: ends, transistor: device };
  }
  const { inputs, outputs } = blocks[(device < 0 ? vertex : source[device]) - nodes.count];
  return { found: false, side, nodes: [...inputs, ...outputs], transistor: NONE };
}

function search(
  circuits: Both<Circuit>,
  seeds: readonly Pair[],
  preferred?: (node: number) => number,
): Isomorphism | Obstacle {
  const match = matchCircuits(circuits, { seeds, traits: [rankTraits(circuits)], preferred });
  if ("vertex" in match) return obstacleAt(circuits[match.side], match.side, match.vertex);
  const { nodes, transistors } = circuits[0].netlist;
  return {
    found: true,
    nodes: match.nets.subarray(0, nodes.count),
    transistors: match.devices.subarray(0, transistors.count),
  };
}

/** A mapping of `a` onto `b` that takes the first node of each seed to the second. Names play no part. */
export function findIsomorphism(a: Netlist, b: Netlist, seeds: readonly Pair[] = []): Isomorphism | Obstacle {
  const pinTypes = new Map<string, number>();
  return search(
    both((side) => circuitOf([a, b][side], pinTypes)),
    seeds,
  );
}

/** One netlist is usually asked about several symmetries. */
const ownCircuit = memoized((netlist: Netlist) => circuitOf(netlist, new Map()));

/**
 * A symmetry that takes the first node of each move to the second, and fixes every supply, input and port that is in
 * no move. Other nodes go where they must.
 */
export function findAutomorphism(netlist: Netlist, moves: readonly Pair[]): Isomorphism | Obstacle {
  const moved = new Set(moves.flat());
  const isFixed = (node: number): boolean => (isPort(netlist, node) || isInput(netlist, node)) && !moved.has(node);
  const fixed = Array.from(indicesWhere(netlist.nodes.count, isFixed), (node): Pair => [node, node]);
  const circuit = ownCircuit(netlist);
  return search([circuit, circuit], [...fixed, ...moves], (node) => node);
}
