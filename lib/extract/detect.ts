import { Refusal } from "../diagnostics/finding.ts";
import { listed } from "../diagnostics/wording.ts";
import type { Layout } from "../layout/layout.ts";
import type { Technology } from "./technology.ts";

/** The one technology that knows some of the layout's layers. */
export function detectTechnology(layout: Layout, candidates: readonly Technology[]): Technology {
  const drawn = new Set(layout.cells.flatMap((cell) => [...cell.layers.keys()]));
  const fitting = candidates.filter(({ layers }) =>
    Object.values(layers)
      .flat()
      .some((name) => drawn.has(name)),
  );
  if (fitting.length === 1) return fitting[0];
  const choices = candidates.map(({ name }) => name).join("|");
  const message = `cannot tell the technology from the layers (${listed([...drawn]) || "none"}); pass --tech ${choices}`;
  throw new Refusal("unknown-technology", message, { file: layout.file });
}
