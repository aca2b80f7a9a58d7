// Finds the net under each label of a cell.
import { NONE } from "../netlist/netlist.ts";
import { type Body, SUBSTRATE_NET } from "./body.ts";
import { type Content, type PlacedLabel, raised } from "./content.ts";
import { SUBSTRATE_LAYER } from "./plan.ts";

export interface NetLabel {
  readonly placed: PlacedLabel;
  readonly net: number;
}

export interface AttachedLabels {
  readonly labels: readonly NetLabel[];
  /** Labels that lie on nothing in this cell. Its parent may draw something under them. */
  readonly strays: readonly PlacedLabel[];
}

/** The body must be connected. */
export function attachLabels(content: Content, body: Body): AttachedLabels {
  const labels: NetLabel[] = [];
  const strays: PlacedLabel[] = [];
  const attach = (placed: PlacedLabel): void => {
    const net = netUnder(placed, body);
    if (net === NONE) strays.push(placed);
    else labels.push({ placed, net });
  };
  content.labels.forEach(attach);
  for (const placement of content.placements)
    for (const stray of placement.circuit.strays) attach(raised(stray, placement));
  return { labels, strays };
}

function netUnder({ target, x, y }: PlacedLabel, body: Body): number {
  for (const layer of target.layers) {
    const net = layer === SUBSTRATE_LAYER ? SUBSTRATE_NET : body.netAt(layer, x, y);
    if (net !== NONE) return net;
  }
  return NONE;
}
