import { type FilePosition, Refusal } from "../../lib/diagnostics/finding.ts";
import { counted } from "../../lib/diagnostics/wording.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { HIGH, LOW, X } from "../../lib/sim/values.ts";
import type { VectorPorts, VectorRows } from "../../lib/sim/vectors.ts";
import { decodeText, type Source } from "../source.ts";
import { readBinaryWords, viewOf } from "./digits.ts";
import { isHeaderLine, RULE, VectorHeader } from "./header.ts";
import { NEWLINE, RETURN, wholeLines } from "./lines.ts";

/** Rows as they were read. */
export interface FileRows extends VectorRows {
  /** The line of each row. */
  readonly lines: Float64Array;
  /** False if no row gives outputs. */
  readonly expectsAny: boolean;
  /** 1 for each row that does, even if they are all X. */
  readonly givesOutputs: Uint8Array;
}

// What a byte is, if it is not a value.
const BLANK = 3;
const LINE_END = 4;
const COMMENT = 5;
const ILLEGAL = 6;

const MEANING = new Uint8Array(256).fill(ILLEGAL);
for (const [letters, meaning] of [
  ["0", LOW],
  ["1", HIGH],
  ["Xx-", X],
  [" \t\f\v_\x1a", BLANK],
  ["\r\n", LINE_END],
  ["#", COMMENT],
] as const) {
  for (const letter of letters) MEANING[letter.charCodeAt(0)] = meaning;
}

const VALUES_PER_BLOCK = 2 ** 18;
/** Blocks hold a multiple of this many rows, which fills the batch engine's lanes. */
const ROW_MULTIPLE = 128;

/** Reads a vector file as it arrives: the header at once, and the rows on demand. */
export class VectorReader {
  readonly ports: VectorPorts;
  private readonly pieces: Iterator<Buffer, undefined>;
  /** Whole lines, of which the one at `at` is next, and has the number `line`. */
  private text: Buffer = Buffer.alloc(0);
  private view = viewOf(this.text);
  private at = 0;
  private line = 1;

  constructor(
    private readonly file: string,
    chunks: Iterable<Uint8Array>,
    netlist: Netlist,
  ) {
    this.pieces = wholeLines(chunks, file);
    const header = new VectorHeader(netlist);
    this.skipToRow((comment) => header.add(comment, this.position()));
    this.ports = header.ports(this.position());
  }

  /** The next rows, at most `capacity` of them. There are none at the end of the file. */
  read(capacity: number): FileRows {
    const [inputWidth, outputWidth] = [this.ports.inputs.length, this.ports.outputs.length];
    const inputs = new Uint8Array(capacity * inputWidth);
    const expected = new Uint8Array(capacity * outputWidth).fill(X);
    const lines = new Float64Array(capacity);
    const givesOutputs = new Uint8Array(capacity);
    const [inputView, expectedView] = [inputs, expected].map(viewOf);
    let count = 0;
    let expectsAny = false;
    for (; count < capacity && this.skipToRow(this.refuseLateHeader); count++) {
      lines[count] = this.line;
      this.readValues(inputView, count * inputWidth, inputWidth, "input");
      if (this.skipBlanks() <= X) {
        expectsAny = true;
        givesOutputs[count] = 1;
        this.readValues(expectedView, count * outputWidth, outputWidth, "output");
      }
      const next = this.skipBlanks();
      if (next === ILLEGAL) throw this.illegalByte();
      if (next <= X) throw this.refusal(`the row goes on after its ${counted(outputWidth, "output")}`);
      this.skipLine();
    }
    return {
      count,
      inputs: inputs.subarray(0, count * inputWidth),
      expected: expected.subarray(0, count * outputWidth),
      lines: lines.subarray(0, count),
      expectsAny,
      givesOutputs: givesOutputs.subarray(0, count),
    };
  }

  /** The remaining rows, in blocks of bounded size. */
  *blocks(): Generator<FileRows> {
    const width = this.ports.inputs.length + this.ports.outputs.length;
    const capacity = ROW_MULTIPLE * Math.ceil(VALUES_PER_BLOCK / ROW_MULTIPLE / width);
    for (let rows; (rows = this.read(capacity)).count > 0;) yield rows;
  }

  private readonly refuseLateHeader = (comment: string): void => {
    if (isHeaderLine(comment)) throw this.refusal("header lines must precede the first row");
  };

  /** Blanks may group the values, and one must follow the last. */
  private readValues(values: DataView, first: number, width: number, kind: string): void {
    const { text } = this;
    const end = first + width;
    const taken = readBinaryWords(this.view, this.at, values, first, Math.min(width, text.length - this.at));
    let at = this.at + taken;
    let next = first + taken;
    for (; next < end; at++) {
      const meaning = MEANING[text[at]];
      if (meaning <= X) values.setUint8(next++, meaning);
      else if (meaning !== BLANK) break;
    }
    this.at = at;
    if (MEANING[text[at]] === ILLEGAL) throw this.illegalByte();
    if (next < end) throw this.refusal(`the header names ${counted(width, kind)}, but the row gives ${next - first}`);
    if (width > 0 && MEANING[text[at]] <= X)
      throw this.refusal(`the header names ${counted(width, kind)}, so a blank or the line's end must come here`);
  }

  /** Passes blank lines and comments. False at the end of the file. */
  private skipToRow(onComment: (comment: string) => void): boolean {
    for (;;) {
      if (this.at === this.text.length) {
        const piece = this.pieces.next().value;
        if (!piece) return false;
        [this.text, this.view, this.at] = [piece, viewOf(piece), 0];
      }
      const start = this.at;
      const meaning = this.skipBlanks();
      if (meaning === ILLEGAL) throw this.illegalByte();
      if (meaning <= X) return true;
      if (meaning === COMMENT) onComment(decodeText(this.text.subarray(start, this.lineEnd())));
      this.skipLine();
    }
  }

  /** Gives the meaning of the byte that it stops at. */
  private skipBlanks(): number {
    while (MEANING[this.text[this.at]] === BLANK) this.at++;
    return MEANING[this.text[this.at]];
  }

  private lineEnd(): number {
    let end = this.at;
    while (MEANING[this.text[end]] !== LINE_END) end++;
    return end;
  }

  private skipLine(): void {
    const end = this.lineEnd();
    this.at = end + (this.text[end] === RETURN && this.text[end + 1] === NEWLINE ? 2 : 1);
    this.line++;
  }

  private position(): FilePosition {
    return { file: this.file, line: this.line };
  }

  private illegalByte(): Refusal {
    const [letter] = decodeText(this.text.subarray(this.at, this.lineEnd()));
    return this.refusal(`${JSON.stringify(letter ?? "\ufeff")} is not a value; rows hold 0, 1 and X`);
  }

  private refusal(message: string): Refusal {
    let start = this.at;
    while (start > 0 && MEANING[this.text[start - 1]] !== LINE_END) start--;
    return new Refusal(RULE, message, { ...this.position(), column: this.at - start + 1 });
  }
}

/** A whole table at once, for work that goes over it many times. */
export function readVectors(
  { name, bytes }: Source,
  netlist: Netlist,
): { ports: VectorPorts; rows: VectorRows; givesOutputs: Uint8Array } {
  const reader = new VectorReader(name, [bytes], netlist);
  const blocks = [...reader.blocks()];
  const rows = {
    count: blocks.reduce((sum, block) => sum + block.count, 0),
    inputs: new Uint8Array(Buffer.concat(blocks.map((block) => block.inputs))),
    expected: new Uint8Array(Buffer.concat(blocks.map((block) => block.expected))),
  };
  return { ports: reader.ports, rows, givesOutputs: Buffer.concat(blocks.map((block) => block.givesOutputs)) };
}
