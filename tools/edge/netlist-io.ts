import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { NetlistReadOptions, NetlistWriteOptions } from "../../formats/format.ts";
import { OUTPUT_FORMATS } from "../../formats/netlist-formats.ts";
import { formatNames, formatOfPath, FORMATS, inputFormat, outputFormat } from "../../formats/registry.ts";
import type { Source } from "../../formats/source.ts";
import { hasError, Refusal } from "../../lib/diagnostics/finding.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { withPortInputs } from "../../lib/netlist/ports.ts";
import { supplyFindings, withSupplies } from "../../lib/netlist/supplies.ts";
import { type FlagValues, OUTPUT_FLAG } from "./command.ts";
import type { Io } from "./io.ts";
import { extractSource, LAYOUT_FLAGS } from "./layout-input.ts";

/** The flags of every command that takes a netlist or a layout. */
export const INPUT_FLAGS = {
  from: { type: "string", choices: formatNames(FORMATS), describe: "The input's format; by default, detected" },
  top: { type: "string", describe: "The cell to take from a file that holds several" },
  vdd: { type: "string", array: true, describe: "Another name of the positive supply" },
  gnd: { type: "string", array: true, describe: "Another name of ground" },
  lib: { type: "string", array: true, describe: "A file or folder of the cells that the input uses, or .sim aliases" },
  model: { type: "string", array: true, describe: "What a SPICE model is: NAME=n, p, d, short or ignore" },
  ...LAYOUT_FLAGS,
} as const;

export const NETLIST_OUTPUT_FLAGS = {
  ...OUTPUT_FLAG,
  to: {
    type: "string",
    choices: formatNames(OUTPUT_FORMATS),
    describe: "The output's format; by default, from -o, or NTK",
  },
} as const;

/** For `--to dot`. */
export const DRAWING_FLAGS = {
  around: { type: "string", array: true, describe: "With --to dot: draw only what is near this node" },
  depth: { type: "number", describe: "How many transistors away from it to draw; by default, 2" },
} as const;

export type InputFlags = Partial<FlagValues<typeof INPUT_FLAGS>>;

/** A file, or the SPICE files in a folder. */
function libraryFiles(path: string, io: Io): Source[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [io.read(path)];
  const names = readdirSync(path).filter((name) => formatOfPath(name)?.name === "spice");
  return names.sort().map((name) => io.read(join(path, name)));
}

function readOptions({ top, model, lib = [] }: InputFlags, io: Io): NetlistReadOptions {
  return { top, model, libraries: lib.flatMap((path) => libraryFiles(path, io)) };
}

function withSuppliesAndInputs(raw: Netlist, flags: InputFlags): Netlist {
  const netlist = withSupplies(raw, flags);
  return netlist.assigned ? netlist : withPortInputs(netlist);
}

/** A netlist with its supplies and inputs identified. A layout is extracted. Its findings are not reported. */
export async function readNetlist(source: Source, flags: InputFlags, io: Io): Promise<Netlist> {
  const format = inputFormat(source, flags.from);
  if (format.holds === "layout") return withSuppliesAndInputs(await extractSource(source, format, flags, io), flags);
  const raw = (await format.reader())(source, io, readOptions(flags, io));
  const found = supplyFindings(raw, flags);
  for (const finding of found)
    if (finding.severity !== "error") io.report({ ...finding, position: { file: source.name } });
  // A netlist that has errors already was extracted, or read before, and its short is among them.
  const errors = hasError(raw.findings) ? [] : found.filter((finding) => finding.severity === "error");
  return withSuppliesAndInputs({ ...raw, findings: [...raw.findings, ...errors] }, flags);
}

/** A SPICE or CDL file, parsed once: the names of its subcircuits, and each as `readNetlist` would give it. */
export async function readCellLibrary(
  source: Source,
  flags: InputFlags,
  io: Io,
): Promise<{ names: string[]; netlistOf(name: string): Netlist }> {
  const { SpiceLibrary } = await import("../../formats/spice/library.ts");
  const library = new SpiceLibrary(source, io, readOptions(flags, io));
  return { names: library.names, netlistOf: (name) => withSuppliesAndInputs(library.flatten(name), flags) };
}

/** Reads a file or stdin. Errors that extraction found are reported, so that they fail every later stage of a pipe. */
export async function loadNetlist(path: string | undefined, flags: InputFlags, io: Io): Promise<Netlist> {
  const netlist = await readNetlist(io.read(path), flags, io);
  for (const finding of netlist.findings) if (finding.severity === "error") io.report(finding);
  return netlist;
}

export async function saveNetlist(
  netlist: Netlist,
  { output, to, around, depth }: { output?: string; to?: string } & NetlistWriteOptions,
  io: Io,
): Promise<void> {
  const format = outputFormat(to, output);
  if (format.name !== "dot" && (around?.length || depth !== undefined)) {
    throw new Refusal("usage", "--around and --depth choose what to draw; add --to dot");
  }
  const write = await format.writer();
  await io.write(output, write(netlist, io, { around, depth }));
}
