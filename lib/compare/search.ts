// The search for an isomorphism: refine, choose a pair where symmetry leaves a choice, refine again, and backtrack.
//
// Each choice is made next to what the last one paired. Once nothing unpaired is left there, whole components of the
// unpaired part have been mapped onto their like, and any other way of doing that would leave an equivalent rest. So
// the choice is final, and independent symmetries add to the cost instead of multiplying it.
import { Refusal } from "../diagnostics/finding.ts";
import { NONE } from "../netlist/netlist.ts";
import { type Both, tabulate } from "./columns.ts";
import { EDGE_KINDS, type Graph } from "./graph.ts";
import { PairedPartition, type Surplus } from "./paired-partition.ts";

/** The search may follow this many edges, and this many more for each edge of the graph. */
const BASE_WORK = 200_000_000;
const WORK_PER_EDGE = 200;

export interface Guidance {
  /** The image to try first for a vertex of A, or NONE. */
  preferred(vertex: number): number;
  /** Vetoes a choice that leads to this pair. Unless it is an equivalence, a mapping that it allows may be missed. */
  accepts?(vertex: number, image: number): boolean;
}

interface Choice {
  readonly vertex: number;
  /** The partition's counts before the choice. */
  readonly cellCount: number;
  readonly pairedCount: number;
  /** The first candidate, and after it has failed, all of them with the number tried. */
  readonly first: number;
  candidates?: Int32Array;
  tried: number;
  /** What the choice paired is `paired` up to `scanEnd`; the neighbours before `scan` and `edge` are all paired. */
  scan: number;
  edge: number;
  scanEnd: number;
}

class Search {
  private readonly choices: Choice[] = [];
  private readonly workLimit: number;

  constructor(
    private readonly partition: PairedPartition,
    private readonly graph: Graph,
    private readonly guidance: Guidance,
  ) {
    this.workLimit = BASE_WORK + WORK_PER_EDGE * graph.items.length;
  }

  /** Pairs a vertex and all that hangs together with it. False if that cannot be done. */
  settle(root: number): boolean {
    const { choices } = this;
    let holds = this.choose(root);
    while (choices.length > 0) {
      const choice = choices[choices.length - 1];
      if (!holds) holds = this.chooseAgain(choice);
      else {
        const next = this.unpairedNeighbour(choice);
        if (next === NONE) choices.pop();
        else holds = this.choose(next);
      }
    }
    return holds;
  }

  private choose(vertex: number): boolean {
    const { partition } = this;
    const { cellCount, pairedCount } = partition;
    const wish = this.guidance.preferred(vertex);
    const first = wish !== NONE && partition.canPair(vertex, wish) ? wish : partition.candidateFor(vertex);
    const choice = { vertex, cellCount, pairedCount, first, tried: 0, scan: 0, edge: 0, scanEnd: 0 };
    this.choices.push(choice);
    return this.attempt(choice, first);
  }

  /** Tries the next candidate; with none left, it drops the choice, so that the one before is made again. */
  private chooseAgain(choice: Choice): boolean {
    const { partition } = this;
    if (partition.work > this.workLimit) {
      throw new Refusal(
        "too-symmetric",
        "the circuits are too regular to tell apart; name more of their nets as ports",
      );
    }
    partition.restore(choice.cellCount, choice.pairedCount);
    choice.candidates ??= partition.allCandidatesFor(choice.vertex).filter((vertex) => vertex !== choice.first);
    if (choice.tried < choice.candidates.length) return this.attempt(choice, choice.candidates[choice.tried++]);
    this.choices.pop();
    return false;
  }

  private attempt(choice: Choice, candidate: number): boolean {
    const { partition } = this;
    const { accepts } = this.guidance;
    partition.pair(choice.vertex, candidate);
    if (partition.refine()) return false;
    choice.scan = choice.pairedCount;
    choice.edge = 0;
    choice.scanEnd = partition.pairedCount;
    if (!accepts) return true;
    const paired = partition.paired.subarray(choice.scan, choice.scanEnd);
    return paired.every((vertex) => accepts(vertex, partition.candidateFor(vertex)));
  }

  private unpairedNeighbour(choice: Choice): number {
    const { partition } = this;
    const { start, items } = this.graph;
    for (; choice.scan < choice.scanEnd; choice.scan++, choice.edge = 0) {
      const group = EDGE_KINDS * partition.paired[choice.scan];
      for (; start[group] + choice.edge < start[group + EDGE_KINDS]; choice.edge++) {
        const neighbour = items[start[group] + choice.edge];
        if (!partition.isPaired(neighbour)) return neighbour;
      }
    }
    return NONE;
  }
}

/** For each vertex of A its image in B, under an isomorphism that keeps colours; or a vertex that has no image. */
export function searchIsomorphism(
  graphs: Both<Graph>,
  colours: Both<Int32Array>,
  colourCount: number,
  guidance: Guidance,
): Int32Array | Surplus {
  const partition = PairedPartition.create(graphs, colours, colourCount);
  if (!(partition instanceof PairedPartition)) return partition;
  const surplus = partition.refine();
  if (surplus) return surplus;
  const search = new Search(partition, graphs[0], guidance);
  const size = colours[0].length;
  for (let vertex = 0; vertex < size; vertex++)
    if (!partition.isPaired(vertex) && !search.settle(vertex)) return { side: 0, vertex };
  return tabulate(size, (vertex) => partition.candidateFor(vertex));
}
