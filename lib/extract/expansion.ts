// The hierarchy of circuits laid out as a list of their occurrences, each with its nets as the top cell numbers them.
import { resized } from "../collections/grow.ts";
import { memoized } from "../collections/memo.ts";
import type { Place } from "../diagnostics/finding.ts";
import { composed, IDENTITY, type Transform } from "../layout/transform.ts";
import { NONE } from "../netlist/netlist.ts";
import type { Circuit } from "./circuit.ts";
import type { PlacedLabel } from "./content.ts";
import type { Channel } from "./devices.ts";
import type { NetLabel } from "./labels.ts";

export interface Occurrence {
  readonly circuit: Circuit;
  /** Its path, with a "/" after each instance, and the number of those. */
  readonly prefix: string;
  readonly depth: number;
  readonly transform: Transform;
  /** Where its nets start in `Expansion.nets`. */
  readonly firstNet: number;
}

/** A label of an occurrence, on a net of the top cell. */
export type LabelVisitor = (label: PlacedLabel, net: number, occurrence: Occurrence, depth: number) => void;

/** By depth below the circuit, pins first. Some depths may be missing. A rail may bear its label thousands of times. */
const labelsByDepth = memoized(({ labels }: Circuit): NetLabel[][] => {
  const levels: NetLabel[][] = [];
  const lastWithName = new Map<string, NetLabel>();
  for (const isPin of [true, false]) {
    for (const label of labels) {
      const { target, name, depth } = label.placed;
      if (target.isPin !== isPin) continue;
      const last = lastWithName.get(name);
      if (last?.net === label.net && last.placed.depth === depth) continue;
      lastWithName.set(name, label);
      (levels[depth] ??= []).push(label);
    }
  }
  return levels;
});

export class Expansion {
  /** Those with transistors or labels, parents first. */
  readonly occurrences: Occurrence[];
  readonly netCount: number;
  private nets: Int32Array;
  /** By depth, each occurrence that has labels there, with those labels. */
  private readonly levels: { occurrences: Occurrence[]; labels: NetLabel[][] }[] = [];

  constructor(
    readonly top: Circuit,
    readonly unitsPerMicron: number,
  ) {
    let end = (this.netCount = top.capacitance.length);
    this.nets = new Int32Array(end).map((_, net) => net);
    this.occurrences = [{ circuit: top, prefix: "", depth: 0, transform: IDENTITY, firstNet: 0 }];
    for (const parent of this.occurrences) {
      this.listLabels(parent);
      const { placements, firstNet, netOf } = parent.circuit.body;
      for (let index = 0; index < placements.length; index++) {
        const { circuit, name, depth, transform } = placements[index];
        if (circuit.occurrenceCount === 0) continue;
        this.occurrences.push({
          circuit,
          prefix: `${parent.prefix}${name}/`,
          depth: parent.depth + depth,
          transform: composed(transform, parent.transform),
          firstNet: end,
        });
        const count = circuit.capacitance.length;
        if (end + count > this.nets.length) this.nets = resized(this.nets, 2 * (end + count));
        const { nets } = this;
        for (let net = 0; net < count; net++) nets[end++] = nets[parent.firstNet + netOf[firstNet[index] + net]];
      }
    }
  }

  /** The top cell's number for a net of an occurrence. */
  net(occurrence: Occurrence, net: number): number {
    return this.nets[occurrence.firstNet + net];
  }

  place({ transform: { xx, xy, yx, yy, dx, dy } }: Occurrence, { x, y }: Place): Place {
    return { x: (xx * x + xy * y + dx) / this.unitsPerMicron, y: (yx * x + yy * y + dy) / this.unitsPerMicron };
  }

  /** Why a channel of an occurrence is no transistor, if it is none. */
  flawOf(occurrence: Occurrence, { gate, sides, terminals }: Channel): string | undefined {
    if (gate === NONE) return "no gate";
    if (sides !== 1) return sides === 0 ? "no source or drain" : undefined;
    return new Set(terminals.map(({ net }) => this.net(occurrence, net))).size === 1 ? "only one terminal" : undefined;
  }

  /** The shallowest first. Repeats of one name on one net may be left out. */
  forEachLabel(visit: LabelVisitor): void {
    this.levels.forEach(({ occurrences, labels }, depth) => {
      for (let at = 0; at < occurrences.length; at++)
        for (const { placed, net } of labels[at]) visit(placed, this.net(occurrences[at], net), occurrences[at], depth);
    });
  }

  private listLabels(occurrence: Occurrence): void {
    labelsByDepth(occurrence.circuit).forEach((labels, depth) => {
      const level = (this.levels[occurrence.depth + depth] ??= { occurrences: [], labels: [] });
      level.occurrences.push(occurrence);
      level.labels.push(labels);
    });
  }
}
