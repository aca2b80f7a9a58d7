// The table of rules as help text.
import { INHERITED_RULES, type Rule, RULE_SUMMARIES, RULES } from "../../lib/check/rules.ts";

const NAME_WIDTH = 22;
const SEVERITY_WIDTH = 9;
const LINE = /(.{1,100})(?: |$)/g;

/** One line a rule. */
export function ruleList(): string {
  const own = Object.entries(RULES).map(([name, { severity, summary }]) => [name, severity, summary]);
  const inherited = Object.entries(INHERITED_RULES).map(([name, { from, summary }]) => [name, `(${from})`, summary]);
  const line = ([name, severity, summary]: string[]): string =>
    `${name.padEnd(NAME_WIDTH)}${severity.padEnd(SEVERITY_WIDTH)} ${summary}\n`;
  return [...own, ...inherited].map(line).join("");
}

const indented = (statements: string): string => (statements || "(nothing more)").replace(/^/gm, "  ");

export function ruleExplanation(name: string): string {
  const rule = (RULES as Record<string, Rule>)[name];
  if (!rule) return `${name}: ${RULE_SUMMARIES.get(name)}\n`;
  const { severity, summary, explanation, example } = rule;
  const text = `${name} (${severity}): ${summary}\n\n${explanation.replace(LINE, "$1\n")}`;
  if (!example) return text;
  const { shared, faulty, clean } = example;
  return [
    text,
    "In NTK, the circuit",
    indented(shared),
    "is reported with",
    indented(faulty),
    "and clean with",
    indented(clean),
    "",
  ].join("\n");
}
