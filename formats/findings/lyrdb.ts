// A KLayout marker database (Tools, Marker Browser). Import it only when it is used: the XML library is slow to load.
import type { Finding } from "../../lib/diagnostics/finding.ts";
import { decimal } from "../numbers.ts";
import { element, XML_DECLARATION, type XmlElement, xmlLine } from "../xml.ts";
import { printable } from "./text.ts";

/** Half the side of a marker, in micrometres. */
const MARKER_RADIUS = 0.5;

export interface MarkerOptions {
  /** The layout's top cell, in whose coordinates the places are. */
  readonly topCell: string;
  readonly description: string;
  /** What a rule is about, for the marker browser. */
  readonly describeRule?: (rule: string) => string | undefined;
}

/** A string of KLayout's expression syntax. */
function quoted(text: string): string {
  return `'${printable(text).replace(/['\\]/g, "\\$&")}'`;
}

const textElement = (name: string, text: string): XmlElement => element(name, {}, text);

/** A marker for each finding, in a category for its severity and rule. One without a place has no shape. */
export function* markerDatabase(findings: readonly Finding[], options: MarkerOptions): Generator<string> {
  const cell = options.topCell || "TOP";
  const rulesBySeverity = new Map<string, Set<string>>();
  for (const { severity, rule } of findings) {
    rulesBySeverity.set(severity, (rulesBySeverity.get(severity) ?? new Set<string>()).add(rule));
  }
  const categories = [...rulesBySeverity].map(([severity, rules]) => {
    const inner = [...rules].map((rule) => {
      const description = textElement("description", options.describeRule?.(rule) ?? "");
      return element("category", {}, [textElement("name", rule), description]);
    });
    return element("category", {}, [textElement("name", severity), element("categories", {}, inner)]);
  });

  yield `${XML_DECLARATION}<report-database>\n`;
  yield xmlLine(textElement("description", options.description));
  yield xmlLine(textElement("generator", "moskit"));
  yield xmlLine(textElement("top-cell", cell));
  yield xmlLine(element("categories", {}, categories));
  yield xmlLine(element("cells", {}, [element("cell", {}, [textElement("name", cell)])]));
  yield "<items>\n";
  for (const { severity, rule, message, place } of findings) {
    const values = [`text: ${quoted(message)}`];
    if (place) {
      const corner = (offset: number): string => `${decimal(place.x + offset)},${decimal(place.y + offset)}`;
      values.push(`box: (${corner(-MARKER_RADIUS)};${corner(MARKER_RADIUS)})`);
    }
    const shapes = values.map((value) => textElement("value", value));
    const category = textElement("category", `${severity}.${quoted(rule)}`);
    yield xmlLine(element("item", {}, [category, textElement("cell", cell), element("values", {}, shapes)]));
  }
  yield "</items>\n</report-database>\n";
}
