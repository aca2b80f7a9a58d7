// Every reader, with a sample and the command that reads it. A new reader needs a row here.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { findingText } from "../../formats/findings/text.ts";
import { readProject } from "../../formats/project/read.ts";
import { readSpecification } from "../../formats/ste/read.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { readSource } from "../../tools/edge/files.ts";
import { scratch } from "../support/cli.ts";
import * as g from "../support/gds.ts";
import { commandRunner } from "../support/in-process.ts";

const SAMPLES = "test/formats/samples";
const STORED = "test/formats/stored/version-1";
const SHIFT = "examples/shift-register/shift";
const LATCH = "examples/logic/latch.sp";
const HALF_ADDER = "examples/logic/half-adder.sp";
const VECTORS = "examples/logic/half-adder.vec";
const CELLS = "examples/cell-library/cells";

const GDS = g.library(
  1e-9,
  g.structure(
    "fet",
    g.rectangle(43, 0, 0, 50, 20),
    g.rectangle(45, 0, 0, 50, 20),
    g.path(g.layer(46), g.pathtype(4), g.width(4), g.bgnextn(1), g.endextn(1), g.xy(20, -5, 20, 25)),
    g.label(g.layer(46), g.xy(20, 0), g.string("gate")),
  ),
  g.structure(
    "top",
    g.sref(g.sname("fet"), g.reflected, g.angle(90), g.xy(0, 200)),
    g.aref(g.sname("fet"), g.mag(2), g.colrow(2, 1), g.xy(0, 0, 400, 0, 0, 99)),
  ),
);

const grade = await commandRunner([
  "fault",
  LATCH,
  "--vectors",
  "examples/logic/latch.vec",
  "--faults",
  "stuck-closed",
  "--shard",
  "1/1",
  "--json",
]);
const SHARD = Buffer.from((await grade()).stdout);

const convert = (file) => ["convert", file];
const simulate = (netlist, ...commands) => ["sim", netlist, ...commands.flatMap((command) => ["-e", command])];
const loadImage = (file) =>
  simulate(
    LATCH,
    `block rom "image=${file}" m${" data".repeat(16)} ;${" out".repeat(8)}`,
    "status m 0 2",
    "status m 200 215",
  );
const loadDump = (file) => simulate(`${SAMPLES}/dumped.ntk`, `load ${file}`, "cycle", "get ck a held out word");

/**
 * - `words` gives the command line that reads a file; or `read` is the reader itself.
 * - `closer` is the text that ends a whole file, in a format that can tell a cut one.
 * - `runs` marks a file that is a program, in which a larger number rightly takes longer.
 */
export const READERS = [
  { name: "GDSII", sample: "cells.gds", bytes: GDS, binary: true, closer: "\0\x04\x04\0", words: convert },
  { name: "CIF", sample: `${SHIFT}.cif`, closer: "\nE", words: convert },
  { name: "NTK", sample: `${SAMPLES}/cells.ntk`, closer: "\n.", words: convert },
  { name: ".sim", sample: `${SAMPLES}/cells.sim`, words: convert },
  { name: "SPICE", sample: `${SAMPLES}/cells.sp`, words: convert },
  { name: "Verilog", sample: `${SAMPLES}/cells.v`, words: convert },
  { name: "our NTK", sample: `${STORED}.ntk`, closer: "\n.", words: convert },
  { name: "our .sim", sample: `${STORED}.sim`, closer: "| end", words: convert },
  { name: "our SPICE", sample: `${STORED}.sp`, closer: ".ends", words: convert },
  { name: "our Verilog", sample: `${STORED}.v`, closer: "endmodule", words: convert },
  { name: "JSON", sample: `${STORED}.json`, closer: "}", words: convert },
  { name: "GraphML", sample: `${STORED}.graphml`, closer: "</graphml>", words: convert },
  { name: "technology", sample: "formats/technology/nmos.json", closer: "}", words: (file) => ["extract", `${SHIFT}.cif`, "--tech", file] },
  { name: "rules", sample: "examples/jam-latch/latch.rules.json", closer: "}", words: (file) => ["assign", "examples/jam-latch/latch.sp", "--rules", file] },
  { name: "waivers", sample: "examples/check/select.waivers", words: (file) => ["check", "examples/check/select.sp", "--waivers", file] },
  { name: "MOSSIM script", sample: `${SAMPLES}/every.src`, runs: true, words: (file) => ["sim", LATCH, "-f", file] },
  { name: "IRSIM script", sample: `${SHIFT}.cmd`, runs: true, words: (file) => ["sim", `${SHIFT}.cif`, "-f", file] },
  { name: "CONVERT script", sample: `${SAMPLES}/every.cnv`, words: (file) => ["convert", HALF_ADDER, "-f", file] },
  { name: "vectors", sample: VECTORS, words: (file) => ["sim", HALF_ADDER, "--vectors", file] },
  { name: "memory image", sample: "examples/6502/program.hex", words: loadImage },
  { name: "Intel HEX", sample: `${SAMPLES}/image.ihex`, closer: ":00000001FF", words: loadImage },
  { name: "dump", sample: "test/formats/dump/version-1.dmp", closer: "}", words: loadDump },
  { name: "assertions", sample: `${SAMPLES}/every.ste`, runs: true, words: (file) => ["ste", HALF_ADDER, "-f", file] },
  { name: "Liberty", sample: `${CELLS}.lib`, closer: "}", words: (file) => ["ste", `${CELLS}.sp`, "--liberty", file] },
  { name: "Liberty as JSON", sample: `${SAMPLES}/cells.lib.json`, closer: "}", words: (file) => ["ste", `${CELLS}.sp`, "--liberty", file] },
  { name: "fault list", sample: `${SAMPLES}/every.faults`, words: (file) => ["fault", HALF_ADDER, "--vectors", VECTORS, "--faults", file] },
  { name: "test template", sample: `${SAMPLES}/tests.tpl`, words: (file) => ["atpg", HALF_ADDER, "--random", "0", "--template", file] },
  { name: "shard", sample: "shard.json", bytes: SHARD, closer: "}", words: (file) => ["merge", file] },
  ...["proofs/accumulator", "proofs/cam", "proofs/match", "proofs/unit", "symmetry/cam", "symmetry/sram"].map((stem) => (
    { name: `assertions of ${stem}`, sample: `examples/${stem}.ste`, read: (source) => readSpecification(source).map(({ name }) => name) }
  )),
  { name: "project", sample: "examples/shift-register/moskit.json", closer: "}", read: readProject },
].map((row) => ({ ...row, bytes: row.bytes ?? readFileSync(row.sample) })); // prettier-ignore

function readerRunner(read, path) {
  return () => {
    let stderr = "";
    const report = (finding) => (stderr += findingText(finding));
    try {
      return { status: 0, stdout: JSON.stringify(read({ ...readSource(path), report })), stderr };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { status: 2, stdout: "", stderr: report(error.finding) };
    }
  };
}

/** A function that saves bytes under one name and has a reader read them. In what it gives, that file is FILE. */
export async function readerOf({ sample, words, read }, name = basename(sample)) {
  const path = join(scratch({ [name]: "" }), name);
  const run = read ? readerRunner(read, path) : await commandRunner(words(path));
  return async (bytes) => {
    writeFileSync(path, bytes);
    const { status, stdout, stderr } = await run();
    return { status, stdout: stdout.replaceAll(path, "FILE"), stderr: stderr.replaceAll(path, "FILE") };
  };
}
