// A 6502 netlist on a board with 64 KiB of memory, following the protocol of the corpus's trace.
import { readFileSync } from "node:fs";
import { corpus } from "./presence.ts";

const STEP_LIMIT = 100;
const RESET_HALF_CYCLES = 16;
const X = 2;

/** The corpus's looping program. */
export function loopingProgram() {
  const memory = new Uint8Array(2 ** 16);
  for (const [, address, bytes] of readFileSync(corpus("netlists/6502/prog1.mem"), "utf8").matchAll(/^(\w+):(.*)/gm))
    memory.set(Buffer.from(bytes.replaceAll(" ", ""), "hex"), parseInt(address, 16));
  return memory;
}

export class Board {
  clock = 1;
  /** The last address on the bus, or -1 if a bit of it was X. */
  address = -1;
  /** If it is set, each cycle takes the next of these bytes, whatever the address. */
  stream = undefined;
  streamed = 0;

  constructor(netlist, engine, image) {
    const pin = (name) => netlist.names.find(name);
    const bus = (name, length) => Array.from({ length }, (_, bit) => pin(name + bit));
    Object.assign(this, { engine, memory: image.slice() });
    Object.assign(this, { clk0: pin("clk0"), rw: pin("rw"), ab: bus("ab", 16), db: bus("db", 8) });
    for (const [name, value] of Object.entries({ res: 0, clk0: 1, rdy: 1, so: 0, irq: 1, nmi: 1 }))
      engine.force(pin(name), value);
    engine.settle(STEP_LIMIT);
    this.run(RESET_HALF_CYCLES);
    engine.force(pin("res"), 1);
    engine.settle(STEP_LIMIT);
  }

  run(halfCycles) {
    for (let count = 0; count < halfCycles; count++) this.halfCycle();
  }

  halfCycle() {
    const { engine, db, memory, stream } = this;
    engine.force(this.clk0, (this.clock ^= 1));
    if (this.clock === 0) for (const node of db) engine.release(node);
    engine.settle(STEP_LIMIT);
    if (this.clock === 0) return;
    const address = (this.address = this.read(this.ab));
    if (stream) memory[address] = stream[this.streamed++ % stream.length];
    if (engine.value(this.rw) === 0) memory[address] = this.read(db);
    else {
      for (let bit = 0; bit < db.length; bit++) engine.force(db[bit], address < 0 ? X : (memory[address] >> bit) & 1);
      engine.settle(STEP_LIMIT);
    }
  }

  read(bus) {
    let word = 0;
    for (let bit = 0; bit < bus.length; bit++) {
      const value = this.engine.value(bus[bit]);
      if (value === X) return -1;
      word |= value << bit;
    }
    return word;
  }
}
