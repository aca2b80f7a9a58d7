// Which conductors a label may name, by the layer that it is written on.
import { memoized } from "../collections/memo.ts";
import type { Label } from "../layout/layout.ts";
import { type Plan, SUBSTRATE_LAYER } from "./plan.ts";
import { type Labelled, listsLayer, masksDrawnBy, masksOf } from "./technology.ts";

export interface LabelTarget {
  /** In the order in which they are tried. There are none if the label is mere text. */
  readonly layers: readonly number[];
  readonly isPin: boolean;
}

export const targetsOf = memoized((plan: Plan): ((label: Label) => LabelTarget) => {
  const [ofFixed, ofLoose] = [new Map<string, LabelTarget>(), new Map<string, LabelTarget>()];
  return ({ layer, loose = false }) => {
    const known = loose ? ofLoose : ofFixed;
    let target = known.get(layer);
    if (!target) known.set(layer, (target = findTarget(plan, layer, loose)));
    return target;
  };
});

function findTarget(plan: Plan, name: string, loose: boolean): LabelTarget {
  const { technology } = plan;
  const masks = masksDrawnBy(technology, name);
  const isFor = ({ labels, pins }: Labelled = {}): boolean => listsLayer(labels, name) || listsLayer(pins, name);
  const conductors = Object.values(technology.conductors);
  const layers = plan.layers
    .slice(0, plan.netLayerCount)
    .flatMap(({ rule }, layer) =>
      isFor(conductors[layer]) || masks.includes(masksOf(technology, rule)[0]) ? layer : [],
    );
  const onSubstrate = isFor(technology.substrate);
  // An implant or a select conducts nothing, so a label on one means whatever lies there. A well is no such guess.
  if (loose || (masks.length > 0 && layers.length === 0 && !onSubstrate))
    layers.unshift(...[...layers, ...conductors.keys()].filter((layer) => !plan.isWell(layer)));
  if (onSubstrate) layers.push(SUBSTRATE_LAYER);
  return { layers: [...new Set(layers)], isPin: conductors.some(({ pins }) => listsLayer(pins, name)) };
}
