import {
  coverageOf,
  curveText,
  faultReportOf,
  gainsOf,
  missedFaults,
  missedText,
  summaryText,
} from "../../formats/faults/report.ts";
import { readTableStimulus } from "../../formats/faults/table.ts";
import { writeFaultList } from "../../formats/faults/write.ts";
import { withEvidentInputs } from "../../lib/analysis/terminals.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { listed } from "../../lib/diagnostics/wording.ts";
import { DEFAULT_SOFT_LIMIT, type Grade, Grader } from "../../lib/fault/grader.ts";
import type { Stimulus } from "../../lib/fault/stimulus.ts";
import { VALUE_LETTERS } from "../../lib/sim/values.ts";
import { defineCommand, JSON_FLAG, OUTPUT_FLAG } from "../edge/command.ts";
import { FAULT_FLAGS, FaultInput, requireWholeNumber } from "../edge/fault-input.ts";
import { checkCoverageFlags, concludeCoverage, COVERAGE_FLAGS } from "../edge/fault-output.ts";
import type { Io } from "../edge/io.ts";
import { INPUT_FLAGS } from "../edge/netlist-io.ts";
import { withProgress } from "../edge/progress.ts";
import { JobPart, SHARD_FLAG } from "../edge/sharding.ts";

const MOST_SOFT_LIMIT = 1_000_000;

/** A table's mismatch is the design's fault. A script's means that its run could not be repeated. */
function reportGoodCircuit(
  { mismatch, oscillations }: Grade,
  { netlist }: Stimulus,
  table: string | undefined,
  io: Io,
): void {
  if (oscillations.length > 0) {
    const message = `the good circuit does not settle in pattern ${listed(oscillations.map((at) => `${at + 1}`))}`;
    io.report({ rule: "oscillation", severity: "error", message, nodes: [] });
  }
  if (!mismatch) return;
  const name = netlist.names.of(mismatch.node);
  const values = `${VALUE_LETTERS[mismatch.value]} instead of ${VALUE_LETTERS[mismatch.expected]}`;
  const message = `in pattern ${mismatch.pattern + 1}, the good circuit's ${name} is ${values}`;
  if (table !== undefined)
    io.report({ rule: "vector-mismatch", severity: "error", message, nodes: [name], position: { file: table } });
  else if (oscillations.length === 0) {
    const cause = "faults are simulated in plain unit delay, and this script depends on a switch or on single steps";
    throw new Refusal("fault-script", `${message}; ${cause}`);
  }
}

export default defineCommand({
  summary: "Grade a test against faults",
  operands: ["[netlist]"],
  flags: {
    vectors: { type: "string", describe: "The test, as a table of vectors" },
    file: { alias: "f", type: "string", array: true, describe: "The test, as a script of simulator commands" },
    observe: {
      type: "string",
      array: true,
      describe: "Compare these nodes after each phase, not those a script looks at",
    },
    blocks: { type: "string", array: true, describe: "A folder from which functional blocks may be loaded" },
    ...FAULT_FLAGS,
    list: { type: "boolean", describe: "Write the list of faults, and grade nothing" },
    "soft-limit": {
      type: "number",
      describe: `How often a good output must be 0 and 1 for a soft detection; by default, ${DEFAULT_SOFT_LIMIT}`,
    },
    all: { type: "boolean", describe: "List every undetected fault" },
    ...COVERAGE_FLAGS,
    ...SHARD_FLAG,
    ...JSON_FLAG,
    ...INPUT_FLAGS,
    ...OUTPUT_FLAG,
  },
  examples: [
    ["moskit fault alu.sp --vectors alu.vec --min-coverage 98", "Grade a table against stuck-at faults"],
    ["moskit fault ram.cif -f march.src --faults node --faults bridge", "Grade a script against other models"],
    ["moskit fault chip.gds --vectors chip.vec --markers missed.lyrdb", "See in KLayout what the test misses"],
    ["moskit fault chip.gds --faults bridge --list -o chip.faults", "List the bridges between neighbouring wires"],
  ],
  async run([path], flags, io) {
    const { vectors, file, list, "soft-limit": softLimit } = flags;
    if (vectors === undefined ? !file && !list : file)
      throw new Refusal("usage", "give one test: a table, with --vectors FILE, or a script, with -f FILE");
    if (!file && (flags.observe || flags.blocks)) throw new Refusal("usage", "--observe and --blocks go with -f");
    if ([path ?? "-", vectors, ...(file ?? []), ...(flags.faults ?? [])].filter((name) => name === "-").length > 1)
      throw new Refusal("usage", "stdin can hold only one input: name the other's file");
    if (list && (flags.json || flags.markers !== undefined || flags["min-coverage"] !== undefined))
      throw new Refusal("usage", "--list grades nothing, so it takes no --json, --markers or --min-coverage");
    if (flags.shard !== undefined && flags["min-coverage"] !== undefined)
      throw new Refusal("usage", "a shard has only some of the faults; pass --min-coverage to moskit merge");
    requireWholeNumber("soft-limit", softLimit, 1, MOST_SOFT_LIMIT);
    checkCoverageFlags(flags);

    const part = new JobPart("fault", flags, io);
    const input = new FaultInput(path, flags, io);
    let stimulus: Stimulus | undefined;
    if (vectors !== undefined) stimulus = readTableStimulus(io.read(vectors), await input.netlist());
    else if (file) stimulus = await (await import("../edge/fault-script.ts")).scriptStimulus(path, input, flags, io);
    const access = stimulus ?? { netlist: withEvidentInputs(await input.netlist()), forced: [], observed: [] };
    const { netlist } = access;
    const share = part.shareOf((await input.faults(access)).map((fault, index) => ({ fault, index })));
    const faults = share.map(({ fault }) => fault);
    if (list || !stimulus) return io.write(flags.output, writeFaultList(netlist, faults));

    const options = { softLimit, initialised: input.initialised(access) };
    const grade = await withProgress((progress) =>
      new Grader(access).grade(stimulus, faults, { ...options, progress }),
    );
    reportGoodCircuit(grade, stimulus, vectors, io);
    const statuses = grade.outcomes.map(({ status }) => status);
    const coverage = coverageOf(
      netlist.name,
      stimulus.patternCount,
      faults.length,
      missedFaults(netlist, share, statuses),
    );
    const report = faultReportOf(coverage, gainsOf(grade.outcomes));
    if (flags.json) await io.writeJson(flags.output, part.label(report));
    else await io.write(flags.output, [...missedText(report, flags.all), curveText(report), summaryText(report)]);
    await concludeCoverage(report, flags, io);
  },
});
