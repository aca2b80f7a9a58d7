// The nets of one module, as nodes of its cell.
import { type Cell, MAX_EXPANSION } from "../../lib/netlist/hierarchy.ts";
import { type Rail, SUPPLY_NAMES } from "../../lib/netlist/supplies.ts";
import type { Tokens } from "./tokens.ts";

/** A bus's first and last index, as declared. */
export type Range = readonly [number, number];

export function indicesOf([first, last]: Range): number[] {
  return Array.from({ length: Math.abs(last - first) + 1 }, (_, at) => (first < last ? first + at : first - at));
}

/** A net becomes a node when it is first asked for, so that ports come first and name what is joined to them. */
export class Nets {
  /** Declared nets; a scalar has no range. */
  readonly ranges = new Map<string, Range | undefined>();
  private readonly nodeOf = new Map<string, number>();

  constructor(
    readonly cell: Cell,
    private readonly tokens: Tokens,
  ) {}

  /** A net's nodes, first index first. An undeclared net is a scalar. */
  whole(name: string): number[] {
    const range = this.ranges.get(name);
    return range ? indicesOf(range).map((index) => this.bit(name, index)) : [this.scalar(name)];
  }

  scalar(name: string): number {
    return this.nodeOf.get(name) ?? this.add(name, name);
  }

  /** Bit 3 of a is not the escaped name \a[3], except in our own files, where no two nets share a spelling. */
  bit(bus: string, index: number): number {
    const key = `${bus}${this.tokens.ours ? "" : " "}[${index}]`;
    return this.nodeOf.get(key) ?? this.add(key, `${bus}[${index}]`);
  }

  rail(rail: Rail): number {
    const node = this.scalar(SUPPLY_NAMES[rail]);
    this.cell.globals.set(node, rail);
    return node;
  }

  /** A node inside a gate. */
  fresh(): number {
    this.checkSize();
    return this.cell.addNode(`${this.cell.nodeCount + 1}#`);
  }

  checkSize(): void {
    if (this.cell.expansion <= MAX_EXPANSION) return;
    const message = `the circuit expands to more than ${MAX_EXPANSION} nodes and devices`;
    throw this.tokens.refusal(message, this.tokens.start, "too-large");
  }

  private add(key: string, name: string): number {
    const node = this.cell.addNode(name);
    this.nodeOf.set(key, node);
    return node;
  }
}
