// Small layouts for tests: reading, extracting, flattening and measuring them.
import { readCif } from "../../formats/cif/read.ts";
import { findingText } from "../../formats/findings/text.ts";
import { readGds } from "../../formats/gds/read.ts";
import { SHIPPED_TECHNOLOGIES } from "../../formats/technology/shipped.ts";
import { detectTechnology } from "../../lib/extract/detect.ts";
import { extract } from "../../lib/extract/extract.ts";
import { boundsOf, boxOutline, transformedOutline } from "../../lib/layout/convex.ts";
import { Draft } from "../../lib/layout/draft.ts";
import { forEachCopy } from "../../lib/layout/hierarchy.ts";
import { Overlay } from "../../lib/layout/overlay.ts";
import { Shapes } from "../../lib/layout/shapes.ts";
import { applied, composed, IDENTITY } from "../../lib/layout/transform.ts";
import { hostWith, sourceOf } from "./netlists.ts";

export const technology = (name) => SHIPPED_TECHNOLOGIES.find((one) => one.name === name);

export const cif = (text, host = hostWith()) => readCif(sourceOf(text), host);
export const readLayout = (source) => (/\.gds/.test(source.name) ? readGds : readCif)(source, hostWith());

export const extracted = (layout, options = {}) =>
  extract(layout, detectTechnology(layout, SHIPPED_TECHNOLOGIES), options);

/** The netlist of CIF commands that count in micrometres. */
export const drawn = (commands, options = {}) =>
  extracted(cif(`DS 999 100 1; 9 top; ${commands} DF; C 999; E`), options);

export const findingLines = (netlist) => netlist.findings.map((finding) => findingText(finding).trimEnd());

/** One cell with everything of some cells in it. Labels have their instances' paths in front. */
export function flatCell(...tops) {
  const flat = new Draft(tops[0].name);
  const add = (cell, transform, prefix) => {
    for (const [layer, boxes] of cell.layers)
      for (let at = 0; at < boxes.length; at += 4)
        flat.addConvex(layer, transformedOutline(boxOutline(...boxes.slice(at, at + 4)), transform));
    for (const [layer, outlines] of cell.outlines ?? [])
      for (const outline of outlines) flat.addConvex(layer, transformedOutline(outline, transform));
    for (const label of cell.labels) {
      const [x, y] = applied(transform, label.x, label.y);
      flat.labels.push({ ...label, text: prefix + label.text, x, y });
    }
    for (const instance of cell.instances)
      forEachCopy(instance, (name, placed) => add(instance.cell, composed(placed, transform), `${prefix}${name}/`));
  };
  for (const top of tops) add(top, IDENTITY, "");
  return flat.toCell([]);
}

export function flatLayout(layout) {
  const top = flatCell(layout.top);
  return { ...layout, cells: [top], top };
}

/** By layer, the merged area and the bounds of every top cell together, in micrometres. */
export function measuredLayers({ top, otherTops = [], unitsPerMicron }) {
  const { layers, outlines } = flatCell(top, ...otherTops);
  const rounded = (value) => Number(value.toFixed(6)) + 0;
  const entries = [...new Set([...layers.keys(), ...outlines.keys()])].map((layer) => {
    const shapes = new Shapes();
    shapes.addBoxes(layers.get(layer) ?? new Float64Array(0), 0);
    for (const outline of outlines.get(layer) ?? []) shapes.addOutline(outline, 0);
    const pieces = new Overlay().disjoint(shapes);
    let area = 0;
    for (let piece = 0; piece < pieces.count; piece++) area += pieces.area(piece);
    const bounds = boundsOf(shapes.bounds.subarray(0, 4 * shapes.count)).map((units) =>
      rounded(units / unitsPerMicron),
    );
    return [layer, { area: rounded(area / unitsPerMicron ** 2), bounds }];
  });
  return Object.fromEntries(entries);
}
