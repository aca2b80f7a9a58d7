// The outcome of `check` as text, as JSON and as the cases of a test suite.
import type { CheckReport } from "../../lib/check/report.ts";
import { RULE_SUMMARIES } from "../../lib/check/rules.ts";
import type { Statistics } from "../../lib/check/statistics.ts";
import { type Finding, SEVERITIES } from "../../lib/diagnostics/finding.ts";
import type { FindingGroup } from "../../lib/diagnostics/grouping.ts";
import { counted, listed } from "../../lib/diagnostics/wording.ts";
import type { TestSuite } from "./junit.ts";
import { findingText, printable } from "./text.ts";

/** How many of a group's errors are written out in full. */
const ERRORS_SHOWN = 5;
const NAMES_SHOWN = 4;

export function statisticsText(statistics: Statistics): string {
  const { technology, nodes, transistors, blocks, transistorUses: uses, nodeUses, harmless } = statistics;
  const recognised = Object.entries(harmless).flatMap(([kind, count]) => (count > 0 ? `, ${count} ${kind}` : []));
  return [
    `${technology}: ${counted(nodes.inputs, "input node")}, ${counted(nodes.storage, "storage node")}; ` +
      `${transistors.n} n-type, ${transistors.p} p-type and ${transistors.d} d-type transistors; ${counted(blocks, "block")}`,
    `transistors: ${uses.pullUp} pull-up, ${uses.pullDown} pull-down, ${uses.pass} pass${recognised.join("")}`,
    `storage nodes: ${nodeUses.pullUp} on pull-up paths, ${nodeUses.pullDown} on pull-down paths, ` +
      `${nodeUses.both} on both, ${nodeUses.neither} on neither`,
    "",
  ].join("\n");
}

/** The first of a group in full, and then where the others are. */
export function groupText(group: FindingGroup, all = false): string {
  const shown = all ? group.length : group[0].severity === "error" ? ERRORS_SHOWN : 1;
  const rest = group.slice(shown);
  const text = group.slice(0, shown).map(findingText).join("");
  if (rest.length === 0) return text;
  const subject = ({ nodes }: Finding): string[] =>
    nodes.filter((name) => name !== "Vdd" && name !== "Gnd").slice(0, 1);
  const [names, cells] = [rest.flatMap(subject), group.flatMap(({ cell }) => cell ?? [])].map((items) =>
    listed([...new Set(items)], NAMES_SHOWN),
  );
  return `${text}${printable(`  ${rest.length} more like it${names && ` at ${names}`}${cells && `; in ${cells}`}`)}\n`;
}

/** "1 error, 2 warnings in 9 places, 0 notes". */
export function totalsText({ groups, waived }: CheckReport): string {
  const totals = SEVERITIES.map((severity) => {
    const own = groups.filter(([first]) => first.severity === severity);
    const places = own.reduce((sum, group) => sum + group.length, 0);
    return counted(own.length, severity) + (places > own.length ? ` in ${places} places` : "");
  });
  return [...totals, ...(waived.length > 0 ? [`${waived.length} waived`] : [])].join(", ");
}

export function* findingsText({ groups }: CheckReport, all = false): Generator<string> {
  for (const group of groups) yield groupText(group, all);
}

export function* reportText(report: CheckReport, all = false): Generator<string> {
  yield statisticsText(report.statistics);
  yield* findingsText(report, all);
  yield `${totalsText(report)}\n`;
}

function findingJson({ rule, severity, message, nodes, position, place, cell }: Finding): object {
  return { rule, severity, message, nodes, position, place, cell };
}

/** A group is its first finding, with the nodes of all. */
export function reportJson({ groups, waived, statistics, passed }: CheckReport): object {
  const findings = groups.map((group) => ({
    ...findingJson(group[0]),
    nodes: [...new Set(group.flatMap(({ nodes }) => nodes))],
    count: group.length,
    instances: group.map(({ message, nodes, place, cell }) => ({ message, nodes, place, cell })),
  }));
  return {
    passed,
    findings,
    waived: waived.map((each) => ({ ...findingJson(each), reason: each.reason })),
    statistics,
  };
}

/** A case for each rule, so that a CI service can follow it from run to run. */
export function reportSuite({ design, groups, failing }: CheckReport): TestSuite {
  const rules = new Set([...RULE_SUMMARIES.keys(), ...groups.map(([{ rule }]) => rule)]);
  const cases = [...rules].map((name) => {
    const own = groups.filter(([{ rule }]) => rule === name);
    const failure = own.find(([{ severity }]) => failing.includes(severity));
    const details = own.map((group) => groupText(group)).join("");
    return failure ? { name, outcome: "failure" as const, message: failure[0].message, details } : { name, details };
  });
  return { name: design === "" ? "check" : `check ${design}`, cases };
}
