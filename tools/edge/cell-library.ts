// The circuits of a cell library, from any number of layouts, SPICE files, other netlists and folders of them.
import { readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { formatOfPath, inputFormat } from "../../formats/registry.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import type { Io } from "./io.ts";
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

async function circuitsOf(path: string, flags: InputFlags, io: Io): Promise<CellCircuit[]> {
  const source = io.read(path);
  const format = inputFormat(source, flags.from);
  const stem = basename(path).replace(/\.[^.]*(\.gz)?$/i, "");
  const each = (names: readonly string[], read: (name: string) => Netlist | Promise<Netlist>): CellCircuit[] =>
    names.map((name) => ({ name, ownsFile: name === stem, netlist: () => read(name) }));
  if (format.name === "spice") {
    const library = await readCellLibrary(source, flags, io);
    return each(library.names, library.netlistOf);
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
  for (const path of paths.length > 0 ? paths.flatMap(filesOf) : ["-"]) {
    for (const circuit of await circuitsOf(path, flags, io))
      if (circuit.ownsFile || !exact.has(circuit.name)) exact.set(circuit.name, circuit);
  }
  const folded = new Map([...exact].map(([name, circuit]) => [name.toLowerCase(), circuit]));
  return (name) => exact.get(name) ?? folded.get(name.toLowerCase());
}
