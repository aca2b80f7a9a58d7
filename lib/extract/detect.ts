import { Refusal } from "../diagnostics/finding.ts";
import { listed } from "../diagnostics/wording.ts";
import { drawnLayers } from "../layout/hierarchy.ts";
import type { Layout } from "../layout/layout.ts";
import { knowsLayer, masksDrawnBy, type Technology } from "./technology.ts";

const MOST_LAYERS_SHOWN = 12;

/**
 * The one technology that fits the layout: it has masks there, and knows at least half of the layers.
 * GDSII's numbers mean other things in other processes, so a few in common prove nothing.
 */
export function detectTechnology(layout: Layout, candidates: readonly Technology[]): Technology {
  const drawn = [...drawnLayers(layout.cells)];
  const masked = (technology: Technology): string[] =>
    drawn.filter((layer) => masksDrawnBy(technology, layer).length > 0);
  const near = candidates.filter((technology) => masked(technology).length > 0);
  const fitting = near.filter(
    (technology) =>
      masked(technology).some((layer) => !/\d\/\d|^L\d/i.test(layer)) ||
      2 * drawn.filter((layer) => knowsLayer(technology, layer)).length >= drawn.length,
  );
  if (fitting.length === 1) return fitting[0];

  const found = near.map((technology) => `; ${technology.name} has ${listed(masked(technology))}`).join("");
  const choices = (fitting.length > 1 ? fitting : candidates).map(({ name }) => name).join("|");
  const layers = listed(drawn, MOST_LAYERS_SHOWN) || "none";
  const message = `cannot tell the technology from the layers (${layers})${found}; pass --tech ${choices}, or a technology file`;
  throw new Refusal("unknown-technology", message, { file: layout.file });
}
