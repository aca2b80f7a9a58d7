import type { Severity } from "../diagnostics/finding.ts";
import { type FindingGroup, groupFindings } from "../diagnostics/grouping.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { check } from "./check.ts";
import { applyPolicy, type Policy, type WaivedFinding } from "./policy.ts";
import type { Statistics } from "./statistics.ts";
import type { Process } from "./survey.ts";

export interface CheckOptions extends Partial<Policy> {
  readonly technology?: Process;
  /** Whether a warning fails the design. */
  readonly strict?: boolean;
}

/** The outcome of checking a design; every report is a rendering of it. */
export interface CheckReport {
  /** The top cell's name, or "". */
  readonly design: string;
  readonly statistics: Statistics;
  /** Errors first. */
  readonly groups: readonly FindingGroup[];
  readonly waived: readonly WaivedFinding[];
  /** The severities that fail the design. */
  readonly failing: readonly Severity[];
  readonly passed: boolean;
}

export function reportOn(netlist: Netlist, options: CheckOptions = {}): CheckReport {
  const { technology, strict, severities = new Map(), waivers = [] } = options;
  const { statistics, findings: all } = check(netlist, technology);
  const { findings, waived } = applyPolicy(netlist, all, { severities, waivers });
  const groups = groupFindings(findings);
  const failing: Severity[] = strict ? ["error", "warning"] : ["error"];
  const passed = !groups.some(([{ severity }]) => failing.includes(severity));
  return { design: netlist.name, statistics, groups, waived, failing, passed };
}
