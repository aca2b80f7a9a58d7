// What is extracted together as one cell: its own drawing, and that of the instances which cannot be taken as a whole.
import { TupleTable } from "../collections/tuple-table.ts";
import type { Cell, Label } from "../layout/layout.ts";
import { HIDDEN, type Overlay } from "../layout/overlay.ts";
import { Shapes } from "../layout/shapes.ts";
import { applied, composed, type Transform } from "../layout/transform.ts";
import { NONE } from "../netlist/netlist.ts";
import type { Circuit } from "./circuit.ts";
import { type LabelTarget, targetsOf } from "./label-targets.ts";
import type { Derivation, Plan } from "./plan.ts";

/** An instance, perhaps from several levels down. */
export interface Placement {
  readonly circuit: Circuit;
  /** Its path from the cell that holds the placement, and the number of instances in that path. */
  readonly name: string;
  readonly depth: number;
  readonly transform: Transform;
}

/** A label, perhaps from several levels down. */
export interface PlacedLabel {
  readonly label: Label;
  /** The cell that it is written in. */
  readonly cell: string;
  readonly target: LabelTarget;
  /** Its text after the path of instances, and the number of those. */
  readonly name: string;
  readonly depth: number;
  readonly x: number;
  readonly y: number;
}

/** A label of a placement's cell, as its parent sees it. */
export function raised({ label, cell, target, name, depth, x, y }: PlacedLabel, placement: Placement): PlacedLabel {
  [x, y] = applied(placement.transform, x, y);
  return { label, cell, target, name: `${placement.name}/${name}`, depth: depth + placement.depth, x, y };
}

const PLACEMENT_NUMBERS = 7;
/** A label or a slanted shape takes about as much memory as this many boxes. */
const BOXES_PER_OBJECT = 5;

/** A router may place a via again for each wire that uses it. */
function isRepeat({ circuit, transform: { xx, xy, yx, yy, dx, dy } }: Placement, seen: TupleTable): boolean {
  const { count } = seen;
  seen.key.set([circuit.number, xx, xy, yx, yy, dx, dy]);
  return seen.intern() < count;
}

export class Content {
  /** By mask; each shape is tagged with the number of the cell that draws it. */
  readonly masks: readonly Shapes[];
  readonly labels: PlacedLabel[] = [];

  constructor(
    private readonly plan: Plan,
    cell: Cell,
    cellNumber: number,
    public placements: readonly Placement[],
  ) {
    this.masks = plan.masks.map(() => new Shapes());
    for (const [layer, boxes] of cell.layers)
      for (const mask of plan.masksDrawnBy(layer)) this.masks[mask].addBoxes(boxes, cellNumber);
    for (const [layer, outlines] of cell.outlines ?? [])
      for (const mask of plan.masksDrawnBy(layer))
        for (const outline of outlines) this.masks[mask].addOutline(outline, cellNumber);
    const targetOf = targetsOf(plan);
    for (const label of cell.labels) {
      const target = targetOf(label);
      const { text, x, y } = label;
      if (target.layers.length > 0) this.labels.push({ label, cell: cell.name, target, name: text, depth: 0, x, y });
    }
  }

  /** Its own shapes and labels, counted as so many boxes. */
  get weight(): number {
    let weight = BOXES_PER_OBJECT * this.labels.length;
    for (const { count, outlines } of this.masks) weight += count + BOXES_PER_OBJECT * (outlines?.size ?? 0);
    return weight;
  }

  /** Replaces some placements by what they hold, one level down. */
  dissolve(isChosen: Uint8Array): void {
    const kept: Placement[] = [];
    const seen = new TupleTable(PLACEMENT_NUMBERS);
    for (let index = 0; index < isChosen.length; index++) {
      const placement = this.placements[index];
      if (!isChosen[index]) {
        kept.push(placement);
        continue;
      }
      if (placement.circuit.labelCount === 0 && isRepeat(placement, seen)) continue;
      const { masks, labels, placements } = placement.circuit.content;
      for (let mask = 0; mask < masks.length; mask++)
        if (masks[mask].count > 0) this.masks[mask].addTransformed(masks[mask], placement.transform);
      for (const label of labels) this.labels.push(raised(label, placement));
      for (const { circuit, name, depth, transform } of placements) {
        kept.push({
          circuit,
          name: `${placement.name}/${name}`,
          depth: placement.depth + depth,
          transform: composed(transform, placement.transform),
        });
      }
    }
    this.placements = kept;
  }

  /** The plan's layers. The pieces of a derived layer do not overlap, and keep their cells' numbers. */
  layers(overlay: Overlay, tick: () => void): Shapes[] {
    const { plan, masks } = this;
    const layers = plan.layers.map(({ mask }) => (mask === NONE ? new Shapes() : masks[mask]));
    for (const derivation of plan.derivations) this.derive(derivation, overlay, layers, tick);
    // The tags of conductors and cuts are to become nets.
    for (let layer = 0; layer < plan.netLayerCount; layer++)
      if (plan.layers[layer].mask !== NONE) layers[layer] = layers[layer].retagged();
    return layers;
  }

  private derive({ base, covers, layersOf }: Derivation, overlay: Overlay, layers: Shapes[], tick: () => void): void {
    const shapes = this.masks[base];
    for (let shape = 0; shape < shapes.count; shape++) {
      overlay.coverWith(shapes, shape, shapes, shape, HIDDEN);
      for (let bit = 0; bit < covers.length; bit++) {
        const cover = this.masks[covers[bit]];
        overlay.coverWith(shapes, shape, cover, cover.count, 1 << bit);
      }
      tick();
      const pieces = overlay.cut(shapes, shape);
      for (let piece = 0; piece < pieces.count; piece++)
        for (const layer of layersOf(pieces.tags[piece])) layers[layer].addCopy(pieces, piece, shapes.tags[shape]);
    }
  }
}
