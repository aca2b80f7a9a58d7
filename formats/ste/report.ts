// Results as text, JSON and test cases.
import { counted, listed } from "../../lib/diagnostics/wording.ts";
import type { Literal, ProofResult } from "../../lib/ste/result.ts";
import type { UnknownKind, UnknownSource } from "../../lib/ste/unknown-sources.ts";
import type { TestSuite } from "../findings/junit.ts";
import { printable } from "../findings/text.ts";

export interface SkippedCell {
  readonly cell: string;
  readonly reason: string;
}

export interface ProofReport {
  /** A result has a `statement` if it is proved and one was asked for. */
  readonly assertions: readonly (ProofResult & { readonly statement?: string })[];
  /** Of a library: the cells that have no verdict. */
  readonly skipped?: readonly SkippedCell[];
}

const MOST_JSON_SOURCES = 1000;
const MOST_LISTED_ADDITIONS = 24;
const SOURCE_WORDING: Record<UnknownKind, string> = {
  input: "inputs that no given drives",
  state: "stored values that no given sets",
  fight: "drivers of equal strength that disagree",
  oscillation: "nodes that do not settle",
  race: "stored values lost to a race or to shared charge",
};

function conditionText(cubes: readonly (readonly Literal[])[]): string {
  const products = cubes.map((cube) => cube.map(([name, value]) => (value ? name : `!${name}`)).join(" && "));
  return products.join(" || ") || "1";
}

/** "0..2, 5". */
export function timesText(ranges: Iterable<readonly [number, number]>): string {
  const joined: [number, number][] = [];
  for (const [from, to] of [...ranges].sort(([a], [b]) => a - b)) {
    const last = joined.at(-1);
    if (last && from <= last[1] + 1) last[1] = Math.max(last[1], to);
    else joined.push([from, to]);
  }
  return joined.map(([from, to]) => (from === to ? from : `${from}..${to}`)).join(", ");
}

function sourceLines(sources: readonly UnknownSource[]): string[] {
  return Object.entries(SOURCE_WORDING).flatMap(([wanted, wording]) => {
    const times = new Map<string, [number, number][]>();
    for (const { kind, node, time } of sources)
      if (kind === wanted) times.set(node, [...(times.get(node) ?? []), [time, time]]);
    const items = [...times].map(([node, ranges]) => `${node} at ${timesText(ranges)}`);
    return items.length > 0 ? [`the X comes from ${wording}: ${listed(items)}`] : [];
  });
}

function causeText({ verdict, reason, node, time, expected, throughout }: ProofResult): string {
  if (reason) return reason;
  if (verdict === "vacuous") return `at time ${time}, the givens of ${node} contradict each other or the circuit`;
  const actual = verdict === "unknown" ? "X" : expected === "1" ? "0" : "1";
  return `${throughout ? "during" : "at"} time ${time}, ${node} is ${actual}, not ${expected}`;
}

function headline(result: ProofResult): string {
  if (result.verdict === "proved") return "proved";
  const values = Object.entries(result.counterexample ?? {}).map(([variable, bits]) => `${variable} = ${bits}`);
  return `${result.verdict}: ${causeText(result)}${values.length > 0 ? `, when ${values.join(", ")}` : ""}`;
}

function detailLines(result: ProofReport["assertions"][number]): string[] {
  const { verdict, condition, counterexample = {}, repetitions, setting, sources = [], statement } = result;
  const lines = statement?.split("\n") ?? [];
  if (setting) lines.push(setting);
  if (repetitions !== undefined) lines.push(`each repeat is taken ${counted(repetitions, "time")}`);
  if (result.path) lines.push(`the path is ${result.path.join(" -> ")}`);
  if (condition && Object.keys(counterexample).length > 0)
    lines.push(
      condition[0]?.length ? `${verdict} exactly when ${conditionText(condition)}` : `${verdict} for all values`,
    );
  const added = (result.added ?? []).map(({ nodes, time }) => `${nodes} at ${time}`);
  const additions = added.length > 0 ? [`added variables for ${listed(added, MOST_LISTED_ADDITIONS)}`] : [];
  const basis = (result.basis ?? []).map(({ kind, text }) => `${kind}: ${text}`);
  return [...lines, ...sourceLines(sources), ...additions, ...basis];
}

export function resultText(result: ProofReport["assertions"][number]): string {
  const lines = [`${result.name}: ${headline(result)}`, ...detailLines(result).map((line) => `  ${line}`)];
  return lines.map((line) => `${printable(line)}\n`).join("");
}

/** "3 proved, 1 failed". */
export function totalsText({ assertions, skipped = [] }: ProofReport): string {
  const verdicts = [...assertions.map(({ verdict }) => verdict), ...skipped.map(() => "skipped")];
  const counts = ["proved", "failed", "unknown", "vacuous", "skipped"].map(
    (kind) => [verdicts.filter((verdict) => verdict === kind).length, kind] as const,
  );
  return counts.flatMap(([count, kind]) => (count > 0 || kind === "proved" ? [`${count} ${kind}`] : [])).join(", ");
}

/** What follows the results: the skipped cells, and for more than one result the totals. */
export function closingText(report: ProofReport): string {
  const lines = (report.skipped ?? []).map(({ cell, reason }) => printable(`${cell}: skipped: ${reason}`));
  if (report.assertions.length + lines.length > 1) lines.push(totalsText(report));
  return lines.map((line) => `${line}\n`).join("");
}

export function reportJson({ assertions, skipped }: ProofReport): object {
  const entries = assertions.map((result) => ({
    ...result,
    condition: result.condition && conditionText(result.condition),
    sources: result.sources?.slice(0, MOST_JSON_SOURCES),
    run: undefined,
  }));
  return { assertions: entries, skipped };
}

export function reportSuite(name: string, { assertions, skipped = [] }: ProofReport): TestSuite {
  const decided = assertions.map((result) => {
    const failure = result.verdict === "proved" ? {} : { outcome: "failure" as const, message: headline(result) };
    return { name: result.name, ...failure, details: detailLines(result).join("\n") };
  });
  const others = skipped.map(({ cell, reason }) => ({ name: cell, outcome: "skipped" as const, message: reason }));
  return { name, cases: [...decided, ...others] };
}
