// The shortest chain of shapes between two sets of labels on one net, which shows where a short is.
import type { Place } from "../diagnostics/finding.ts";
import { contact, Shapes } from "../layout/shapes.ts";
import type { Body } from "./body.ts";
import type { PlacedLabel } from "./content.ts";
import { type Plan, SUBSTRATE_LAYER } from "./plan.ts";
import { SUBSTRATE } from "./technology.ts";

/** In micrometres. */
export interface Step extends Place {
  readonly layer: string;
}

export type LabelPlaces = readonly (Place & { readonly label: PlacedLabel })[];

const UNSEEN = -2;
const START = -1;

/** One net, flattened. Its shapes are numbered through the layers, and the number after the last is the substrate's. */
class NetGraph {
  readonly substrate: number;
  private readonly layers: Shapes[] = [];
  private readonly layerOf: number[] = [];

  constructor(
    body: Body,
    net: number,
    private readonly plan: Plan,
    private readonly unitsPerMicron: number,
  ) {
    for (let layer = 0; layer < plan.netLayerCount; layer++) {
      const all = body.flattened(layer);
      const own = (this.layers[layer] = new Shapes());
      for (let shape = 0; shape < all.count; shape++)
        if (all.tags[shape] === net) own.addCopy(all, shape, this.layerOf.push(layer) - 1);
    }
    this.substrate = this.layerOf.length;
  }

  under({ label, x, y }: LabelPlaces[number]): number[] {
    for (const layer of label.target.layers) {
      if (layer === SUBSTRATE_LAYER) return [this.substrate];
      const shape = this.layers[layer].holding(x * this.unitsPerMicron, y * this.unitsPerMicron);
      if (shape >= 0) return [this.layers[layer].tags[shape]];
    }
    return [];
  }

  *neighbours(item: number): Generator<number> {
    const { plan, layers } = this;
    if (item === this.substrate) {
      for (const layer of plan.substrateTaps) yield* layers[layer].tags.subarray(0, layers[layer].count);
      return;
    }
    const [layer, shapes, shape] = this.located(item);
    if (plan.substrateTaps.includes(layer)) yield this.substrate;
    for (const { to, contact: needed } of plan.joinsFrom[layer]) {
      const others = layers[to];
      for (let hit = 0, hits = others.searchAround(shapes, shape); hit < hits; hit++)
        if (contact(shapes, shape, others, others.found[hit]) >= needed) yield others.tags[others.found[hit]];
    }
  }

  /** The layer of `item`, and the point where the path enters it from `previous`. */
  step(previous: number, item: number): Step | undefined {
    const layer = item === this.substrate ? SUBSTRATE : this.plan.layers[this.layerOf[item]].name;
    const both = [previous, item].filter((one) => one !== this.substrate).map((one) => this.located(one));
    if (both.length === 0) return undefined;
    const left = Math.max(...both.map(([, shapes, shape]) => shapes.left(shape)));
    const bottom = Math.max(...both.map(([, shapes, shape]) => shapes.bottom(shape)));
    const right = Math.min(...both.map(([, shapes, shape]) => shapes.right(shape)));
    const top = Math.min(...both.map(([, shapes, shape]) => shapes.top(shape)));
    return { layer, x: (left + right) / 2 / this.unitsPerMicron, y: (bottom + top) / 2 / this.unitsPerMicron };
  }

  private located(item: number): [layer: number, shapes: Shapes, shape: number] {
    const layer = this.layerOf[item];
    return [layer, this.layers[layer], item - this.layers[layer].tags[0]];
  }
}

/** A step for each shape on the way from a label of `from` to one of `to`. */
export function pathBetween(
  { body, net, plan, unitsPerMicron }: { body: Body; net: number; plan: Plan; unitsPerMicron: number },
  from: LabelPlaces,
  to: LabelPlaces,
): Step[] {
  const graph = new NetGraph(body, net, plan, unitsPerMicron);
  const goals = new Set(to.flatMap((label) => graph.under(label)));
  const cameFrom = new Int32Array(graph.substrate + 1).fill(UNSEEN);
  const queue = [...new Set(from.flatMap((label) => graph.under(label)))];
  for (const item of queue) cameFrom[item] = START;
  for (const item of queue) {
    if (goals.has(item)) {
      const steps: (Step | undefined)[] = [];
      for (let at = item; at !== START; at = cameFrom[at])
        steps.push(graph.step(cameFrom[at] === START ? at : cameFrom[at], at));
      return steps.filter((step) => step !== undefined).reverse();
    }
    for (const next of graph.neighbours(item)) {
      if (cameFrom[next] !== UNSEEN) continue;
      cameFrom[next] = item;
      queue.push(next);
    }
  }
  return [];
}
