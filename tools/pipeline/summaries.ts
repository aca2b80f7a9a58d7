// From what each command wrote to a stage's one-line result and its findings.
import { censusOf } from "../../formats/ntk/census.ts";
import { type ProofReport, resultText, totalsText } from "../../formats/ste/report.ts";
import { type Finding, SEVERITIES } from "../../lib/diagnostics/finding.ts";
import type { FindingGroup } from "../../lib/diagnostics/grouping.ts";
import { counted } from "../../lib/diagnostics/wording.ts";
import type { Stage, StageResult } from "./stage.ts";

export interface Summary extends Pick<StageResult, "summary" | "findings" | "netlist"> {
  /** Every instance, where `findings` has only the first of each group. */
  readonly groups?: readonly FindingGroup[];
}

const errorCount = (findings: readonly Finding[]): number =>
  findings.filter(({ severity }) => severity === "error").length;

function netlistSummary(stage: Stage, netlist: Buffer, reported: readonly Finding[]): Summary {
  const { nodes, transistors, strengths, sizes, findings: carried } = censusOf(netlist.toString());
  const counts =
    stage.name === "extract"
      ? [counted(transistors, "transistor"), counted(nodes, "node")]
      : [counted(strengths, "strength"), counted(sizes, "size")];
  // Warnings that travel with the netlist are left to `check`, which groups and waives them.
  const travelling = new Set(carried.map(({ message }) => message));
  const findings = reported.filter(({ severity, message }) => severity === "error" || !travelling.has(message));
  return { summary: counts.join(", "), findings, netlist };
}

/** A group of like findings is shown by its first. */
function checkSummary({ findings }: { findings: (Finding & { count: number; instances: Finding[] })[] }): Summary {
  const counts = SEVERITIES.flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count > 0 ? [counted(count, severity)] : [];
  });
  return {
    summary: counts.join(", ") || "clean",
    findings: findings.map(({ count, instances, ...first }) => ({
      ...first,
      nodes: instances[0].nodes,
      message: count > 1 ? `${first.message} (and ${count - 1} more like it)` : first.message,
    })),
    groups: findings.map(({ rule, severity, position, instances }) =>
      instances.map((instance, index) => ({
        ...instance,
        rule,
        severity,
        position: index === 0 ? position : undefined,
      })),
    ),
  };
}

function comparisonSummary({ same, findings }: { same: boolean; findings: Finding[] }): Summary {
  return { summary: same ? "the same circuit" : counted(errorCount(findings), "difference"), findings };
}

export function assertionFinding(result: ProofReport["assertions"][number]): Finding {
  // JSON holds the condition as text, and the counterexample says enough here.
  const message = resultText({ ...result, condition: undefined })
    .trimEnd()
    .replace(/\n\s*/g, "; ");
  return { rule: "assertion", severity: "error", message, nodes: result.node === undefined ? [] : [result.node] };
}

function proofSummary(report: ProofReport): Summary {
  const unproved = report.assertions.filter(({ verdict }) => verdict !== "proved");
  return { summary: totalsText(report), findings: unproved.map(assertionFinding) };
}

export function summarise(stage: Stage, stdout: Buffer, reported: readonly Finding[]): Summary {
  const withReported = (own: Summary): Summary => ({ ...own, findings: [...reported, ...own.findings] });
  switch (stage.name) {
    case "extract":
    case "assign":
      return netlistSummary(stage, stdout, reported);
    case "check":
      return withReported(checkSummary(JSON.parse(stdout.toString())));
    case "compare":
      return withReported(comparisonSummary(JSON.parse(stdout.toString())));
    case "prove":
      return withReported(proofSummary(JSON.parse(stdout.toString())));
    case "simulate":
      return {
        summary: errorCount(reported) === 0 ? "passed" : counted(errorCount(reported), "failure"),
        findings: reported,
      };
    case "view":
      return { summary: "written", findings: [] };
  }
}
