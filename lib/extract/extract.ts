import { NO_PROGRESS, type Progress } from "../diagnostics/progress.ts";
import type { Outline } from "../layout/convex.ts";
import { BOX_STRIDE, type Layout } from "../layout/layout.ts";
import { NetlistBuilder } from "../netlist/builder.ts";
import { type Netlist, NONE } from "../netlist/netlist.ts";
import { findCircuit } from "./circuit.ts";
import { Expansion } from "./expansion.ts";
import {
  reportAbsences,
  reportOtherTops,
  reportShorts,
  reportStrayLabels,
  reportSupplyOpens,
  reportUnknownLayers,
} from "./findings.ts";
import { Nodes } from "./nodes.ts";
import { type Plan, planOf } from "./plan.ts";
import { Reports } from "./reports.ts";
import type { Technology } from "./technology.ts";
import { type TieOptions, Ties } from "./ties.ts";
import { Transistors } from "./transistors.ts";

export interface ExtractOptions extends TieOptions {
  readonly progress?: Progress;
}

/** Every shape of one conductor, cut or kind of channel, flattened, in micrometres. Shapes of one net may overlap. */
export interface LayerGeometry {
  readonly name: string;
  readonly kind: "conductor" | "well" | "cut" | "channel";
  readonly count: number;
  /** Left, bottom, right and top of each shape. */
  readonly bounds: Float64Array;
  /** By shape, the corners of those that are not boxes. */
  readonly outlines: ReadonlyMap<number, Outline>;
  /** By shape; NONE for a channel, and for a wire that has no transistor and is no port. */
  readonly node: Int32Array;
}

function extraction(
  layout: Layout,
  plan: Plan,
  { progress = NO_PROGRESS, ...options }: ExtractOptions,
): { netlist: Netlist; expansion: Expansion; nodes: Nodes } {
  const { technology } = plan;
  const { top, cellNames } = findCircuit(layout, plan, progress);
  const builder = new NetlistBuilder();
  const reports = new Reports();
  reportOtherTops(layout, reports);
  reportUnknownLayers(layout, technology, reports);

  progress("naming nets");
  const expansion = new Expansion(top, layout.unitsPerMicron);
  builder.reserve(expansion.netCount, top.channelCount);
  const ties = new Ties(expansion, technology.supplies, options);
  const nodes = new Nodes(expansion, ties, plan, builder, reports);
  nodes.addLabelled();
  progress("listing transistors");
  new Transistors(expansion, nodes, cellNames, builder, reports).addAll();
  nodes.addCapacitances();

  reportStrayLabels(expansion, reports);
  reportShorts(expansion, ties, plan, reports);
  reportSupplyOpens(expansion, ties, nodes, reports);
  reportAbsences(builder.transistorCount, ties, technology, reports);
  const [vdd, gnd] = [ties.netOf("vdd"), ties.netOf("gnd")].map((net) => (net === NONE ? NONE : nodes.of(net)));
  const built = builder.build({ name: layout.top.name });
  return { netlist: { ...built, vdd: vdd === gnd ? NONE : vdd, gnd, findings: reports.findings() }, expansion, nodes };
}

/** The circuit of a layout's top cell. Each supply is one node, but `withSupplies` has yet to name it. */
export function extract(layout: Layout, technology: Technology, options: ExtractOptions = {}): Netlist {
  return extraction(layout, planOf(technology), options).netlist;
}

/**
 * The same netlist, and the shapes of each node: conductors from the uppermost down, then cuts, then channels.
 * Later edits may renumber nodes, but each keeps the name that it has here.
 */
export function extractGeometry(
  layout: Layout,
  technology: Technology,
  options: ExtractOptions = {},
): { netlist: Netlist; layers: LayerGeometry[] } {
  const plan = planOf(technology);
  const { netlist, expansion, nodes } = extraction(layout, plan, options);
  const inMicrons = (units: number): number => units / layout.unitsPerMicron;
  const channels = plan.devices.map(({ channel }) => channel);
  const kindOf = (layer: number): LayerGeometry["kind"] => {
    if (layer >= plan.conductorCount) return layer < plan.netLayerCount ? "cut" : "channel";
    return plan.isWell(layer) ? "well" : "conductor";
  };
  const layers = [...Array(plan.netLayerCount).keys(), ...channels].map((layer): LayerGeometry => {
    const { count, bounds, tags, outlines = [] } = expansion.top.body.flattened(layer);
    const kind = kindOf(layer);
    return {
      name: plan.layers[layer].name,
      kind,
      count,
      bounds: bounds.subarray(0, count * BOX_STRIDE).map(inMicrons),
      outlines: new Map([...outlines].map(([shape, outline]) => [shape, outline.map(inMicrons)])),
      node: tags.subarray(0, count).map((net) => (kind === "channel" ? NONE : nodes.of(net))),
    };
  });
  return { netlist, layers };
}
