import type { FilePosition } from "../lib/diagnostics/finding.ts";
import type { Host } from "./source.ts";

export function note(host: Host, rule: string, message: string, position?: FilePosition): void {
  host.report({ rule, severity: "note", message, nodes: [], position });
}

export function warn(host: Host, rule: string, message: string, position?: FilePosition): void {
  host.report({ rule, severity: "warning", message, nodes: [], position });
}
