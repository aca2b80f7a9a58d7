// Memory images in hexadecimal: bare words, "ADDRESS:" lines, Verilog's $readmemh, and Intel HEX.
import { Refusal } from "../../lib/diagnostics/finding.ts";
import type { TernaryMemory } from "../../lib/sim/memory.ts";
import { linesOf } from "../script/lines.ts";
import { fitted, HEXADECIMAL, parseDigits } from "../script/mossim/radix.ts";

const COMMENT = /\/\*[^]*?(?:\*\/|$)|(?:\/\/|[#;]).*/g;
const ADDRESS = /^@([\da-f]+)$|^([\da-f]+):$/i;
const INTEL_RECORD = /^:(?:[\da-f]{2}){5,260}$/i;
const [DATA, END, SEGMENT_BASE, LINEAR_BASE] = [0, 1, 2, 4];

/** A word's values, or undefined if it is not hexadecimal or is too large. */
export function parseWord(text: string, bits: number): number[] | undefined {
  const digits = parseDigits(text.replaceAll("_", ""), HEXADECIMAL);
  return digits && fitted(digits, bits, HEXADECIMAL);
}

/** Puts the words of an image into a memory, and leaves the others. */
export function loadImage(text: string, file: string, memory: TernaryMemory): void {
  let [line, column, address, base] = [0, 0, 0, 0];
  let awaitsEnd = false;
  const refusal = (message: string): Refusal => new Refusal("memory-image", message, { file, line, column });

  function store(digits: string): void {
    const word = parseWord(digits, memory.wordBits);
    if (!word) throw refusal(`"${digits}" is not a hexadecimal word of ${memory.wordBits} bits`);
    if (address >= memory.ones.length) throw refusal(`address ${address.toString(16)} is past the end of the memory`);
    memory.store(address, ++address, word);
  }

  function intelRecord(record: string): void {
    const bytes = INTEL_RECORD.test(record) ? Buffer.from(record.slice(1), "hex") : undefined;
    if (!bytes || bytes[0] !== bytes.length - 5) throw refusal("this Intel HEX record is cut short or damaged");
    if (bytes.reduce((sum, byte) => sum + byte) % 256 !== 0)
      throw refusal("this Intel HEX record has a wrong checksum");
    const [type, data] = [bytes[3], bytes.subarray(4, -1)];
    awaitsEnd = type !== END;
    address = base + bytes.readUInt16BE(1);
    if (type === DATA) for (const byte of data) store(byte.toString(16));
    else if (type === SEGMENT_BASE || type === LINEAR_BASE) {
      if (data.length !== 2) throw refusal("this Intel HEX record needs an address of two bytes");
      base = data.readUInt16BE() * (type === SEGMENT_BASE ? 16 : 65536);
    }
  }

  for (const content of linesOf(text.replace(COMMENT, (comment) => comment.replace(/./g, " ")).trimEnd())) {
    line++;
    for (const { 0: word, index } of content.matchAll(/:?[^\s:]+:?|:/g)) {
      column = index + 1;
      const [, marked, labelled] = ADDRESS.exec(word) ?? [];
      if (marked ?? labelled) address = parseInt(marked ?? labelled, 16);
      else if (word.startsWith(":")) intelRecord(word);
      else store(word);
    }
  }
  if (awaitsEnd) throw refusal("this Intel HEX file has no end record, so it may be cut short");
}
