import type { FilePosition, Finding } from "../../lib/diagnostics/finding.ts";
import { decimal } from "../numbers.ts";

/** "file:line:column", or "file: byte 12". */
export function positionText({ file, line, column, offset }: FilePosition): string {
  if (offset !== undefined) return `${file}: byte ${offset}`;
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

/** Spells out control characters, so that a name cannot forge a line or command the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** One line, in the form that editors and make understand. */
export function findingText({ position, severity, message, place, rule }: Finding): string {
  const where = position ? `${positionText(position)}: ` : "";
  const at = place ? ` at (${decimal(place.x)}, ${decimal(place.y)})` : "";
  return `${printable(`${where}${severity}: ${message}${at} [${rule}]`)}\n`;
}
