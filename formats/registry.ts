import { Refusal } from "../lib/diagnostics/finding.ts";
import { refuseIfForeign } from "./foreign.ts";
import type { Format, LayoutFormat, NetlistFormat, OutputFormat } from "./format.ts";
import { LAYOUT_FORMATS } from "./layout-formats.ts";
import { NETLIST_FORMATS, NTK, OUTPUT_FORMATS } from "./netlist-formats.ts";
import { decodeText, type Source } from "./source.ts";

export const FORMATS: readonly (LayoutFormat | NetlistFormat)[] = [...LAYOUT_FORMATS, ...NETLIST_FORMATS];

const HEAD_BYTES = 1 << 16;

export function formatNames(formats: readonly (Format | OutputFormat)[]): string[] {
  return formats.map((format) => format.name);
}

function byNameOrExtension<F extends Format | OutputFormat>(
  formats: readonly F[],
  name?: string,
  path = "",
): F | undefined {
  if (name !== undefined) return formats.find((format) => format.name === name);
  const extension = /\.([^./]+)(?:\.gz)?$/.exec(path.toLowerCase())?.[1] ?? "";
  return formats.find((format) => format.extensions.includes(extension));
}

export function formatOfPath(path: string): Format | undefined {
  return byNameOrExtension(FORMATS, undefined, path);
}

/** The format of an input: the one named, else by the file's extension, else by its content. */
export function inputFormat(source: Source, name?: string): LayoutFormat | NetlistFormat {
  const position = { file: source.name };
  if (source.bytes.length === 0) throw new Refusal("empty-input", "the input is empty", position);
  refuseIfForeign(source.name, source.bytes);
  const declared = byNameOrExtension(FORMATS, name, source.name);
  if (declared) return declared;
  const head = decodeText(source.bytes.subarray(0, HEAD_BYTES));
  // CIF begins with anything in parentheses, as may Verilog; and so may the title of a SPICE deck.
  const [first, ...others] = FORMATS.filter((format) => format.recognises(head, source.bytes));
  const detected = (/^\s*\(\*[^]*\bmodule\s|^\.subckt\s/im.test(head) && first?.name === "cif" && others[0]) || first;
  if (detected) return detected;
  const choices = formatNames(FORMATS).join("|");
  throw new Refusal("unknown-format", `cannot tell the format from the content; pass --from ${choices}`, position);
}

/** The format to write a netlist in: the one named, else by the file's extension, else NTK. */
export function outputFormat(name?: string, path?: string): OutputFormat {
  return byNameOrExtension(OUTPUT_FORMATS, name, path) ?? NTK;
}
