// A GraphML file, parsed a piece at a time: as one tree, a million transistors would take many gigabytes.
import { isUtf8 } from "node:buffer";
import { type FilePosition, Refusal } from "../../lib/diagnostics/finding.ts";
import { bufferOf, withUnixLineEnds } from "../encoding.ts";
import { mebibytes } from "../limits.ts";
import { positionIn, type Source, textOf } from "../source.ts";
import { parseXmlText, type XmlElement } from "../xml.ts";

const PIECE_BYTES = 1 << 16;
/** A piece ends only between the children of <graph>, so this bounds one of those, and what is outside the graph. */
const MAX_ELEMENT_BYTES = 16 * 2 ** 20;
const [OPEN, CLOSE, SLASH, BANG, QUERY, QUOTE, APOSTROPHE, NEWLINE] = Buffer.from("<>/!?\"'\n");
const GRAPH_TAG = /^<(?:[\w.-]+:)?graph[\s>]/;
const [GRAPH_START, GRAPH_END] = ["<graph>", "</graph>"];
const LONGEST_OPENER = 64;
/** Markup that may hold "<" and ">", and what ends it. */
const OPAQUE = [["<!--", "-->"], ["<![CDATA[", "]]>"], ["<?", "?>"]]; // prettier-ignore

/** Just past the markup that begins at `start`; past the end if it is not closed. */
function endOfMarkup(bytes: Buffer, start: number): number {
  if (bytes[start + 1] === BANG || bytes[start + 1] === QUERY) {
    const head = bytes.toString("latin1", start, start + LONGEST_OPENER);
    const closer = OPAQUE.find(([opener]) => head.startsWith(opener))?.[1] ?? ">";
    const at = bytes.indexOf(closer, start + 2);
    return at < 0 ? bytes.length + 1 : at + closer.length;
  }
  let at = start + 1;
  for (let quote = 0; at < bytes.length && (quote !== 0 || bytes[at] !== CLOSE); at++) {
    if (quote === 0 ? bytes[at] === QUOTE || bytes[at] === APOSTROPHE : bytes[at] === quote) quote ^= bytes[at];
  }
  return at + 1;
}

/** Where the content of the first <graph> begins, where it may be cut, and where it ends. None if it is not closed. */
function cutsOf(bytes: Buffer): number[] {
  const cuts: number[] = [];
  for (let at = 0, depth = 0; at < bytes.length;) {
    if (bytes[at++] !== OPEN) continue;
    const [start, kind] = [at - 1, bytes[at]];
    at = endOfMarkup(bytes, start);
    if (kind === SLASH) depth--;
    else if (kind !== BANG && kind !== QUERY && bytes[at - 2] !== SLASH) depth++;
    if (cuts.length === 0) {
      const isGraph = depth === 2 && GRAPH_TAG.test(bytes.toString("latin1", start, start + LONGEST_OPENER));
      if (isGraph) cuts.push(at);
    } else if (depth < 2) return [...cuts, start];
    else if (depth === 2 && at - cuts[cuts.length - 1] >= PIECE_BYTES) cuts.push(at);
  }
  return [];
}

/** An element's `start` is here the offset of its piece in bytes, plus its index within that piece. */
export class GraphmlPieces {
  private readonly bytes: Buffer;
  private readonly cuts: readonly number[];

  constructor(private readonly source: Source) {
    // A large file may be too long for one string, and in UTF-8 it needs none.
    const isLarge = source.bytes.length > MAX_ELEMENT_BYTES && !source.bytes.includes(0) && isUtf8(source.bytes);
    this.bytes = isLarge ? withUnixLineEnds(bufferOf(source.bytes)) : Buffer.from(textOf(source));
    this.cuts = cutsOf(this.bytes);
    if (this.cuts.length === 0 && this.bytes.length > MAX_ELEMENT_BYTES)
      throw new Refusal("xml-syntax", "there is no whole <graph>; the file may be cut short", { file: source.name });
  }

  /** The root, with nothing in its first graph. */
  outline(): XmlElement {
    const { cuts, bytes } = this;
    const [from, to] = [cuts[0] ?? bytes.length, cuts.at(-1) ?? bytes.length];
    const head = this.text(0, from);
    return this.parsed(head + this.text(to, bytes.length), (index) =>
      index < head.length ? index : to + index - head.length,
    );
  }

  /** The children of that graph. */
  *content(): Generator<XmlElement> {
    const { cuts } = this;
    for (let piece = 1; piece < cuts.length; piece++) {
      const from = cuts[piece - 1];
      const text = this.text(from, cuts[piece]);
      const startOf = (index: number): number => from + Math.min(Math.max(index - GRAPH_START.length, 0), text.length);
      yield* this.parsed(GRAPH_START + text + GRAPH_END, startOf).children;
    }
  }

  positionOf(start: number): FilePosition {
    const { bytes } = this;
    const from = this.cuts.findLast((cut) => cut <= start) ?? 0;
    let [lines, lineStart] = [0, 0];
    for (let at = 0; at < from; at++) if (bytes[at] === NEWLINE) [lines, lineStart] = [lines + 1, at + 1];
    const text = bytes.toString("utf8", from, from + 3 * (start - from));
    const { file, line, column } = positionIn(text, start - from, this.source.name);
    const before = line > 1 ? 0 : bytes.subarray(lineStart, from).filter((byte) => (byte & 0xc0) !== 0x80).length;
    return { file, line: lines + line, column: before + column };
  }

  private text(from: number, to: number): string {
    if (to - from <= MAX_ELEMENT_BYTES) return this.bytes.toString("utf8", from, to);
    throw new Refusal("too-large", `an element is larger than ${mebibytes(MAX_ELEMENT_BYTES)}`, this.positionOf(from));
  }

  private parsed(text: string, startOf: (index: number) => number): XmlElement {
    return parseXmlText(text, (index) => this.positionOf(startOf(index)), startOf);
  }
}
