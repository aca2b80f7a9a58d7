// Just enough of WebAssembly's binary format for straight-line SIMD code.
import { resized } from "../../collections/grow.ts";

export const VECTOR_BYTES = 16;
const PAGE_BYTES = 2 ** 16;

const MAGIC_AND_VERSION = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, function: 3, memory: 5, export: 7, code: 10 };
const EXPORT = { function: 0, memory: 2 };
const OPCODE = { end: 0x0b, call: 0x10, localGet: 0x20, localSet: 0x21, i32Const: 0x41, simd: 0xfd };
const SIMD = { load: 0x00, store: 0x0b, and: 0x4e, or: 0x50 };
const V128 = 0x7b;
const NO_PARAMETERS_OR_RESULTS = [0x60, 0, 0];
const LOG_ALIGNMENT = 4;

class Bytes {
  private buffer = new Uint8Array(256);
  private length = 0;

  get contents(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  byte(byte: number): this {
    if (this.length === this.buffer.length) this.buffer = resized(this.buffer, 2 * this.length);
    this.buffer[this.length++] = byte;
    return this;
  }

  bytes(bytes: ArrayLike<number>): this {
    for (let at = 0; at < bytes.length; at++) this.byte(bytes[at]);
    return this;
  }

  /** Unsigned LEB128. */
  number(value: number): this {
    for (; value >= 0x80; value >>>= 7) this.byte((value & 0x7f) | 0x80);
    return this.byte(value);
  }

  sized(bytes: Uint8Array): this {
    return this.number(bytes.length).bytes(bytes);
  }
}

/** A function without parameters, whose locals are vectors and whose addresses are constants. */
export class FunctionWriter {
  private readonly code = new Bytes();

  constructor(localCount: number) {
    this.code.number(1).number(localCount).byte(V128);
  }

  get(local: number): void {
    this.code.byte(OPCODE.localGet).number(local);
  }

  set(local: number): void {
    this.code.byte(OPCODE.localSet).number(local);
  }

  apply(operation: "and" | "or"): void {
    this.code.byte(OPCODE.simd).byte(SIMD[operation]);
  }

  load(address: number): void {
    this.code.byte(OPCODE.i32Const).byte(0).byte(OPCODE.simd).byte(SIMD.load).byte(LOG_ALIGNMENT).number(address);
  }

  /** `push` must leave the value on the stack. */
  store(address: number, push: () => void): void {
    this.code.byte(OPCODE.i32Const).byte(0);
    push();
    this.code.byte(OPCODE.simd).byte(SIMD.store).byte(LOG_ALIGNMENT).number(address);
  }

  call(index: number): void {
    this.code.byte(OPCODE.call).number(index);
  }

  finish(): Uint8Array {
    return this.code.byte(OPCODE.end).contents;
  }
}

/** A module that exports its `memory`, and a function `run` that calls the given ones in order. */
export function moduleCalling(functions: readonly Uint8Array[], memoryBytes: number): Uint8Array<ArrayBuffer> {
  const run = new FunctionWriter(0);
  functions.forEach((_, index) => run.call(index));
  const bodies = [...functions, run.finish()];
  const module = new Bytes().bytes(MAGIC_AND_VERSION);
  const section = <Item>(id: number, items: readonly Item[], write: (bytes: Bytes, item: Item) => void): void => {
    const bytes = new Bytes().number(items.length);
    for (const item of items) write(bytes, item);
    module.byte(id).sized(bytes.contents);
  };
  const exports = [
    { name: "memory", kind: EXPORT.memory, index: 0 },
    { name: "run", kind: EXPORT.function, index: functions.length },
  ];
  section(SECTION.type, [NO_PARAMETERS_OR_RESULTS], (bytes, type) => bytes.bytes(type));
  section(SECTION.function, bodies, (bytes) => bytes.number(0));
  section(SECTION.memory, [Math.ceil(memoryBytes / PAGE_BYTES)], (bytes, pages) => bytes.byte(0).number(pages));
  section(SECTION.export, exports, (bytes, { name, kind, index }) =>
    bytes.sized(Buffer.from(name)).byte(kind).number(index),
  );
  section(SECTION.code, bodies, (bytes, body) => bytes.sized(body));
  return module.contents;
}
