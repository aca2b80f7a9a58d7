// The nMOS and CMOS gate libraries. A gate takes its inputs, then its output.
import { misuse, shown } from "./design.ts";
import { net } from "./nets.ts";
import { Gnd, type Node, Vdd } from "./node.ts";
import { type Channel, dtrans, ntrans, ptrans, smallVec, STRONG, WEAK } from "./primitives.ts";

export interface GateOptions {
  /** Of the switching transistors; STRONG by default. An nMOS load is always WEAK. */
  readonly strength?: number;
  /** The channel of each n-type transistor. */
  readonly n?: Channel;
  /** The channel of each p-type transistor. */
  readonly p?: Channel;
  /** The channel of an nMOS load. */
  readonly load?: Channel;
}

type Switch = (gate: Node, from: Node, to: Node) => void;

function nSwitch({ strength = STRONG, n }: GateOptions = {}): Switch {
  return (gate, from, to) => ntrans(strength, gate, from, to, n);
}

function pSwitch({ strength = STRONG, p }: GateOptions = {}): Switch {
  return (gate, from, to) => ptrans(strength, gate, from, to, p);
}

function checkedInputs(inputs: readonly Node[]): readonly Node[] {
  if (!Array.isArray(inputs)) throw misuse(`a gate's inputs must be an array of nodes, not ${shown(inputs)}`);
  if (inputs.length === 0) throw misuse("a gate needs at least one input");
  return inputs;
}

function parallel(add: Switch, inputs: readonly Node[], out: Node, rail: Node): void {
  for (const gate of checkedInputs(inputs)) add(gate, out, rail);
}

/** The first input is next to the output, and the nodes between are middle[1], middle[2] and so on. */
function series(add: Switch, inputs: readonly Node[], out: Node, rail: Node): void {
  const chain = [out, ...smallVec("middle", checkedInputs(inputs).length - 1, 1), rail];
  inputs.forEach((gate, at) => add(gate, chain[at], chain[at + 1]));
}

function load(out: Node, options?: GateOptions): void {
  dtrans(WEAK, out, out, Vdd, options?.load);
}

/** Ratioed gates with depletion loads. */
export const nmos = {
  inv: net("inv", (input: Node, out: Node, options?: GateOptions) => {
    load(out, options);
    nSwitch(options)(input, out, Gnd);
  }),
  nand: net("nand", (inputs: readonly Node[], out: Node, options?: GateOptions) => {
    load(out, options);
    series(nSwitch(options), inputs, out, Gnd);
  }),
  nor: net("nor", (inputs: readonly Node[], out: Node, options?: GateOptions) => {
    load(out, options);
    parallel(nSwitch(options), inputs, out, Gnd);
  }),
} as const;

/** Static complementary gates. */
export const cmos = {
  inv: net("inv", (input: Node, out: Node, options?: GateOptions) => {
    pSwitch(options)(input, out, Vdd);
    nSwitch(options)(input, out, Gnd);
  }),
  nand: net("nand", (inputs: readonly Node[], out: Node, options?: GateOptions) => {
    parallel(pSwitch(options), inputs, out, Vdd);
    series(nSwitch(options), inputs, out, Gnd);
  }),
  nor: net("nor", (inputs: readonly Node[], out: Node, options?: GateOptions) => {
    series(pSwitch(options), inputs, out, Vdd);
    parallel(nSwitch(options), inputs, out, Gnd);
  }),
  /** A transmission gate, which joins `a` and `b` while `enable` is 1 and `enableBar` is 0. */
  pass: net("pass", (enable: Node, enableBar: Node, a: Node, b: Node, options?: GateOptions) => {
    pSwitch(options)(enableBar, a, b);
    nSwitch(options)(enable, a, b);
  }),
} as const;
