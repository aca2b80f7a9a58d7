// A round on stderr: a live task list on a terminal, and the same lines, plain, anywhere else.
import type { ListrTask } from "listr2";
import { findingText, printable } from "../../formats/findings/text.ts";
import type { Finding } from "../../lib/diagnostics/finding.ts";
import type { Io } from "../edge/io.ts";
import { isTerminal, STDERR } from "../edge/streams.ts";
import type { StageReport, Step } from "./pipeline.ts";

export interface DesignSteps {
  readonly design: string;
  readonly steps: readonly Step[];
}

const MOST_FINDINGS_SHOWN = 10;
const NAME_WIDTH = "simulate".length;
const SEVERITY_ORDER = ["error", "warning", "note"];

function title(name: string, ...details: (string | undefined)[]): string {
  return printable(`${name.padEnd(NAME_WIDTH)}  ${details.filter(Boolean).join(": ")}`).trimEnd();
}

function reportTitle({ name, file, summary, status, cached, seconds }: StageReport): string {
  const time = status === null ? "" : cached ? " (unchanged)" : ` (${seconds.toFixed(2)} s)`;
  return title(name, file, summary) + time;
}

/** `whereTheRestAre` ends the line that counts those left out. */
export function findingLines(
  report: Pick<StageReport, "findings" | "new" | "fixed">,
  whereTheRestAre = ", which --json lists",
): string[] {
  const fresh = new Set(report.new);
  const rank = (finding: Finding): number =>
    2 * SEVERITY_ORDER.indexOf(finding.severity) + (fresh.has(finding) ? 0 : 1);
  const some = (lines: string[], rest: string): string[] =>
    lines.length > MOST_FINDINGS_SHOWN
      ? [...lines.slice(0, MOST_FINDINGS_SHOWN), `and ${lines.length - MOST_FINDINGS_SHOWN} more${rest}`]
      : lines;
  const line = (mark: string, finding: Finding): string => mark + findingText(finding).trimEnd();
  const present = report.findings
    .toSorted((a, b) => rank(a) - rank(b))
    .map((finding) => line(fresh.has(finding) ? "new: " : "", finding));
  return [
    ...some(present, whereTheRestAre),
    ...some(
      report.fixed.map((finding) => line("fixed: ", finding)),
      " fixed",
    ),
  ];
}

async function showPlainly(
  designs: readonly DesignSteps[],
  keep: (report: StageReport) => void,
  io: Io,
): Promise<void> {
  for (const { design, steps } of designs) {
    io.message(`${printable(design)}\n`);
    for (const step of steps) {
      const report = await step.run();
      if (!report) return;
      keep(report);
      const mark = report.status === null ? "--" : report.status === 0 ? "ok" : "FAIL";
      io.message([`  ${mark.padEnd(4)} ${reportTitle(report)}`, ...findingLines(report)].join("\n         ") + "\n");
    }
  }
}

async function showTaskList(designs: readonly DesignSteps[], keep: (report: StageReport) => void): Promise<void> {
  const { Listr, ListrLogger, ProcessOutput } = await import("listr2");
  const taskOf = (step: Step): ListrTask => ({
    title: title(step.stage.name, step.stage.file),
    rendererOptions: { persistentOutput: true },
    async task(_, task) {
      const report = await step.run();
      if (!report) return task.skip(title(step.stage.name, step.stage.file, "cancelled"));
      keep(report);
      task.title = reportTitle(report);
      const lines = findingLines(report);
      if (lines.length > 0) task.output = lines.join("\n");
      if (report.status === null) task.skip(task.title);
      else if (report.status !== 0) throw new Error(task.title);
    },
  });
  const logger = new ListrLogger({ useIcons: true, processOutput: new ProcessOutput(process.stderr, process.stderr) });
  const tasks = designs.map(({ design, steps }): ListrTask => ({
    title: printable(design),
    task: (_, task) => task.newListr(steps.map(taskOf)),
  }));
  await new Listr(tasks, {
    exitOnError: false,
    // listr2 would ask stdout whether it is a terminal.
    forceTTY: true,
    registerSignalListeners: false,
    rendererOptions: { logger, collapseSubtasks: false },
  }).run();
}

/** Runs the steps while showing them, and gives the reports of those that were not cancelled. */
export async function showRound(designs: readonly DesignSteps[], io: Io): Promise<StageReport[]> {
  const reports: StageReport[] = [];
  const keep = (report: StageReport): void => void reports.push(report);
  await (isTerminal(STDERR) && process.env.TERM !== "dumb"
    ? showTaskList(designs, keep)
    : showPlainly(designs, keep, io));
  return reports;
}
