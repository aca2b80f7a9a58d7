// What a proof says of the two-valued circuit (Darbari's STE in HOL): X stands for both values, so it holds of every
// real run.
import {
  type Assertion,
  type Claim,
  type Expression,
  type NodeName,
  type Stages,
} from "../../lib/ste/specification.ts";
import type { Graph, Stretch, Variable } from "../../lib/ste/specification.ts";
import { timesText } from "./report.ts";

/** Definitions share their parts, and written out they can be vast. */
const MOST_TERMS = 200;

export function expressionText(whole: Expression): string {
  let terms = 0;
  const operand = (part: Expression): string =>
    ["binary", "choice"].includes(part.kind) ? `(${text(part)})` : text(part);
  const range = (low: number, width: number): string => (width === 1 ? `[${low}]` : `[${low + width - 1}:${low}]`);
  const text = (expression: Expression): string => {
    if (++terms > MOST_TERMS) return "...";
    switch (expression.kind) {
      case "number":
        return `${expression.width === 32 ? "" : `${expression.width}'d`}${expression.value}`;
      case "variable": {
        const { variable, low, width } = expression;
        return variable.name + (width === variable.bits.length ? "" : range(low, width));
      }
      case "unary":
        return (
          expression.operator +
          (expression.operand.kind === "unary" ? `(${text(expression.operand)})` : operand(expression.operand))
        );
      case "binary":
        return `${operand(expression.left)} ${expression.operator} ${operand(expression.right)}`;
      case "choice":
        return `${operand(expression.condition)} ? ${operand(expression.then)} : ${operand(expression.otherwise)}`;
      case "concatenation":
        return `{${expression.parts.map(text).join(", ")}}`;
      case "slice":
        return `(${text(expression.operand)})${range(expression.low, expression.width)}`;
    }
  };
  return text(whole);
}

/** A run of neighbours, as "x[3], x[2], x[1]", becomes "x[3:1]". */
function nodesText(nodes: readonly NodeName[]): string {
  const runs: { stem: string; indices: number[] }[] = [];
  for (const { parts } of nodes) {
    const name = parts.map((part) => (typeof part === "string" ? part : `{${expressionText(part)}}`)).join("");
    const [, stem = name, digits] = /^(.*)\[(\d+)\]$/.exec(name) ?? [];
    const last = runs.at(-1);
    if (digits && last?.stem === stem && last.indices.at(-1) === Number(digits) + 1) last.indices.push(Number(digits));
    else runs.push({ stem, indices: digits ? [Number(digits)] : [] });
  }
  const names = runs.map(({ stem, indices }) =>
    indices.length === 0 ? stem : `${stem}[${[...new Set([indices[0], indices.at(-1)])].join(":")}]`,
  );
  return names.length === 1 ? names[0] : `{${names.join(", ")}}`;
}

function variablesText(variables: readonly Variable[]): string {
  return variables.map(({ name, bits }) => (bits.length === 1 ? name : `${name}[${bits.length}]`)).join(", ");
}

function claimText({ nodes, value, times, guard, drives, throughout, witnesses }: Claim): string {
  const some = witnesses ? ` (for one choice of ${variablesText(witnesses)})` : "";
  const when = guard ? ` when ${expressionText(guard)}` : "";
  const time = `${throughout ? "throughout" : "at"} ${timesText(times)}`;
  return `${nodesText(nodes)} ${drives ? "is driven to" : "="} ${expressionText(value)} ${time}${when}${some}`;
}

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

function stageLines(stages: Stages<Stretch>, unit: string, alone: boolean): string[] {
  return stages.flatMap((stage, index) => {
    const first = index === 0 ? "first" : "next";
    if (stage.kind === "repeat")
      return [`${first}, any number of times:`, ...indented(stageLines(stage.stages, unit, stage.stages.length === 1))];
    const lines = [
      ...stage.givens.map((claim, at) => `${at === 0 ? "if  " : " and"} ${claimText(claim)}`),
      ...stage.expects.map((claim, at) => `${at === 0 ? "then" : " and"} ${claimText(claim)}`),
    ];
    return alone ? lines : [`${first}, over ${unit} ${timesText([[0, stage.length - 1]])}:`, ...indented(lines)];
  });
}

function graphLines({ states, starts }: Graph<Stretch>, unit: string): string[] {
  const choice = (numbers: readonly number[]): string => numbers.map((state) => states[state].name).join(" or ");
  const each = states.flatMap(({ name, leaf, next }) => [
    `in ${name}, over ${unit} ${timesText([[0, leaf.length - 1]])}:`,
    ...indented([...stageLines([leaf], unit, true), ...(next.length > 0 ? [`next ${choice(next)}`] : [])]),
  ]);
  return [`along every path from ${choice(starts)}:`, ...each];
}

export function statementText({ variables, assumptions, stages, graph, timing }: Assertion): string {
  const universal = variables.filter(({ existsIn }) => existsIn !== "expect");
  const all = universal.length > 0 ? `, for all ${variablesText(universal)}` : "";
  const where = assumptions.length > 0 ? ` with ${assumptions.map(expressionText).join(" and ")}` : "";
  const head = `In every run with nodes of 0 and 1, counting ${timing}s from any moment${all}${where}:`;
  const unit = `${timing}s`;
  return [head, ...(graph ? graphLines(graph, unit) : stageLines(stages, unit, stages.length === 1))].join("\n");
}
