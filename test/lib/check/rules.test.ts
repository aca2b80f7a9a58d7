import { expect, test } from "vitest";
import { check } from "../../../lib/check/check.ts";
import { INHERITED_RULES, RULES } from "../../../lib/check/rules.ts";
import { circuit } from "../../support/netlists.ts";

const withExamples = Object.entries(RULES).filter(([, rule]) => rule.example);

test.each(withExamples)("%s: its example is reported, and its twin is clean", (name, { severity, example }) => {
  const findingsWith = (statements) => check(circuit(`${example.shared} ${statements}`)).findings;
  expect(findingsWith(example.faulty)).toContainEqual(expect.objectContaining({ rule: name, severity }));
  expect(findingsWith(example.clean)).toEqual([]);
});

function ruleSection([name, { summary, explanation, example }]) {
  const text = `## ${name}\n\n${summary} ${explanation}\n`.replace(/(.{1,120})(?: |\n)/g, "$1\n");
  if (!example) return text;
  const parts = { given: example.shared, "reported with": example.faulty, "clean with": example.clean };
  const lines = Object.entries(parts).map(
    ([title, part]) => `| ${title} ${part === "" ? "nothing more ;" : `;\n${part}`}\n`,
  );
  return `${text}\n\`\`\`\n${lines.join("")}\`\`\`\n`;
}

test("docs/check-rules.md is the table of rules; vitest -u rewrites it", async () => {
  const page = [
    "# The rules of check\n",
    "This page is made from `lib/check/rules.ts`, as is `moskit check --explain RULE`. Examples are NTK statements that",
    "follow `i Vdd ; i Gnd ;`. [Checking](check.md) says how to change a severity or waive a finding.\n",
    "| Rule | Severity | Finds |\n|---|---|---|",
    ...Object.entries(RULES).map(([name, rule]) => `| [${name}](#${name}) | ${rule.severity} | ${rule.summary} |`),
    "\nEarlier stages find these, and give them their severity.\n",
    "| Rule | From | Finds |\n|---|---|---|",
    ...Object.entries(INHERITED_RULES).map(([name, rule]) => `| ${name} | \`${rule.from}\` | ${rule.summary} |`),
    "",
    ...Object.entries(RULES).map(ruleSection),
  ];
  await expect(page.join("\n")).toMatchFileSnapshot("../../../docs/check-rules.md");
});
