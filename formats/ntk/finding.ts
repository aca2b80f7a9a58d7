import type { Finding } from "../../lib/diagnostics/finding.ts";

type Unknown<Shape> = { [Key in keyof Shape]?: unknown } | undefined;

const isText = (value: unknown): boolean => typeof value === "string";
const isCount = (value: unknown): boolean => value === undefined || Number.isFinite(value);

/** The finding in a comment, if it is whole. Checked by hand, since a schema library would slow every pipe's start. */
export function parseFinding(json: string): Finding | undefined {
  let finding: Unknown<Finding>;
  try {
    finding = JSON.parse(json) as Unknown<Finding>;
  } catch {
    return undefined;
  }
  const { rule, severity, message, nodes, cell = "", kind = "" } = finding ?? {};
  const place = finding?.place as Unknown<NonNullable<Finding["place"]>>;
  const position = finding?.position as Unknown<NonNullable<Finding["position"]>>;
  const whole =
    [rule, message, cell, kind].every(isText) &&
    (severity === "error" || severity === "warning" || severity === "note") &&
    Array.isArray(nodes) &&
    nodes.every(isText) &&
    (place === undefined || [place?.x, place?.y].every(Number.isFinite)) &&
    (position === undefined ||
      (isText(position?.file) && [position.line, position.column, position.offset].every(isCount)));
  return whole ? (finding as Finding) : undefined;
}
