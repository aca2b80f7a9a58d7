import { HIGH_RAIL, LOW_RAIL, railOf } from "../../analysis/program.ts";
import { Refusal } from "../../diagnostics/finding.ts";
import { NONE } from "../../netlist/netlist.ts";
import { ifWebAssemblyWorks } from "../../sim/webassembly.ts";
import { LANE_SETS, type Machine } from "../machine.ts";
import { PlainMachine } from "../plain-machine.ts";
import type { Wiring } from "../wiring.ts";
import { KERNEL } from "./compiled-kernel.js";
import * as L from "./layout.ts";

/** The exports of kernel/index.ts. They take addresses in bytes. */
interface Kernel {
  start(registers: number, readers: number, queue: number, changes: number): void;
  enqueue(unit: number): void;
  enqueueReaders(signal: number): void;
  run(limit: number, widening: boolean): number;
}

const WORD = 4;
const WORDS = L.REGISTER_BYTES / WORD;
const PAGE_BYTES = 2 ** 16;
/** The kernel compares addresses as signed numbers. */
const MAX_BYTES = 2 ** 31 - PAGE_BYTES;

let kernelModule: WebAssembly.Module | undefined;

/** 128 circuits in WebAssembly SIMD. Positions here count words. */
class LaneMachine implements Machine {
  readonly sets = LANE_SETS;
  readonly words = WORDS;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private readonly kernel: Kernel;
  rails: Int32Array = new Int32Array(0);
  private unitAddresses = new Int32Array(0);
  private ownerOf: Int32Array = new Int32Array(0);

  constructor() {
    kernelModule ??= new WebAssembly.Module(Buffer.from(KERNEL, "base64"));
    this.kernel = new WebAssembly.Instance(kernelModule, { env: { memory: this.memory } }).exports as unknown as Kernel;
  }

  load({ units, signalCount, readers, ownerOf }: Wiring): void {
    let [mostOperations, results, codeWords] = [0, 0, 0];
    for (const { code } of units) {
      mostOperations = Math.max(mostOperations, code[L.UNIT_OPERATIONS]);
      results += code[L.UNIT_RESULTS];
      codeWords += code.length;
    }
    // The kernel writes one item past the end of the changes and of the queue.
    const registers = mostOperations * WORDS;
    const changes = registers + railOf(signalCount, 0) * WORDS;
    const queue = changes + ((results + 1) * L.CHANGE_BYTES) / WORD;
    const readerStarts = queue + units.length + 1;
    const readerItems = readerStarts + readers.start.length;
    let at = readerItems + readers.items.length;
    const cells = this.reserve((at + codeWords) * WORD);

    const addresses = (this.unitAddresses = new Int32Array(units.length));
    units.forEach(({ code }, unit) => {
      cells.set(code, at);
      addresses[unit] = at * WORD;
      at += code.length;
    });
    const { start, items } = readers;
    for (let signal = 0; signal < start.length; signal++)
      cells[readerStarts + signal] = (readerItems + start[signal]) * WORD;
    for (let index = 0; index < items.length; index++) cells[readerItems + index] = addresses[items[index]];
    this.rails = cells.subarray(registers, changes).fill(LANE_SETS.all);
    this.ownerOf = ownerOf;
    this.kernel.start(registers * WORD, readerStarts * WORD, queue * WORD, changes * WORD);
    this.enqueueAll();
  }

  rail(signal: number, rail: number, word: number): number {
    return this.rails[railOf(signal, rail) * WORDS + word];
  }

  set(signal: number, word: number, high: number, low: number): void {
    const { rails } = this;
    const highAt = railOf(signal, HIGH_RAIL) * WORDS + word;
    const lowAt = railOf(signal, LOW_RAIL) * WORDS + word;
    if (rails[highAt] === high && rails[lowAt] === low) return;
    rails[highAt] = high;
    rails[lowAt] = low;
    this.kernel.enqueueReaders(signal);
    if (this.ownerOf[signal] !== NONE) this.kernel.enqueue(this.unitAddresses[this.ownerOf[signal]]);
  }

  enqueueAll(): void {
    for (const address of this.unitAddresses) this.kernel.enqueue(address);
  }

  run(limit: number, widening: boolean): number {
    return this.kernel.run(limit, widening);
  }

  private reserve(bytes: number): Int32Array {
    if (bytes > MAX_BYTES) throw new Refusal("too-large", "fault simulation of this netlist needs more than 2 GB");
    const missing = bytes - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return new Int32Array(this.memory.buffer);
  }
}

/** The widest machine of bit lanes that can run here. */
export function createLaneMachine(): Machine {
  return ifWebAssemblyWorks(() => new LaneMachine()) ?? new PlainMachine(LANE_SETS);
}
