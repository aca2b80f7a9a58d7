// `assign` and `check` on a million transistors without geometry: static logic, dynamic logic and a memory.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { measure, MOSKIT, row } from "./measure.ts";

const TRANSISTORS = 1_000_000;
const TARGET_SECONDS = 3;
const INPUTS = 64;
const MEMORY_ROWS = 256;

class Ntk {
  nodes = ["i Vdd ;", "i Gnd ;"];
  transistors = [];

  node(kind = "s 1", attributes = "") {
    const name = `n${this.nodes.length}#`;
    this.nodes.push(`${kind} ${name} ;${attributes}`);
    return name;
  }

  add(...devices) {
    for (const device of devices) this.transistors.push(`${device[0]} 1${device.slice(1)} ;`);
  }

  inverter(a, y = this.node()) {
    this.add(`p ${a} Vdd ${y}`, `n ${a} ${y} Gnd`);
    return y;
  }

  nand(a, b) {
    const [y, m] = [this.node(), this.node()];
    this.add(`p ${a} Vdd ${y}`, `p ${b} Vdd ${y}`, `n ${a} ${y} ${m}`, `n ${b} ${m} Gnd`);
    return y;
  }

  /** Two-high stacks that drive `y`: `up` and `down` each name their two gates. */
  stacks(y, up, down) {
    const [u, d] = [this.node(), this.node()];
    this.add(`p ${up[0]} Vdd ${u}`, `p ${up[1]} ${u} ${y}`, `n ${down[0]} Gnd ${d}`, `n ${down[1]} ${d} ${y}`);
  }

  xor(a, b) {
    const [notA, notB, y] = [this.inverter(a), this.inverter(b), this.node()];
    this.stacks(y, [a, notB], [a, b]);
    this.stacks(y, [notA, b], [notA, notB]);
    return y;
  }

  latch(d, open, closed) {
    const held = this.node();
    const q = this.inverter(held);
    this.stacks(held, [d, closed], [d, open]);
    this.stacks(held, [q, open], [q, closed]);
    return q;
  }

  text = () => `${this.nodes.join("\n")}\n${this.transistors.join("\n")}\n.\n`;
}

function logic() {
  const ntk = new Ntk();
  const clock = ntk.node("i");
  let signals = Array.from({ length: INPUTS }, () => ntk.node("i"));
  while (ntk.transistors.length < TRANSISTORS) {
    signals = signals.map((signal, bit, all) => {
      const next = ntk.xor(signal, ntk.nand(all.at(bit - 1), all.at(bit - 7)));
      const notClock = ntk.inverter(clock);
      return ntk.latch(ntk.latch(next, notClock, clock), clock, notClock);
    });
  }
  for (const signal of signals) ntk.inverter(signal, ntk.node("s 1", " /port 1 ;"));
  return ntk;
}

/** Dynamic gates and tristate multiplexers: none is complementary, so each is judged by the logic before it. */
function domino() {
  const ntk = new Ntk();
  const clock = ntk.node("i");
  let signals = Array.from({ length: INPUTS }, () => ntk.node("i"));
  while (ntk.transistors.length < TRANSISTORS) {
    signals = signals.map((signal, bit, all) => {
      const [dynamic, m, foot, chosen] = [ntk.node(), ntk.node(), ntk.node(), ntk.node()];
      ntk.add(
        `p ${clock} Vdd ${dynamic}`,
        `n ${signal} ${dynamic} ${m}`,
        `n ${all.at(bit - 1)} ${m} ${foot}`,
        `n ${clock} ${foot} Gnd`,
      );
      const select = ntk.inverter(dynamic);
      for (const [choice, data] of [
        [select, all.at(bit - 2)],
        [ntk.inverter(select), all.at(bit - 7)],
      ]) {
        const off = ntk.nand(choice, all.at(bit - 3));
        ntk.stacks(chosen, [data, off], [data, ntk.inverter(off)]);
      }
      return ntk.inverter(chosen);
    });
  }
  for (const signal of signals) ntk.inverter(signal, ntk.node("s 1", " /port 1 ;"));
  return ntk;
}

function memory() {
  const ntk = new Ntk();
  const precharge = ntk.node("i");
  const words = Array.from({ length: MEMORY_ROWS }, () => ntk.inverter(ntk.node("i")));
  while (ntk.transistors.length < TRANSISTORS) {
    const lines = [ntk.node(), ntk.node()];
    for (const line of lines) {
      ntk.add(`p ${precharge} Vdd ${line}`);
      ntk.inverter(line, ntk.node("s 1", " /port 1 ;"));
    }
    for (const word of words) {
      const q = ntk.node();
      const notQ = ntk.inverter(q);
      ntk.inverter(notQ, q);
      ntk.add(`n ${word} ${lines[0]} ${q}`, `n ${word} ${lines[1]} ${notQ}`);
    }
  }
  return ntk;
}

export default function (scratch) {
  for (const design of [logic, domino, memory]) {
    const file = join(scratch, `${design.name}.ntk`);
    writeFileSync(file, design().text());
    const commands = { assign: ["-o", join(scratch, "assigned.ntk")], check: ["--strict"] };
    for (const [command, flags] of Object.entries(commands)) {
      const { seconds, megabytes } = measure([...MOSKIT, command, file, ...flags], { repeats: 2 });
      row(`${command}, a million transistors of ${design.name}`, {
        ours: `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`,
        target: `${TARGET_SECONDS} s`,
        met: seconds < TARGET_SECONDS,
      });
    }
  }
}
