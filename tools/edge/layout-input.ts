// Layouts as input. The extractor is loaded only when one is read, since most runs start from a netlist.
import type { LayoutFormat } from "../../formats/format.ts";
import type { Source } from "../../formats/source.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import type { LayerGeometry } from "../../lib/extract/extract.ts";
import type { Technology } from "../../lib/extract/technology.ts";
import type { Layout } from "../../lib/layout/layout.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import type { SupplyNames } from "../../lib/netlist/supplies.ts";
import type { FlagValues } from "./command.ts";
import { isFile } from "./files.ts";
import type { Io } from "./io.ts";
import { withProgress } from "./progress.ts";
import { withQuickCompiles } from "./quick-compiles.ts";

export const LAYOUT_FLAGS = {
  tech: { type: "string", describe: "A layout's technology: nmos, scmos, sky130 or a file; by default, detected" },
  join: { type: "string", array: true, describe: "Take a layout's nets that bear this label as one" },
} as const;

export interface LayoutFlags extends Partial<FlagValues<typeof LAYOUT_FLAGS>>, SupplyNames {
  readonly top?: string;
  /** Changes the technology once it is known. */
  readonly adjustTechnology?: (technology: Technology) => Technology;
}

/** A layout file, read once. Its netlists are as a reader gives them, before `withSupplies`. */
export interface LayoutLibrary {
  readonly layout: Layout;
  readonly technology: Technology;
  /** Those of its cells, in the file's order. */
  readonly names: readonly string[];
  /** By default, the cell of --top, or else the file's top cell. */
  extract(cell?: string): Promise<Netlist>;
  /** Also gives the shapes of each node. */
  extractGeometry(cell?: string): Promise<{ netlist: Netlist; layers: LayerGeometry[] }>;
}

async function chooseTechnology(layout: Layout, name: string | undefined, io: Io): Promise<Technology> {
  const { SHIPPED_TECHNOLOGIES } = await import("../../formats/technology/shipped.ts");
  if (name === undefined)
    return (await import("../../lib/extract/detect.ts")).detectTechnology(layout, SHIPPED_TECHNOLOGIES);
  const shipped = SHIPPED_TECHNOLOGIES.find((technology) => technology.name === name);
  if (shipped) return shipped;
  if (!isFile(name) && !/[./]/.test(name)) {
    const choices = SHIPPED_TECHNOLOGIES.map((technology) => technology.name).join("|");
    throw new Refusal(
      "unknown-technology",
      `there is no technology ${name}; pass --tech ${choices}, or a technology file`,
    );
  }
  return (await import("../../formats/technology/read.ts")).readTechnology(io.read(name));
}

export async function readLayoutLibrary(
  source: Source,
  format: LayoutFormat,
  flags: LayoutFlags,
  io: Io,
): Promise<LayoutLibrary> {
  const [read, { extract, extractGeometry }, { withTop }] = await Promise.all([
    format.reader(),
    import("../../lib/extract/extract.ts"),
    import("../../lib/layout/hierarchy.ts"),
  ]);
  const layout = await withProgress((progress) => read(source, io, progress));
  const chosen = await chooseTechnology(layout, flags.tech, io);
  const technology = flags.adjustTechnology?.(chosen) ?? chosen;
  const { join, vdd, gnd } = flags;
  const ofCell =
    <Result>(work: (...input: Parameters<typeof extract>) => Result) =>
    (cell = flags.top): Promise<Result> =>
      withProgress((progress) =>
        work(cell === undefined ? layout : withTop(layout, cell), technology, { join, vdd, gnd, progress }),
      );
  const names = layout.cells.map((cell) => cell.name);
  return { layout, technology, names, extract: ofCell(extract), extractGeometry: ofCell(extractGeometry) };
}

export function extractSource(source: Source, format: LayoutFormat, flags: LayoutFlags, io: Io): Promise<Netlist> {
  return withQuickCompiles(source.bytes.length, async () => {
    const library = await readLayoutLibrary(source, format, flags, io);
    return io.onlooker?.extract?.(library) ?? library.extract();
  });
}
