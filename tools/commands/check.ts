import { reportJson, reportSuite, reportText } from "../../formats/findings/check-report.ts";
import { ruleExplanation, ruleList } from "../../formats/findings/rule-text.ts";

import type { CheckReport } from "../../lib/check/report.ts";
import { RULE_SUMMARIES } from "../../lib/check/rules.ts";
import { CHECK_FLAGS, checkDesign } from "../edge/checking.ts";
import { defineCommand, JSON_FLAG } from "../edge/command.ts";
import { DESIGN_AT_FAULT, type Io } from "../edge/io.ts";
import { INPUT_FLAGS, NETLIST_OUTPUT_FLAGS, readNetlist, saveNetlist } from "../edge/netlist-io.ts";

async function writeJunit(report: CheckReport, path: string, io: Io): Promise<void> {
  const { junitXml } = await import("../../formats/findings/junit.ts");
  await io.write(path, junitXml("moskit check", [reportSuite(report)]));
}

async function writeMarkers(report: CheckReport, path: string, io: Io): Promise<void> {
  const { markerDatabase } = await import("../../formats/findings/lyrdb.ts");
  const describeRule = (rule: string): string | undefined => RULE_SUMMARIES.get(rule);
  await io.write(
    path,
    markerDatabase(report.groups.flat(), { topCell: report.design, description: "moskit check", describeRule }),
  );
}

export default defineCommand({
  summary: "Look for faults and anomalies without simulating (MOSCHK)",
  operands: ["[netlist]"],
  flags: {
    ...CHECK_FLAGS,
    all: { type: "boolean", describe: "List every instance of a finding" },
    explain: {
      type: "string",
      choices: ["all", ...RULE_SUMMARIES.keys()],
      describe: "Describe a rule, and check nothing",
    },
    "pass-through": { type: "boolean", describe: "Report on stderr, and write the netlist if it passes" },
    ...JSON_FLAG,
    junit: { type: "string", describe: "Also write JUnit XML to this file" },
    markers: { type: "string", describe: "Also write KLayout markers (.lyrdb) to this file" },
    ...INPUT_FLAGS,
    ...NETLIST_OUTPUT_FLAGS,
  },
  examples: [
    ["moskit check chip.gds --markers chip.lyrdb", "Check a layout; then klayout chip.gds -m chip.lyrdb"],
    ["moskit check --pass-through chip.ntk | moskit sim -f chip.src", "Simulate only if there is no error"],
    ["moskit check chip.sp --strict --waivers chip.waivers", "Fail on any warning that has not been accepted"],
    ["moskit check --explain gate-can-float", "See what a rule means"],
  ],
  async run([path], flags, io) {
    if (flags.explain !== undefined) {
      return io.write(flags.output, flags.explain === "all" ? ruleList() : ruleExplanation(flags.explain));
    }
    const netlist = await readNetlist(io.read(path), flags, io);
    const report = checkDesign(netlist, flags, io);
    if (!report.passed) io.fail(DESIGN_AT_FAULT);
    if (flags.junit !== undefined) await writeJunit(report, flags.junit, io);
    if (flags.markers !== undefined) await writeMarkers(report, flags.markers, io);

    const text = flags.json ? [`${JSON.stringify(reportJson(report), null, 2)}\n`] : reportText(report, flags.all);
    if (!flags["pass-through"]) return io.write(flags.output, text);
    for (const chunk of text) io.message(chunk);
    if (report.passed) await saveNetlist(netlist, flags, io);
  },
});
