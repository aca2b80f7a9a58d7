import { type Groups, packGroups } from "../collections/groups.ts";
import { resized } from "../collections/grow.ts";
import { memoized } from "../collections/memo.ts";
import { type Netlist, NONE } from "./netlist.ts";
import { partitionOf } from "./partition.ts";

export const GND_SLOT = 0;
export const VDD_SLOT = 1;
/** The subnetwork's own nodes follow the supplies; after them come the outside nodes that it reads. */
export const FIRST_OWN_SLOT = 2;

/** A subnetwork with its nodes replaced by slots. Its transistors are in the partition's order for every instance. */
export interface Shape {
  readonly slotCount: number;
  /** The size of each own node. */
  readonly sizes: Uint8Array;
  readonly type: Uint8Array;
  readonly strength: Uint8Array;
  readonly gate: Int32Array;
  /** The lower of the channel's two slots. */
  readonly source: Int32Array;
  readonly drain: Int32Array;
  /** The first subnetwork with this shape. */
  readonly example: number;
}

export interface Shapes {
  readonly shapes: readonly Shape[];
  /** By subnetwork. */
  readonly shapeOf: Int32Array;
  /** By subnetwork, the node in each slot. An absent supply is NONE. */
  readonly slots: Groups;
}

/** A shape's code is its own-node count, their sizes, then these many words for each transistor. */
const WORDS_PER_TRANSISTOR = 5;

function decode(code: Int32Array, slotCount: number, example: number): Shape {
  const first = 1 + code[0];
  const length = (code.length - first) / WORDS_PER_TRANSISTOR;
  const column = (word: number): Int32Array =>
    new Int32Array(length).map((_, transistor) => code[first + WORDS_PER_TRANSISTOR * transistor + word]);
  const [type, strength, gate, source, drain] = [0, 1, 2, 3, 4].map(column);
  const sizes = Uint8Array.from(code.subarray(1, first));
  return {
    slotCount,
    sizes,
    type: Uint8Array.from(type),
    strength: Uint8Array.from(strength),
    gate,
    source,
    drain,
    example,
  };
}

/** Finds the shape with a code, by hash and then word for word. */
class ShapeIndex {
  readonly shapes: Shape[] = [];
  private readonly codes: Int32Array[] = [];
  private readonly byHash = new Map<number, number[]>();

  intern(code: Int32Array, length: number, slotCount: number, subnetwork: number): number {
    let hash = 0;
    for (let word = 0; word < length; word++) hash = (Math.imul(hash, 0x01000193) + code[word] + 1) & 0x3fffffff;
    const candidates = this.byHash.get(hash) ?? [];
    for (const shape of candidates) {
      const known = this.codes[shape];
      let word = 0;
      while (word < length && known[word] === code[word]) word++;
      if (word === length && known.length === length) return shape;
    }
    const kept = code.slice(0, length);
    this.byHash.set(hash, [...candidates, this.shapes.length]);
    this.codes.push(kept);
    return this.shapes.push(decode(kept, slotCount, subnetwork)) - 1;
  }
}

/**
 * Recognises equal subnetworks, so that work is done once a shape. Slots are numbered in order of first mention, so
 * copies of one cell agree; isomorphic subnetworks that list their transistors differently remain separate shapes.
 */
export const shapesOf = memoized((netlist: Netlist): Shapes => {
  const { count, nodes, transistors, subnetworkOf } = partitionOf(netlist);
  const { type, strength, gate, source, drain } = netlist.transistors;
  const index = new ShapeIndex();
  const shapeOf = new Int32Array(count);
  const start = new Int32Array(count + 1);
  const items = new Int32Array(FIRST_OWN_SLOT * count + nodes.items.length + 2 * transistors.items.length);
  const slotOf = new Int32Array(netlist.nodes.count).fill(NONE);
  let code = new Int32Array(0);
  let subnetwork = 0;
  let nextOwn = 0;
  let nextOutside = 0;

  const slotFor = (node: number): number => {
    if (node === netlist.gnd) return GND_SLOT;
    if (node === netlist.vdd) return VDD_SLOT;
    if (slotOf[node] === NONE) {
      slotOf[node] = subnetworkOf[node] === subnetwork ? nextOwn++ : nextOutside++;
      items[start[subnetwork] + slotOf[node]] = node;
    }
    return slotOf[node];
  };

  for (; subnetwork < count; subnetwork++) {
    const base = start[subnetwork];
    const ownCount = nodes.start[subnetwork + 1] - nodes.start[subnetwork];
    const [first, end] = [transistors.start[subnetwork], transistors.start[subnetwork + 1]];
    const length = 1 + ownCount + WORDS_PER_TRANSISTOR * (end - first);
    if (length > code.length) code = resized(code, 2 * length);
    items[base + GND_SLOT] = netlist.gnd;
    items[base + VDD_SLOT] = netlist.vdd;
    nextOwn = FIRST_OWN_SLOT;
    nextOutside = FIRST_OWN_SLOT + ownCount;
    if (first === end) slotFor(nodes.items[nodes.start[subnetwork]]);

    for (let at = first, word = 1 + ownCount; at < end; at++) {
      const transistor = transistors.items[at];
      const one = slotFor(source[transistor]);
      const other = slotFor(drain[transistor]);
      code[word++] = type[transistor];
      code[word++] = strength[transistor];
      code[word++] = slotFor(gate[transistor]);
      code[word++] = Math.min(one, other);
      code[word++] = Math.max(one, other);
    }
    code[0] = ownCount;
    for (let own = 0; own < ownCount; own++) code[1 + own] = netlist.nodes.size[items[base + FIRST_OWN_SLOT + own]];
    for (let slot = FIRST_OWN_SLOT; slot < nextOutside; slot++) slotOf[items[base + slot]] = NONE;
    start[subnetwork + 1] = base + nextOutside;
    shapeOf[subnetwork] = index.intern(code, length, nextOutside, subnetwork);
  }
  return { shapes: index.shapes, shapeOf, slots: { start, items: items.slice(0, start[count]) } };
});

/** For each node but the supplies, the subnetworks that have it in a slot: those to evaluate when it changes. */
export const readersOf = memoized((netlist: Netlist): Groups => {
  const { slots, shapeOf } = shapesOf(netlist);
  return packGroups(netlist.nodes.count, (add) => {
    for (let subnetwork = 0; subnetwork < shapeOf.length; subnetwork++) {
      const end = slots.start[subnetwork + 1];
      for (let at = slots.start[subnetwork] + FIRST_OWN_SLOT; at < end; at++) add(slots.items[at], subnetwork);
    }
  });
});
