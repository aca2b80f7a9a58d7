import { junitXml, type TestCase } from "../../formats/findings/junit.ts";
import { findingText } from "../../formats/findings/text.ts";
import type { StageReport } from "./pipeline.ts";
import type { Round } from "./round.ts";

/** By exit status. */
const OUTCOMES = [undefined, "failure", "error"] as const;

function caseOf({ name, file, status, summary, seconds, findings }: StageReport): TestCase {
  const outcome = status === null ? "skipped" : OUTCOMES[status];
  return {
    name: file ? `${name} ${file}` : name,
    outcome,
    message: summary,
    details: findings.map(findingText).join(""),
    seconds,
  };
}

/** A suite for each design, with a case for each stage. */
export function roundJunit({ stages, error }: Round): string {
  const designs = [...new Set(stages.map(({ design }) => design))];
  const suites = designs.map((name) => ({ name, cases: stages.filter(({ design }) => design === name).map(caseOf) }));
  if (error)
    suites.push({
      name: "settings",
      cases: [{ name: "read", outcome: "error", message: findingText(error).trimEnd() }],
    });
  return junitXml("moskit run", suites);
}
