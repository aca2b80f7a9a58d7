// What `fault`, `atpg` and `merge` do alike with a report of coverage.
import { type Coverage, MISS_MEANINGS, missedFindings } from "../../formats/faults/report.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import type { FlagValues } from "./command.ts";
import type { Io } from "./io.ts";

export const COVERAGE_FLAGS = {
  "min-coverage": { type: "number", describe: "Exit 1 if less than this percentage of the faults is detected" },
  markers: { type: "string", describe: "Also write the undetected faults as KLayout markers (.lyrdb) to this file" },
} as const;

type CoverageFlags = Partial<FlagValues<typeof COVERAGE_FLAGS>>;

export function checkCoverageFlags({ "min-coverage": least }: CoverageFlags): void {
  if (least !== undefined && !(least >= 0 && least <= 100))
    throw new Refusal("usage", "--min-coverage is a percentage, from 0 to 100");
}

export async function concludeCoverage(report: Coverage, flags: CoverageFlags, io: Io): Promise<void> {
  const { markers, "min-coverage": least = 0 } = flags;
  if (markers !== undefined) {
    const { markerDatabase } = await import("../../formats/findings/lyrdb.ts");
    const describeRule = (rule: string): string => MISS_MEANINGS[rule as keyof typeof MISS_MEANINGS];
    const options = { topCell: report.design, description: "undetected faults", describeRule };
    await io.write(markers, markerDatabase(missedFindings(report), options));
  }
  if ((100 * report.detected) / report.faults < least) {
    const message = `the coverage is ${report.coverage}%, below ${least}%`;
    io.report({ rule: "coverage", severity: "error", message, nodes: [] });
  }
}
