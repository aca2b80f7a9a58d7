import { isAscii } from "node:buffer";
import { memoized } from "../lib/collections/memo.ts";
import type { FilePosition, Finding } from "../lib/diagnostics/finding.ts";

/** An input file's content, already decompressed. */
export interface Source {
  /** The path as the user gave it, or "<stdin>". */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** How a reader or writer reaches the world. */
export interface Host {
  /** Reads a file that `from` refers to, relative to the folder of `from`; undefined if there is no such file. */
  open(path: string, from: Source): Source | undefined;
  report(finding: Finding): void;
}

/** The most files that one input may include, counting repeats. */
export const MAX_INCLUDES = 10_000;

const SHORTEST_USUAL_RECORD = 16;
const END_OF_FILE_MARK = "\x1a";

/** UTF-16 shows in a byte-order mark or, since our formats begin with ASCII, in alternate zero bytes. */
function utf16Encoding([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

/** Text from UTF-8, UTF-16 or else Latin-1, without a byte-order mark, and with "\n" for every line end. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  const latin1 = (): string => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  let text: string;
  try {
    // ASCII is Latin-1, which takes one copy of a large file where the decoder takes two.
    text = !utf16 && isAscii(bytes) ? latin1() : new TextDecoder(utf16 ?? "utf-8", { fatal: !utf16 }).decode(bytes);
  } catch {
    text = latin1().replace(/^\xef\xbb\xbf/, "");
  }
  if (text.endsWith(END_OF_FILE_MARK)) text = text.slice(0, -1);
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** Every text reader starts here. */
export const textOf = memoized((source: Source): string => decodeText(source.bytes));

/** For formats of words between blanks: a no-break space, as pasted from a page, is a blank. Indices do not move. */
export function wordTextOf(source: Source): string {
  const text = textOf(source);
  return text.includes("\u00a0") ? text.replaceAll("\u00a0", " ") : text;
}

/** The line and column of an index into `textOf(source)`. It scans the text, so call it only to report. */
export function positionAt(source: Source, index: number): FilePosition {
  const text = textOf(source);
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < index; end = text.indexOf("\n", end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return { file: source.name, line, column: index - lineStart + 1 };
}

/** A file's name without its folder and extensions. */
export function stemOf({ name }: Source): string {
  return name.slice(name.lastIndexOf("/") + 1).replace(/\..*/s, "");
}

/** A guess at the most records in a file that has one a line, for reserving room. */
export function recordEstimate(source: Source): number {
  const text = textOf(source);
  const most = text.length / SHORTEST_USUAL_RECORD;
  let lines = 1;
  for (let end = text.indexOf("\n"); end >= 0 && lines < most; end = text.indexOf("\n", end + 1)) lines++;
  return lines;
}
