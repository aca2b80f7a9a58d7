import type { LayoutFormat } from "../../formats/format.ts";
import type { Source } from "../../formats/source.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import type { FlagValues } from "./command.ts";
import type { Io } from "./io.ts";

export const LAYOUT_FLAGS = {
  tech: { type: "string", choices: ["nmos", "scmos"], describe: "A layout's technology; by default, from its layers" },
} as const;

export type LayoutFlags = Partial<FlagValues<typeof LAYOUT_FLAGS>>;

/** Reads a layout and extracts it. The extractor is loaded only now, since most runs start from a netlist. */
export async function extractSource(
  source: Source,
  format: LayoutFormat,
  flags: LayoutFlags,
  io: Io,
): Promise<Netlist> {
  const [read, { extract }, { detectTechnology }, { SHIPPED_TECHNOLOGIES }] = await Promise.all([
    format.reader(),
    import("../../lib/extract/extract.ts"),
    import("../../lib/extract/detect.ts"),
    import("../../formats/technology/shipped.ts"),
  ]);
  const layout = read(source, io);
  const named = SHIPPED_TECHNOLOGIES.find(({ name }) => name === flags.tech);
  return extract(layout, named ?? detectTechnology(layout, SHIPPED_TECHNOLOGIES));
}
