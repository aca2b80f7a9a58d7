import { type Finding, SEVERITIES } from "./finding.ts";

/** Findings that say the same thing about different instances. There is at least one. */
export type FindingGroup = readonly Finding[];

/** The message without what differs between instances. */
function kindOf({ kind, message, nodes }: Finding): string {
  if (kind !== undefined) return kind;
  const names = new Set(nodes);
  const isParticular = (word: string): boolean => /\d/.test(word) || names.has(word.replace(/[,;:]$/, ""));
  return message.replace(/\S+/g, (word) => (isParticular(word) ? "" : word));
}

/**
 * Groups findings by rule and kind, errors first. Errors are also kept apart by cell, since each cell's is a fault to
 * mend on its own.
 */
export function groupFindings(findings: readonly Finding[]): FindingGroup[] {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) {
    const { rule, severity, cell = "" } = finding;
    const key = `${rule}\n${severity}\n${severity === "error" ? cell : ""}\n${kindOf(finding)}`;
    const group = groups.get(key);
    if (group) group.push(finding);
    else groups.set(key, [finding]);
  }
  const rank = ([{ severity }]: FindingGroup): number => SEVERITIES.indexOf(severity);
  return [...groups.values()].sort((a, b) => rank(a) - rank(b));
}
