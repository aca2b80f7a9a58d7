import { Refusal } from "../../lib/diagnostics/finding.ts";
import { decodeText, type Source } from "../source.ts";

/** The record types that matter to a reader, by their names in the GDSII Stream Format Manual, release 6.0. */
// prettier-ignore
export const RECORD = {
  HEADER: 0x00, UNITS: 0x03, ENDLIB: 0x04, BGNSTR: 0x05, STRNAME: 0x06, ENDSTR: 0x07, BOUNDARY: 0x08, PATH: 0x09,
  SREF: 0x0a, AREF: 0x0b, TEXT: 0x0c, LAYER: 0x0d, DATATYPE: 0x0e, WIDTH: 0x0f, XY: 0x10, ENDEL: 0x11, SNAME: 0x12,
  COLROW: 0x13, NODE: 0x15, TEXTTYPE: 0x16, STRING: 0x19, STRANS: 0x1a, MAG: 0x1b, ANGLE: 0x1c, PATHTYPE: 0x21,
  PROPATTR: 0x2b, PROPVALUE: 0x2c, BOX: 0x2d, BOXTYPE: 0x2e, BGNEXTN: 0x30, ENDEXTN: 0x31,
} as const;

const HEADER_BYTES = 4;
/** A HEADER record has six bytes, and holds a 16-bit integer. */
const HEADER_START = [0, 6, RECORD.HEADER, 2];
const POINT_BYTES = 8;
const LAST_RECORD_TYPE = 0x45;
const FIRST_NON_ASCII = 0x80;

/** Steps through a GDSII stream. Each record is a length, a type and big-endian data. */
export class Records {
  /** Where the current record starts and ends. */
  offset = 0;
  private end = 0;
  private readonly view: DataView;

  constructor(private readonly source: Source) {
    this.view = new DataView(source.bytes.buffer, source.bytes.byteOffset, source.bytes.length);
  }

  /** Moves to the next record, and returns its type. */
  next(): number {
    const { view } = this;
    const offset = (this.offset = this.end);
    if (offset + HEADER_BYTES > view.byteLength) throw this.cutShort();
    const length = view.getUint16(offset);
    const type = view.getUint8(offset + 2);
    if (offset === 0 && type !== RECORD.HEADER) throw this.refusal("this is not GDSII: it does not begin with HEADER");
    if (length < HEADER_BYTES || type > LAST_RECORD_TYPE)
      throw this.refusal("this is not a GDSII record; the file is damaged, perhaps by being copied as text");
    if ((this.end += length) > view.byteLength) throw this.cutShort();
    return type;
  }

  /** Where the HEADER of another library stands after this record and any zeros, if one does. */
  nextLibrary(): number | undefined {
    const { bytes } = this.source;
    let at = this.end;
    while (bytes[at + 1] === 0) at += 2;
    return HEADER_START.every((byte, index) => bytes[at + index] === byte) ? at : undefined;
  }

  unsigned16(item = 0): number {
    return this.view.getUint16(this.dataAt(item, 2));
  }

  signed32(): number {
    return this.view.getInt32(this.dataAt(0, 4));
  }

  /** A sign, a power of 16 in excess 64, and a fraction of 56 bits. */
  real(item = 0): number {
    const at = this.dataAt(item, 8);
    const high = this.view.getUint32(at);
    const fraction = ((high & 0xffffff) * 2 ** 32 + this.view.getUint32(at + 4)) / 2 ** 56;
    const value = fraction * 16 ** (((high >>> 24) & 0x7f) - 64);
    // Writers differ in the last bits of numbers such as 1e-9.
    return Number((high >>> 31 ? -value : value).toPrecision(14));
  }

  /** Appends the x and y of each point. */
  appendPoints(points: number[]): void {
    const start = this.offset + HEADER_BYTES;
    if ((this.end - start) % POINT_BYTES !== 0) throw this.refusal("this XY record holds part of a point");
    for (let at = start; at < this.end; at += 4) points.push(this.view.getInt32(at));
  }

  /** Up to the first NUL, since those pad it. */
  text(): string {
    const { bytes } = this.source;
    const start = this.offset + HEADER_BYTES;
    let [end, allBits] = [start, 0];
    while (end < this.end && bytes[end] !== 0) allBits |= bytes[end++];
    const content = bytes.subarray(start, end);
    return allBits < FIRST_NON_ASCII ? Reflect.apply(String.fromCharCode, undefined, content) : decodeText(content);
  }

  refusal(message: string, offset = this.offset): Refusal {
    return new Refusal("gds-syntax", message, { file: this.source.name, offset });
  }

  private dataAt(item: number, bytes: number): number {
    const at = this.offset + HEADER_BYTES + item * bytes;
    if (at + bytes > this.end) throw this.refusal("this record is too short for its type");
    return at;
  }

  private cutShort(): Refusal {
    return this.refusal("the file ends before its ENDLIB record; it may be cut short");
  }
}
