// The shipped blocks `ram` and `rom`: asynchronous memories, set up by their argument.
import { type BlockModule, type BlockSetup, FLOATING, type FunctionalBlock } from "../../lib/sim/extensions.ts";
import { TernaryMemory } from "../../lib/sim/memory.ts";
import { HIGH, LOW, X } from "../../lib/sim/values.ts";
import { digitsText, HEXADECIMAL } from "../script/mossim/radix.ts";
import { loadImage, parseWord } from "./image.ts";

const MOST_ADDRESS_BITS = 24;
const MOST_WORD_BITS = 32;
const WORDS_PER_LINE = 16;
const OPTIONS = ["enable", "image", "fill"] as const;

/** "name=value" pairs. A value runs to the next pair, so a path may hold blanks. */
function parseOptions(argument: string): Partial<Record<(typeof OPTIONS)[number], string>> {
  const pairs = argument.split(/\s+(?=\w+=)/).filter((pair) => pair !== "");
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, name, value] = /^(\w+)=(.+)$/.exec(pair) ?? [];
      if (!OPTIONS.some((known) => known === name)) throw new Error(`expected ${OPTIONS.join("=, ")}=, not "${pair}"`);
      return [name, value];
    }),
  );
}

/** Its inputs are the address, then for a RAM the data and read/write, then the enables. */
class MemoryBlock implements FunctionalBlock {
  private readonly memory: TernaryMemory;
  /** The level at which each enable is active. */
  private readonly enables: readonly number[];
  private readonly fill: readonly number[];
  private readonly image?: string;

  constructor(
    private readonly setup: BlockSetup,
    private readonly writable: boolean,
  ) {
    const { enable = "", image, fill } = parseOptions(setup.argument);
    const wordBits = setup.outputCount;
    const addressBits = setup.inputCount - enable.length - (writable ? wordBits + 1 : 0);
    if (!/^[01]*$/.test(enable)) throw new Error(`enable= gives a 0 or a 1 for each enable input, not "${enable}"`);
    if (wordBits < 1 || wordBits > MOST_WORD_BITS)
      throw new Error(`a memory has 1 to ${MOST_WORD_BITS} outputs, not ${wordBits}`);
    if (addressBits < 0 || addressBits > MOST_ADDRESS_BITS) {
      const inputs = `the address (at most ${MOST_ADDRESS_BITS} bits), ${writable ? `${wordBits} data bits, read/write, ` : ""}`;
      throw new Error(`its ${setup.inputCount} inputs must be ${inputs}and one for each digit of enable=`);
    }
    const filler = fill === undefined ? Array<number>(wordBits).fill(X) : parseWord(fill, wordBits);
    if (!filler) throw new Error(`fill= must be a hexadecimal word of ${wordBits} bits, not "${fill}"`);
    this.memory = new TernaryMemory(addressBits, wordBits);
    [this.enables, this.fill, this.image] = [Array.from(enable, Number), filler, image];
  }

  initialize(): void {
    const { memory, image } = this;
    memory.store(0, memory.ones.length, this.fill);
    if (image !== undefined) loadImage(this.setup.readFile(image), image, memory);
  }

  evaluate(inputs: Uint8Array, outputs: Uint8Array): void {
    const { memory, enables } = this;
    const { addressBits, wordBits } = memory;
    const firstEnable = inputs.length - enables.length;
    outputs.fill(FLOATING);
    if (enables.some((active, index) => inputs[firstEnable + index] === HIGH - active)) return;
    const reading = this.writable ? inputs[firstEnable - 1] : HIGH;
    const certain = reading !== X && !inputs.includes(X, firstEnable);
    const address = inputs.subarray(0, addressBits);
    if (reading !== HIGH) memory.write(address, inputs.subarray(addressBits, addressBits + wordBits), certain);
    if (reading === LOW) return;
    if (certain) memory.read(address, outputs);
    else outputs.fill(X);
  }

  /** Runs of equal words, each as "count:ones:unknown" in hexadecimal. */
  dumpState(): string {
    const { ones, unknown } = this.memory;
    const runs: string[] = [];
    for (let start = 0, end = 1; start < ones.length; end++) {
      if (ones[end] === ones[start] && unknown[end] === unknown[start]) continue;
      runs.push([end - start, ones[start], unknown[start]].map((number) => number.toString(16)).join(":"));
      start = end;
    }
    return runs.join(" ");
  }

  loadState(state: string): void {
    const { ones, unknown } = this.memory;
    let start = 0;
    for (const run of state.split(" ")) {
      const [count, runOnes, runUnknown] = run.split(":").map((digits) => parseInt(digits, 16));
      ones.fill(runOnes, start, start + count);
      unknown.fill(runUnknown, start, start + count);
      start += count;
    }
    if (start !== ones.length) throw new Error(`the saved state is not that of a memory of ${ones.length} words`);
  }

  /** The size, or for "FIRST [LAST]" the words at those hexadecimal addresses. */
  status(argument: string): string {
    const { memory } = this;
    if (argument === "") return `${this.setup.name}: ${memory.ones.length} words of ${memory.wordBits} bits`;
    const [first, last = first] = argument.split(/\s+/).map((digits) => Number(`0x${digits}`));
    if (!(first <= last && last < memory.ones.length))
      throw new Error(`expected one or two addresses in it, not "${argument}"`);
    const lines: string[] = [];
    for (let address = first; address <= last; address++) {
      const label = address
        .toString(16)
        .toUpperCase()
        .padStart(Math.ceil(memory.addressBits / 4), "0");
      if ((address - first) % WORDS_PER_LINE === 0) lines.push(`${label}:`);
      lines[lines.length - 1] += ` ${digitsText(memory.wordAt(address), HEXADECIMAL)}`;
    }
    return lines.join("\n");
  }
}

export const ram: BlockModule = (setup) => new MemoryBlock(setup, true);
export const rom: BlockModule = (setup) => new MemoryBlock(setup, false);
