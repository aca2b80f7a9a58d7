import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { escapeName } from "../../formats/escape.ts";
import { closingText, type ProofReport, reportJson, reportSuite, resultText } from "../../formats/ste/report.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import type { ProofResult } from "../../lib/ste/result.ts";
import { defineCommand, JSON_FLAG, OUTPUT_FLAG } from "../edge/command.ts";
import { DESIGN_AT_FAULT, type Io } from "../edge/io.ts";
import { INPUT_FLAGS, loadNetlist } from "../edge/netlist-io.ts";
import { eraseProgress } from "../edge/progress.ts";
import { PROOF_FLAGS, proveLibrary, proveSpecification } from "../edge/proving.ts";
import { JobPart, SHARD_FLAG } from "../edge/sharding.ts";

const UNSAFE_IN_FILE_NAME = /[^\p{L}\d_[\]-]/gu;

async function writeCounterexample(folder: string, result: ProofResult, io: Io): Promise<void> {
  const { run } = result;
  if (!run) return;
  const { scriptLines, writeWaveforms } = await import("../../formats/ste/counterexample.ts");
  try {
    mkdirSync(folder, { recursive: true });
  } catch {
    throw new Refusal("file", "cannot make this folder", { file: folder });
  }
  const stem = join(folder, escapeName(result.name, UNSAFE_IN_FILE_NAME));
  await io.writing(`${stem}.vcd`, (output) => writeWaveforms(run, (text) => output.write(text)));
  await io.write(`${stem}.src`, scriptLines(result, run));
}

async function writeJunit(report: ProofReport, name: string, path: string, io: Io): Promise<void> {
  const { junitXml } = await import("../../formats/findings/junit.ts");
  await io.write(path, junitXml("moskit ste", [reportSuite(name, report)]));
}

export default defineCommand({
  summary: "Prove assertions, or a cell library, by symbolic trajectory evaluation",
  operands: ["[netlist..]"],
  flags: {
    file: { alias: "f", type: "string", describe: "The assertions to prove" },
    liberty: { type: "string", describe: "Prove each cell against this Liberty file" },
    ...PROOF_FLAGS,
    counterexamples: { type: "string", describe: "Write a VCD and a sim script of each into this folder" },
    junit: { type: "string", describe: "Also write JUnit XML to this file" },
    ...SHARD_FLAG,
    ...JSON_FLAG,
    ...INPUT_FLAGS,
    ...OUTPUT_FLAG,
  },
  examples: [
    ["moskit ste chip.cif -f chip.ste", "Prove a layout"],
    ["moskit ste chip.cif -f chip.ste --counterexamples out", "Keep waveforms of what is not proved"],
    ["moskit ste chip.cif -f chip.ste --refine --vacuity", "Settle unknown verdicts, and distrust the givens"],
    ["moskit ste cells.gds --liberty cells.lib", "Prove a cell library"],
  ],
  async run(paths, flags, io) {
    const { file, liberty, counterexamples } = flags;
    const claims = file ?? liberty;
    if (claims === undefined || (file !== undefined && liberty !== undefined))
      throw new Refusal("usage", "give either assertions, with -f FILE, or a library's functions, with --liberty FILE");
    if (file !== undefined && paths.length > 1) throw new Refusal("usage", "assertions are about one netlist");
    if (liberty !== undefined && (flags.param || flags.statement || flags.refine || flags.vacuity))
      throw new Refusal("usage", "--param, --statement, --refine and --vacuity go with -f, not with --liberty");

    const part = new JobPart("ste", flags, io);
    await io.writing(flags.output, async (output) => {
      const onResult = async (result: ProofResult): Promise<void> => {
        eraseProgress();
        for (const warning of result.warnings ?? []) io.report(warning);
        if (result.verdict !== "proved") io.fail(DESIGN_AT_FAULT);
        if (!flags.json) output.write(resultText(result));
        if (counterexamples !== undefined) await writeCounterexample(counterexamples, result, io);
      };
      const report = await (file === undefined
        ? proveLibrary(paths, claims, { ...flags, part }, io, onResult)
        : proveSpecification(() => loadNetlist(paths[0], flags, io), file, { ...flags, part }, io, onResult));
      output.write(flags.json ? `${JSON.stringify(part.label(reportJson(report)), null, 2)}\n` : closingText(report));
      if (flags.junit !== undefined) await writeJunit(report, claims, flags.junit, io);
    });
  },
});
