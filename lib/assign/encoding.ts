// Everything that a subnetwork's assignment depends on, as a string of integers. Equal codes are analysed once.
import { resized } from "../collections/grow.ts";
import { fanoutOf } from "../netlist/adjacency.ts";
import { D_TYPE, isInput, isPort, type Netlist, NONE } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { heldNodes, literalOf, settledLiterals, subjectOf } from "../netlist/signals.ts";
import { conductancesOf } from "./conductance.ts";
import { StructuralOrder } from "./ordering.ts";
import { tiedRail } from "./ties.ts";

/** Nodes become slots: the supplies, each at the value that it gives, then the others in order of mention. */
export const GND = 0;
export const VDD = 1;

/** Flags of a slot at the end of a channel. */
export const SOURCE = 1;
export const GATES = 2;
export const GATES_ENHANCEMENT = 4;
export const OUTPUT = 8;

/** A code has these words for each transistor. */
export const WORD = { type: 0, a: 1, b: 2, aFlags: 3, bFlags: 4, gate: 5, literal: 6, held: 7, conductance: 8 };
export const WORDS = 9;

/** Conductances are kept as logarithms in steps of about 1 %, so that rounding in a layout makes no new code. */
const STEPS_PER_DOUBLING = 64;
const UNMEASURED = -(2 ** 30);

/** Smaller subnetworks come in few orders, and are quick to analyse. */
const LEAST_REORDERED = 200;

export const decodeConductance = (word: number): number =>
  word === UNMEASURED ? NaN : 2 ** (word / STEPS_PER_DOUBLING);

/** By node, what it settles to. The output of a tie cell is its supply, so that what it turns on counts as a load. */
function literalsWithTies(netlist: Netlist): Int32Array {
  const literals = settledLiterals(netlist);
  for (let node = 0; node < literals.length; node++) {
    const rail = tiedRail(netlist, subjectOf(literals[node]));
    if (rail !== NONE) literals[node] = literalOf(rail, literals[node] % 2 === 1);
  }
  return literals;
}

export class Encoder {
  /** The last subnetwork's code is the first `length` words; `nodeIn` gives the node of each of its slots. */
  code = new Int32Array(0);
  length = 0;
  readonly nodeIn: Int32Array;
  private listed: Int32Array = new Int32Array(0);
  private first = 0;
  private readonly order: StructuralOrder;
  private slotCount = 0;
  private readonly slotOf: Int32Array;
  private readonly flags: Uint8Array;
  private readonly literals: Int32Array;
  private readonly held: Int32Array;
  private readonly conductances: Float64Array;

  constructor(private readonly netlist: Netlist) {
    const { nodes, transistors, vdd, gnd } = netlist;
    const { start } = fanoutOf(netlist);
    this.order = new StructuralOrder(netlist);
    this.literals = literalsWithTies(netlist);
    this.held = heldNodes(netlist, this.literals);
    this.conductances = conductancesOf(netlist);
    this.flags = nodes.flags.map((_, node) =>
      isInput(netlist, node)
        ? SOURCE
        : (isPort(netlist, node) ? OUTPUT : 0) | (start[node + 1] > start[node] ? GATES : 0),
    );
    for (let t = 0; t < transistors.count; t++) {
      if (transistors.type[t] !== D_TYPE) this.flags[transistors.gate[t]] |= GATES_ENHANCEMENT;
    }
    for (const block of netlist.blocks) for (const node of block.inputs) this.flags[node] |= GATES | GATES_ENHANCEMENT;
    this.slotOf = new Int32Array(nodes.count).fill(NONE);
    this.nodeIn = new Int32Array(nodes.count + VDD + 1);
    [gnd, vdd].forEach((node, slot) => {
      this.nodeIn[slot] = node;
      if (node !== NONE) this.slotOf[node] = slot;
    });
  }

  encode(subnetwork: number): void {
    const { start, items } = partitionOf(this.netlist).transistors;
    const { type, gate, source, drain } = this.netlist.transistors;
    for (let slot = VDD + 1; slot < this.slotCount; slot++) this.slotOf[this.nodeIn[slot]] = NONE;
    this.slotCount = VDD + 1;
    const count = start[subnetwork + 1] - start[subnetwork];
    this.listed = count < LEAST_REORDERED ? items : this.order.of(subnetwork);
    this.first = count < LEAST_REORDERED ? start[subnetwork] : 0;
    this.length = WORDS * count;
    if (this.length > this.code.length) this.code = resized(this.code, 2 * this.length);
    const { code, flags } = this;
    for (let at = 0, base = 0; at < count; at++, base += WORDS) {
      const t = this.transistorAt(at);
      const one = this.slotFor(source[t]);
      const other = this.slotFor(drain[t]);
      const literal = this.literals[gate[t]];
      const conductance = this.conductances[t];
      code[base + WORD.type] = type[t];
      code[base + WORD.a] = Math.min(one, other);
      code[base + WORD.b] = Math.max(one, other);
      code[base + WORD.aFlags] = flags[one < other ? source[t] : drain[t]];
      code[base + WORD.bFlags] = flags[one < other ? drain[t] : source[t]];
      code[base + WORD.gate] = this.slotFor(gate[t]);
      code[base + WORD.literal] = literalOf(this.slotFor(subjectOf(literal)), literal % 2 === 1);
      code[base + WORD.held] = this.held[t] === NONE ? NONE : this.slotFor(this.held[t]);
      code[base + WORD.conductance] =
        conductance > 0 ? Math.round(STEPS_PER_DOUBLING * Math.log2(conductance)) : UNMEASURED;
    }
  }

  /** The transistor at a position of the last code. */
  transistorAt(position: number): number {
    return this.listed[this.first + position];
  }

  private slotFor(node: number): number {
    if (this.slotOf[node] === NONE) {
      this.nodeIn[this.slotCount] = node;
      this.slotOf[node] = this.slotCount++;
    }
    return this.slotOf[node];
  }
}

/** Remembers a value for each distinct code. */
export class CodeCache<Value> {
  private readonly byHash = new Map<number, { code: Int32Array; value: Value }[]>();

  constructor(private readonly compute: (code: Int32Array) => Value) {}

  get({ code, length }: Encoder): Value {
    let hash = 0;
    for (let word = 0; word < length; word++) hash = (Math.imul(hash, 0x01000193) + code[word] + 1) & 0x3fffffff;
    const candidates = this.byHash.get(hash) ?? [];
    for (const known of candidates) {
      let word = 0;
      while (word < length && known.code[word] === code[word]) word++;
      if (word === length && known.code.length === length) return known.value;
    }
    const kept = code.slice(0, length);
    const value = this.compute(kept);
    this.byHash.set(hash, [...candidates, { code: kept, value }]);
    return value;
  }
}
