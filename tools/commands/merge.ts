import { summaryText } from "../../formats/faults/report.ts";
import { mergeShards } from "../../formats/shards/merge.ts";
import { type ProofReport, totalsText } from "../../formats/ste/report.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { defineCommand, OUTPUT_FLAG } from "../edge/command.ts";
import { checkCoverageFlags, concludeCoverage, COVERAGE_FLAGS } from "../edge/fault-output.ts";
import { DESIGN_AT_FAULT } from "../edge/io.ts";

export default defineCommand({
  summary: "Join the JSON results of the shards of fault or ste",
  operands: ["<shard..>"],
  flags: {
    ...COVERAGE_FLAGS,
    json: { type: "boolean", describe: "Write JSON, as it does in any case" },
    ...OUTPUT_FLAG,
  },
  examples: [
    ["moskit merge grade-*.json --min-coverage 98 -o grade.json", "Join the shards of a fault simulation"],
    ["moskit merge proof-*.json", "Exit 0 only if every shard is there, and proved all that it had"],
  ],
  async run(paths, flags, io) {
    checkCoverageFlags(flags);
    const { command, report, worst } = mergeShards(paths.map((path) => io.read(path)));
    if (command === "ste" && (flags.markers !== undefined || flags["min-coverage"] !== undefined))
      throw new Refusal("usage", "--markers and --min-coverage go with the shards of fault, not of ste");
    await io.writeJson(flags.output, report);
    io.message(command === "fault" ? summaryText(report) : `${totalsText(report as ProofReport)}\n`);
    if (command === "fault") await concludeCoverage(report, flags, io);
    else if (report.assertions.some(({ verdict }) => verdict !== "proved")) io.fail(DESIGN_AT_FAULT);
    if (worst.status <= io.status) return;
    const message = `shard ${worst.index}/${worst.count} exited with status ${worst.status}; its own messages say why`;
    io.report({ rule: "merge", severity: "error", message, nodes: [] });
    io.fail(worst.status);
  },
});
