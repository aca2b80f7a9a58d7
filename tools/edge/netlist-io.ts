import { NETLIST_FORMATS } from "../../formats/netlist-formats.ts";
import { formatNames, FORMATS, inputFormat, outputFormat } from "../../formats/registry.ts";
import type { Source } from "../../formats/source.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { withPortInputs } from "../../lib/netlist/ports.ts";
import { withSupplies } from "../../lib/netlist/supplies.ts";
import { type FlagValues, OUTPUT_FLAG } from "./command.ts";
import type { Io } from "./io.ts";
import { extractSource, LAYOUT_FLAGS } from "./layout-input.ts";

/** The flags of every command that takes a netlist or a layout. */
export const INPUT_FLAGS = {
  from: { type: "string", choices: formatNames(FORMATS), describe: "The input's format; by default, detected" },
  top: { type: "string", describe: "The cell to take from a file that holds several" },
  vdd: { type: "string", array: true, describe: "Another name of the positive supply" },
  gnd: { type: "string", array: true, describe: "Another name of ground" },
  ...LAYOUT_FLAGS,
} as const;

export const NETLIST_OUTPUT_FLAGS = {
  ...OUTPUT_FLAG,
  to: {
    type: "string",
    choices: formatNames(NETLIST_FORMATS),
    describe: "The output's format; by default, from -o, or NTK",
  },
} as const;

export type InputFlags = Partial<FlagValues<typeof INPUT_FLAGS>>;

/** A netlist with its supplies and inputs identified. A layout is extracted. Its findings are not reported. */
export async function readNetlist(source: Source, flags: InputFlags, io: Io): Promise<Netlist> {
  const format = inputFormat(source, flags.from);
  const raw =
    format.holds === "layout"
      ? await extractSource(source, format, flags, io)
      : (await format.reader())(source, io, flags);
  const netlist = withSupplies(raw, flags);
  return netlist.assigned ? netlist : withPortInputs(netlist);
}

/** Reads a file or stdin. Errors that extraction found are reported, so that they fail every later stage of a pipe. */
export async function loadNetlist(path: string | undefined, flags: InputFlags, io: Io): Promise<Netlist> {
  const netlist = await readNetlist(io.read(path), flags, io);
  for (const finding of netlist.findings) if (finding.severity === "error") io.report(finding);
  return netlist;
}

export async function saveNetlist(
  netlist: Netlist,
  { output, to }: { output?: string; to?: string },
  io: Io,
): Promise<void> {
  const write = await outputFormat(to, output).writer();
  await io.write(output, write(netlist, io));
}
