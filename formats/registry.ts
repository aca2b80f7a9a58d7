import { Refusal } from "../lib/diagnostics/finding.ts";
import type { Format, LayoutFormat, NetlistFormat } from "./format.ts";
import { LAYOUT_FORMATS } from "./layout-formats.ts";
import { NETLIST_FORMATS, NTK } from "./netlist-formats.ts";
import { decodeText, type Source } from "./source.ts";

export const FORMATS: readonly (LayoutFormat | NetlistFormat)[] = [...LAYOUT_FORMATS, ...NETLIST_FORMATS];

const HEAD_BYTES = 1 << 16;

export function formatNames(formats: readonly Format[]): string[] {
  return formats.map((format) => format.name);
}

function byNameOrExtension<F extends Format>(formats: readonly F[], name?: string, path = ""): F | undefined {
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
  const declared = byNameOrExtension(FORMATS, name, source.name);
  if (declared) return declared;
  const head = decodeText(source.bytes.subarray(0, HEAD_BYTES));
  const detected = FORMATS.find((format) => format.recognises(head, source.bytes));
  if (detected) return detected;
  const choices = formatNames(FORMATS).join("|");
  throw new Refusal("unknown-format", `cannot tell the format from the content; pass --from ${choices}`, position);
}

/** The format to write a netlist in: the one named, else by the file's extension, else NTK. */
export function outputFormat(name?: string, path?: string): NetlistFormat {
  return byNameOrExtension(NETLIST_FORMATS, name, path) ?? NTK;
}
