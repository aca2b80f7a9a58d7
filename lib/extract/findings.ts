// What extraction has to say about a layout as a whole.
import { listed } from "../diagnostics/wording.ts";
import { cellsUnder, drawnLayers } from "../layout/hierarchy.ts";
import type { Layout } from "../layout/layout.ts";
import { NONE } from "../netlist/netlist.ts";
import type { Expansion } from "./expansion.ts";
import type { Nodes } from "./nodes.ts";
import { pathBetween, type Step } from "./path.ts";
import type { Plan } from "./plan.ts";
import type { Reports } from "./reports.ts";
import { knowsLayer, type Technology } from "./technology.ts";
import { nameOf, RAILS, type Ties } from "./ties.ts";

const MOST_SHORTS_TRACED = 3;
const MOST_STEPS_SHOWN = 40;
const RAIL_WORDS = { vdd: "positive supply", gnd: "ground" };

export function reportUnknownLayers(layout: Layout, technology: Technology, reports: Reports): void {
  const cells = cellsUnder(layout.top);
  const drawn = drawnLayers(cells);
  const written = new Set<string>();
  for (const cell of cells) for (const { layer, loose } of cell.labels) if (!loose) written.add(layer);
  for (const layer of new Set([...drawn, ...written])) {
    if (knowsLayer(technology, layer)) continue;
    const message = `${technology.name} has no layer ${layer}, so its ${drawn.has(layer) ? "shapes" : "labels"} are left out`;
    reports.add({ rule: "unknown-layer", severity: "warning", message, nodes: [], kind: "unknown-layer" });
  }
}

export function reportOtherTops({ top, otherTops = [] }: Layout, reports: Reports): void {
  if (otherTops.length === 0) return;
  const others = listed(otherTops.map(({ name }) => name));
  const message = `the file has several top cells: ${top.name}, the largest, is extracted, and not ${others}; choose with --top`;
  reports.add({ rule: "several-tops", severity: "warning", message, nodes: [] });
}

export function reportStrayLabels(expansion: Expansion, reports: Reports): void {
  for (const stray of expansion.top.strays) {
    const { label, name, cell } = stray;
    reports.addOnce(label, () => ({
      rule: "label-on-nothing",
      severity: "warning",
      message: `label ${name} lies on no conductor${label.loose ? "" : ` of layer ${label.layer}`}`,
      nodes: [],
      place: expansion.place(expansion.occurrences[0], stray),
      cell,
    }));
  }
}

/** A path's ends, and its steps from one layer to another. A path on one layer has only bends to show. */
function pathText(steps: readonly Step[]): string {
  const isChange = (step: Step, at: number): boolean =>
    at === 0 || at === steps.length - 1 || step.layer !== steps[at - 1].layer;
  const shown = steps.length <= MOST_STEPS_SHOWN / 4 ? steps : steps.filter(isChange);
  const point = (value: number): number => Number(value.toFixed(3));
  return listed(
    shown.map(({ layer, x, y }) => `${layer} (${point(x)}, ${point(y)})`),
    MOST_STEPS_SHOWN,
  );
}

export function reportShorts(expansion: Expansion, ties: Ties, plan: Plan, reports: Reports): void {
  let count = 0;
  for (const [net, high] of ties.supplies.vdd) {
    const low = ties.supplies.gnd.get(net);
    if (!low) continue;
    reports.addOnce(`short ${Math.min(++count, MOST_SHORTS_TRACED)}`, () => {
      const where = { body: expansion.top.body, net, plan, unitsPerMicron: expansion.unitsPerMicron };
      const steps = pathBetween(where, ties.labelsOn(net, "vdd"), ties.labelsOn(net, "gnd"));
      const { x, y } = steps[steps.length >> 1] ?? expansion.place(high.occurrence, high.label);
      const nodes = [nameOf(high), nameOf(low)];
      const message = `the supplies ${nodes.join(" and ")} are shorted through ${pathText(steps) || "the substrate"}`;
      return { rule: "supply-short", severity: "error", message, nodes, place: { x, y } };
    });
  }
}

export function reportSupplyOpens(expansion: Expansion, ties: Ties, nodes: Nodes, reports: Reports): void {
  for (const rail of RAILS) {
    const [main] = ties.supplies[rail].values();
    const isOtherRail = (net: number): boolean => ties.supplies[rail === "vdd" ? "gnd" : "vdd"].has(net);
    const cutOff = [...ties.claims[rail].values()].filter(
      ({ net }) => nodes.of(net) !== nodes.of(main.net) && !isOtherRail(net),
    );
    // Below the top, the labels of one supply have different names, so no open has been reported between them.
    const firstWithText = new Map<string, string>();
    const tied = [...ties.supplies[rail].values()].filter((sighting) => {
      const first = firstWithText.get(sighting.label.label.text);
      if (first === undefined) firstWithText.set(sighting.label.label.text, nameOf(sighting));
      return first !== undefined && first !== nameOf(sighting);
    });
    for (const [sightings, ending] of [
      [cutOff, ""],
      [tied, ", but is taken to be"],
    ] as const) {
      for (const sighting of sightings.filter(({ net }) => nodes.isUsed[net])) {
        reports.addOnce(`unwired ${rail}${ending}`, () => ({
          rule: "open-net",
          severity: "warning",
          message: `${nameOf(sighting)} is not connected to ${nameOf(main)}${ending}`,
          nodes: [nameOf(sighting), nameOf(main)],
          place: expansion.place(sighting.occurrence, sighting.label),
          cell: sighting.label.cell,
        }));
      }
    }
  }
}

export function reportAbsences(transistorCount: number, ties: Ties, technology: Technology, reports: Reports): void {
  if (transistorCount === 0) {
    const message = `no transistor was found with technology ${technology.name}; are --tech and --top right?`;
    return reports.add({ rule: "no-transistors", severity: "warning", message, nodes: [] });
  }
  const missing = RAILS.filter((rail) => ties.netOf(rail) === NONE);
  if (missing.length === 0) return;
  const flags = missing.map((rail) => `--${rail}`).join(" and ");
  const message = `no ${missing.map((rail) => RAIL_WORDS[rail]).join(" or ")} was found; add a label, or name one with ${flags}`;
  reports.add({ rule: "no-supply", severity: "warning", message, nodes: [] });
}
