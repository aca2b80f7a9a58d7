import { memoized } from "../lib/collections/memo.ts";
import { type FilePosition, type Finding, Refusal } from "../lib/diagnostics/finding.ts";
import { decoded, withEach } from "./encoding.ts";
import { refuseIfForeign } from "./foreign.ts";
import { MAX_TEXT_BYTES, mebibytes } from "./limits.ts";

/** An input file's content, already decompressed. */
export interface Source {
  /** The path as the user gave it, or "<stdin>". */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Hears of a doubt about the encoding, when the bytes are first read as text. */
  readonly report?: (finding: Finding) => void;
}

/** How a reader or writer reaches the world. */
export interface Host {
  /** Reads a file that `from` refers to, relative to the folder of `from`; undefined if there is no such file. */
  open(path: string, from: Source): Source | undefined;
  report(finding: Finding): void;
}

/** So much of a word is shown on each side of a doubtful character. */
const CONTEXT_LENGTH = 30;

/** A part of a file as text, with no warning of a guess: see encoding.ts. */
export function decodeText(bytes: Uint8Array): string {
  return decoded(bytes).text;
}

/** The line and column of an index into a text. It scans the text, so call it only to report. */
export function positionIn(text: string, index: number, file: string): Required<Omit<FilePosition, "offset">> {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < index; end = text.indexOf("\n", end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return { file, line, column: index - lineStart + 1 };
}

function guessWarning(text: string, index: number, file: string): Finding {
  const before = text.slice(Math.max(0, index - CONTEXT_LENGTH), index).split(/\s/).at(-1); // prettier-ignore
  const [after] = text.slice(index, index + CONTEXT_LENGTH).split(/[\t\n ]/);
  const message = `this is not UTF-8, and is read as Windows-1252: "${before}${after}"; if that is wrong, save the file as UTF-8`;
  return { rule: "encoding", severity: "warning", message, nodes: [], position: positionIn(text, index, file) };
}

export function refuseUnlessText({ name, bytes }: Source): void {
  if (bytes.length > MAX_TEXT_BYTES)
    throw new Refusal("too-large", `the text is larger than ${mebibytes(MAX_TEXT_BYTES)}`, { file: name });
  refuseIfForeign(name, bytes);
}

/** Every text reader starts here. */
export const textOf = memoized((source: Source): string => {
  const { name, bytes, report } = source;
  refuseUnlessText(source);
  const { text, guessAt } = decoded(bytes);
  if (guessAt !== undefined) report?.(guessWarning(text, guessAt, name));
  return text;
});

/** For formats of words between blanks: a no-break space, as pasted from a page, is a blank. Indices do not move. */
export const wordTextOf = memoized((source: Source): string => withEach(textOf(source), "\u00a0", " "));

/** The line and column of an index into `textOf(source)`. It scans the text, so call it only to report. */
export function positionAt(source: Source, index: number): FilePosition {
  return positionIn(textOf(source), index, source.name);
}

/** A file's name without its folder and extensions. */
export function stemOf({ name }: Source): string {
  return name.slice(name.lastIndexOf("/") + 1).replace(/\..*/s, "");
}
