import { readWaivers } from "../../formats/waivers/read.ts";
import { ensureAssigned } from "../../lib/assign/automatic.ts";
import { requireRule, type Setting, SETTINGS } from "../../lib/check/policy.ts";
import { type CheckReport, reportOn } from "../../lib/check/report.ts";
import { PROCESSES } from "../../lib/check/survey.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import type { FlagValues } from "./command.ts";
import type { Io } from "./io.ts";

/** The flags of every command that checks a design. */
export const CHECK_FLAGS = {
  technology: { type: "string", choices: PROCESSES, describe: "The kind of logic; by default, from the transistors" },
  severity: { type: "string", array: true, describe: `RULE=LEVEL, with a level of ${SETTINGS.join(", ")}` },
  waivers: { type: "string", array: true, describe: "A file of accepted findings, with their reasons" },
  strict: { type: "boolean", describe: "Fail on warnings too" },
} as const;

export type CheckFlags = Partial<FlagValues<typeof CHECK_FLAGS>>;

function parseSeverity(text: string): [string, Setting] {
  const [rule, level, ...rest] = text.split("=");
  const setting = SETTINGS.find((each) => each === level);
  if (!setting || rest.length > 0) throw new Refusal("usage", `--severity ${text}: write RULE=${SETTINGS.join("|")}`);
  return [requireRule(rule), setting];
}

/** Every finding about a netlist, those of extraction and assignment too, waived and grouped. It prints nothing. */
export function checkDesign(netlist: Netlist, flags: CheckFlags, io: Io): CheckReport {
  const files = (flags.waivers ?? []).map((path) => readWaivers(io.read(path)));
  const severities = new Map([
    ...files.flatMap((file) => [...file.severities]),
    ...(flags.severity ?? []).map(parseSeverity),
  ]);
  const waivers = files.flatMap((file) => file.waivers);
  return reportOn(ensureAssigned(netlist), { technology: flags.technology, strict: flags.strict, severities, waivers });
}
