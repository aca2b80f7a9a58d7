// The circuits of a cell library, from any number of layouts, SPICE files, other netlists and folders of them.
import { readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { formatOfPath, inputFormat } from "../../formats/registry.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { withSupplies } from "../../lib/netlist/supplies.ts";
import type { Io } from "./io.ts";
import { readLayoutLibrary } from "./layout-input.ts";
import { type InputFlags, readCellLibrary, readNetlist } from "./netlist-io.ts";

export interface CellCircuit {
  readonly name: string;
  /** It is the cell that its file is named for, and not a copy that another cell uses. */
  readonly ownsFile: boolean;
  netlist(): Netlist | Promise<Netlist>;
}

function filesOf(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => formatOfPath(name));
  return names.sort().map((name) => join(path, name));
}

async function circuitsOf(path: string, files: readonly string[], flags: InputFlags, io: Io): Promise<CellCircuit[]> {
  const source = io.read(path);
  const format = inputFormat(source, flags.from);
  const stem = basename(path).replace(/\.[^.]*(\.gz)?$/i, "");
  const each = (names: readonly string[], read: (name: string) => Netlist | Promise<Netlist>): CellCircuit[] =>
    names.map((name) => ({ name, ownsFile: name === stem, netlist: () => read(name) }));
  if (format.holds === "layout") {
    const library = await readLayoutLibrary(source, format, flags, io);
    return each(library.names, async (name) => withSupplies(await library.extract(name), flags));
  }
  if (format.name === "spice") {
    const library = await readCellLibrary(source, flags, io);
    return each(library.names, async (name) => {
      try {
        return library.netlistOf(name);
      } catch (error) {
        // Few cells use cells of other files, so only those pay for reading them all together.
        const others = files.filter((other) => other !== path && formatOfPath(other) === format);
        if (!(error instanceof Refusal) || error.finding.rule !== "unknown-cell" || others.length === 0) throw error;
        return (await readCellLibrary(source, { ...flags, lib: [...(flags.lib ?? []), ...others] }, io)).netlistOf(
          name,
        );
      }
    });
  }
  const netlist = await readNetlist(source, flags, io);
  return each([netlist.name || stem], () => netlist);
}

/** Finds a cell by its exact name, or else in any case. */
export async function openCellLibrary(
  paths: readonly string[],
  flags: InputFlags,
  io: Io,
): Promise<(name: string) => CellCircuit | undefined> {
  const exact = new Map<string, CellCircuit>();
  const files = paths.length > 0 ? paths.flatMap(filesOf) : ["-"];
  for (const path of files) {
    for (const circuit of await circuitsOf(path, files, flags, io))
      if (circuit.ownsFile || !exact.has(circuit.name)) exact.set(circuit.name, circuit);
  }
  const folded = new Map([...exact].map(([name, circuit]) => [name.toLowerCase(), circuit]));
  return (name) => exact.get(name) ?? folded.get(name.toLowerCase());
}
