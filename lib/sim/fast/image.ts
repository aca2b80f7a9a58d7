// Lays a netlist out in the kernel's memory, with every node X and none driven.
import { groupSize } from "../../collections/groups.ts";
import { D_TYPE } from "../../netlist/netlist.ts";
import { HIGH, LOW, X } from "../values.ts";
import * as L from "./layout.ts";
import type { Wiring } from "./wiring.ts";

export const WORD = 4;
const PAGE_BYTES = 2 ** 16;
const CACHE_LINE = 64;
/** The kernel compares addresses as signed numbers. */
const MAX_BYTES = 2 ** 31 - PAGE_BYTES;

/** Even a node without arcs has a word for them. */
const wordsFor = (arcs: number): number => Math.max(1, Math.ceil(arcs / L.ARCS_PER_WORD));

export class Image {
  readonly memory: WebAssembly.Memory;
  readonly words: Int32Array;
  /** The address of the first place. */
  readonly places: number;
  private readonly bytes: Uint8Array;
  private readonly records: number;
  private readonly homes: number;
  private top: number;

  /** Throws a RangeError if there is not enough address space. */
  constructor(private readonly wiring: Wiring) {
    const { smallCount, edgeCount, tables, arcCounts, readers, nodeAt } = wiring;
    const [readerCount, recordCount] = [readers.items.length, arcCounts.length];
    const edges = L.UNITS + smallCount * L.UNIT_BYTES;
    const edgesEnd = (this.top = edges + edgeCount * L.UNIT_BYTES);
    this.places = this.reserve(nodeAt.length + 1);
    const readerList = this.reserve(readerCount);
    this.records = this.reserve(recordCount, L.NODE_BYTES);
    const arcs = this.reserve(2 * edgeCount, L.ARC_BYTES);
    const arcWords = this.reserve(arcCounts.reduce((sum, count) => sum + wordsFor(count), 0));
    this.homes = this.reserve(nodeAt.length);
    const tableList = this.reserve(tables.length);
    const queue = this.reserve(smallCount + 2 * readerCount);
    const tableAddresses = tables.map((table) => this.reserve(table.bytes, 1));
    const directory = [
      [L.AT_EDGES, edges],
      [L.AT_EDGES_END, edgesEnd],
      [L.AT_NODES, this.records],
      [L.AT_NODES_END, this.records + recordCount * L.NODE_BYTES],
      [L.AT_HOMES, this.homes],
      [L.AT_TABLES, tableList],
      [L.AT_QUEUE, queue],
      [L.AT_QUEUE_LIMIT, queue + (smallCount + readerCount) * WORD],
      [L.AT_EDGE_QUEUE, this.reserve(readerCount + edgeCount)],
      [L.AT_UPDATES, this.reserve(readerCount)],
      [L.AT_CHANGES, this.reserve(smallCount + recordCount, L.CHANGE_BYTES)],
      [L.AT_READ_CHANGES, this.reserve(smallCount + recordCount, L.CHANGE_BYTES)],
      [L.AT_PERTURBED, this.reserve(recordCount)],
      [L.AT_SOLVED, this.reserve(recordCount)],
      [L.AT_PENDING, this.reserve(recordCount)],
      [
        L.AT_EMPTY_TABLE,
        this.reserve(
          tables.reduce((most, table) => Math.max(most, table.bytes), 0),
          1,
        ),
      ],
    ];
    if (this.top > MAX_BYTES) throw new RangeError("the netlist is too large for the kernel");

    const pages = Math.ceil(this.top / PAGE_BYTES);
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.words = new Int32Array(this.memory.buffer);
    this.bytes = new Uint8Array(this.memory.buffer);
    for (const [at, address] of directory) this.put(at, address);
    this.words.set(tableAddresses, tableList / WORD);
    this.words.set(readers.items, readerList / WORD);
    readers.start.forEach((start, place) => this.put(this.places + place * WORD, readerList + start * WORD));
    this.writeKeyChanges();
    this.writeSmallSubnetworks(tableAddresses);
    this.writeRecords(arcs, arcWords);
    this.writeEdges();
  }

  get(address: number): number {
    return this.words[address >> 2];
  }

  private put(address: number, word: number): void {
    this.words[address >> 2] = word;
  }

  /** The kernel writes and reads a little past the end of a list, so each has slack. */
  private reserve(count: number, bytesEach = WORD): number {
    const address = Math.ceil(this.top / CACHE_LINE) * CACHE_LINE;
    this.top = address + count * bytesEach + L.COPY_BYTES;
    return address;
  }

  private writeKeyChanges(): void {
    const values = [LOW, HIGH, X];
    const write = (weight: number, share: readonly number[]): void => {
      for (const old of values) {
        for (const value of values.filter((other) => other !== old)) {
          const code = (weight << L.TRANSITION_BITS) | (3 * old + value);
          this.put(L.KEY_CHANGES + code * WORD, share[value] - share[old]);
        }
      }
    };
    for (let digit = 0; digit < L.MAX_DIGITS; digit++) {
      this.put(L.DIGIT_WEIGHTS + digit * WORD, 3 ** digit);
      write(
        digit,
        values.map((value) => value * 3 ** digit * L.ENTRY_BYTES),
      );
    }
    write(L.N_GATE_WEIGHT, [0, L.ONE_ON, L.ONE_UNKNOWN]);
    write(L.P_GATE_WEIGHT, [L.ONE_ON, 0, L.ONE_UNKNOWN]);
  }

  private writeSmallSubnetworks(tableAddresses: readonly number[]): void {
    const { readers, nodeAt } = this.wiring;
    let place = 0;
    this.wiring.forEachSmall((unit, { number, shape, bytes }) => {
      const address = L.UNITS + unit * L.UNIT_BYTES;
      // X is the highest digit, so a subnetwork starts at its table's last entry.
      this.put(address + L.UNIT_KEY, tableAddresses[number] + bytes - L.ENTRY_BYTES);
      this.put(address + L.SMALL_PLACE, this.places + place * WORD);
      this.put(address + L.SMALL_VARIANT, number << L.VARIANT_TABLE_SHIFT);
      let read = 0;
      for (let own = 0; own < shape.sizes.length; own++, place++) {
        if (groupSize(readers, place) > 0) read |= L.TRANSITION_MASK << (own * L.TRANSITION_BITS);
        this.put(this.homes + nodeAt[place] * WORD, ~((unit << L.HOME_UNIT_SHIFT) | own));
      }
      this.put(address + L.SMALL_READ_NODES, read);
    });
  }

  private writeRecords(arcs: number, arcWords: number): void {
    const { arcCounts, firstRecord, nodeAt, netlist } = this.wiring;
    arcCounts.forEach((count, record) => {
      const address = this.records + record * L.NODE_BYTES;
      const node = nodeAt[firstRecord + record];
      this.put(this.homes + node * WORD, address);
      this.bytes[address + L.NODE_VALUE] = X;
      this.bytes[address + L.NODE_SIZE] = netlist.nodes.size[node];
      this.put(address + L.NODE_PLACE, this.places + (firstRecord + record) * WORD);
      this.put(address + L.NODE_ARCS, arcs);
      this.put(address + L.NODE_WORDS, arcWords);
      arcs += count * L.ARC_BYTES;
      arcWords += wordsFor(count) * WORD;
      this.put(address + L.NODE_WORDS_END, arcWords);
    });
  }

  private writeEdges(): void {
    const { slotNodes, arcCounts } = this.wiring;
    const written = new Int32Array(arcCounts.length);
    const writeArc = (from: number, to: number, level: number): number => {
      const index = written[(from - this.records) / L.NODE_BYTES]++;
      const arc = this.get(from + L.NODE_ARCS) + index * L.ARC_BYTES;
      this.put(arc + L.ARC_TARGET, to);
      this.bytes[arc + L.ARC_LEVEL] = level;
      this.put(arc + L.ARC_WORD, this.get(from + L.NODE_WORDS) + Math.floor(index / L.ARCS_PER_WORD) * WORD);
      this.put(arc + L.ARC_BIT, 1 << (index % L.ARCS_PER_WORD));
      return arc;
    };
    this.wiring.forEachEdge((unit, { source, drain, level, transistors }, { shape }, slots) => {
      const address = L.UNITS + unit * L.UNIT_BYTES;
      const one = this.get(this.homes + slotNodes[slots + source] * WORD);
      const other = this.get(this.homes + slotNodes[slots + drain] * WORD);
      let key = 0;
      for (const transistor of transistors) key += shape.type[transistor] === D_TYPE ? L.ONE_ON : L.ONE_UNKNOWN;
      this.put(address + L.UNIT_KEY, key);
      this.put(address + L.EDGE_ARC, writeArc(one, other, level));
      this.put(address + L.EDGE_OTHER_ARC, writeArc(other, one, level));
    });
  }
}
