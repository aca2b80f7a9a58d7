import type { Severity } from "../diagnostics/finding.ts";

/** The checks of the manual's section 8. An error is a definite fault; what is merely possible is a warning. */
export const RULES = {
  "across-supplies": "error",
  "gate-on-supply": "note",
  "shorted-channel": "note",
  "gate-on-channel": "warning",
  "unusual-transistor": "warning",
  "floating-gate": "error",
  "undriven-node": "warning",
  "unused-node": "warning",
  "stuck-node": "error",
} as const satisfies Record<string, Severity>;

export type RuleName = keyof typeof RULES;
export type Process = "nmos" | "cmos";
