// Which nodes of two netlists must correspond because of their names.
import { isGeneratedName } from "../netlist/names.ts";
import { isInput, isPort, isSupply, type Netlist, NONE, TYPE_LETTERS } from "../netlist/netlist.ts";
import { both, type Both, indicesWhere, type Side, SIDES } from "./columns.ts";
import type { Pair } from "./match.ts";

/** Two nodes of one netlist whose names belong to a single node of the other. */
export interface NameClash {
  /** The side on which they are two. */
  readonly side: Side;
  readonly apart: Both<number>;
  readonly together: number;
}

export interface PortPairing {
  readonly supplies: readonly Pair[];
  readonly ports: readonly Pair[];
  readonly clashes: readonly NameClash[];
  /** Each side's inputs and outputs that are named nowhere in the other. */
  readonly unpaired: Both<readonly number[]>;
}

const AMBIGUOUS = -2;

/** Tools differ in case, in a bus's brackets and in escapes. */
function looseSpelling(name: string): string {
  return name
    .toLowerCase()
    .replace(/\\|!$/g, "")
    .replace(/[<(](\d+)[>)]/g, "[$1]");
}

/** Inputs, and nodes that transistors of two types drive but that gate nothing: what is a port under any name. */
function boundaryTest(netlist: Netlist): (node: number) => boolean {
  const { count, type, gate, source, drain } = netlist.transistors;
  const GATES = 1 << TYPE_LETTERS.length;
  const touches = new Uint8Array(netlist.nodes.count);
  for (let transistor = 0; transistor < count; transistor++) {
    touches[gate[transistor]] |= GATES;
    touches[source[transistor]] |= 1 << type[transistor];
    touches[drain[transistor]] |= 1 << type[transistor];
  }
  return (node) => isInput(netlist, node) || (touches[node] < GATES && (touches[node] & (touches[node] - 1)) !== 0);
}

/** Names from inside instances are left out, since two tools may number the instances differently. */
function outerNames({ names }: Netlist, node: number): string[] {
  return names.allOf(node).filter((name, at) => !isGeneratedName(name) && (at === 0 || !name.includes("/")));
}

class Directory {
  /** The nodes whose names bind, with the supplies. */
  readonly bound: Int32Array;
  readonly isBoundary: (node: number) => boolean;
  private loose?: Map<string, number>;

  constructor(readonly netlist: Netlist) {
    const { count } = netlist.nodes;
    this.isBoundary = boundaryTest(netlist);
    const ports = indicesWhere(count, (node) => isPort(netlist, node) || isInput(netlist, node));
    // A format without ports makes one of every name, which says nothing.
    this.bound = ports.length < count ? ports : ports.filter(this.isBoundary);
  }

  /** Any node with just this name. */
  exactly(name: string): number {
    const node = this.netlist.names.find(name);
    return node !== NONE && this.netlist.names.allOf(node).includes(name) ? node : NONE;
  }

  /** The only port that is spelled much like it. */
  loosely(name: string): number {
    if (!this.loose) {
      this.loose = new Map();
      for (const node of this.bound) {
        for (const key of outerNames(this.netlist, node).map(looseSpelling))
          this.loose.set(key, (this.loose.get(key) ?? node) === node ? node : AMBIGUOUS);
      }
    }
    return Math.max(NONE, this.loose.get(looseSpelling(name)) ?? NONE);
  }
}

export function supplyPairs([a, b]: Both<Netlist>): Pair[] {
  const pairs: Pair[] = [
    [a.vdd, b.vdd],
    [a.gnd, b.gnd],
  ];
  return pairs.filter((pair) => !pair.includes(NONE));
}

/** Pairs the supplies, and each port of either netlist with the node of its name in the other. */
export function pairPorts(netlists: Both<Netlist>): PortPairing {
  const directories = both((side) => new Directory(netlists[side]));
  const supplies = supplyPairs(netlists);
  const partners = both((side) => new Map(supplies.map((pair) => [pair[side], pair[1 - side]])));
  const ports: Pair[] = [];
  const clashes = new Map<string, NameClash>();
  const found = both(() => new Set<number>());

  const bind = (pair: Pair): void => {
    for (const side of SIDES) found[side].add(pair[side]);
    if (partners[0].get(pair[0]) === pair[1]) return;
    const taken = SIDES.find((side) => partners[side].has(pair[side]));
    if (taken === undefined) {
      for (const side of SIDES) partners[side].set(pair[side], pair[1 - side]);
      ports.push(pair);
    } else {
      const apart = [partners[taken].get(pair[taken]) as number, pair[1 - taken]] as const;
      clashes.set(pair.join(), { side: (1 - taken) as Side, apart, together: pair[taken] });
    }
  };

  for (const side of SIDES) {
    for (const node of directories[side].bound) {
      for (const name of outerNames(netlists[side], node)) {
        const other = directories[1 - side].exactly(name);
        if (other !== NONE) bind(side === 0 ? [node, other] : [other, node]);
      }
    }
  }
  for (const side of SIDES) {
    for (const node of directories[side].bound) {
      for (const name of outerNames(netlists[side], node)) {
        const other = found[side].has(node) ? NONE : directories[1 - side].loosely(name);
        if (other !== NONE && !found[1 - side].has(other)) bind(side === 0 ? [node, other] : [other, node]);
      }
    }
  }

  const unpaired = both((side) => {
    const { bound, isBoundary, netlist } = directories[side];
    return Array.from(bound).filter((node) => !found[side].has(node) && isBoundary(node) && !isSupply(netlist, node));
  });
  return { supplies, ports, clashes: [...clashes.values()], unpaired };
}
