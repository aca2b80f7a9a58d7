// The nets of one module, as nodes of its cell.
import type { Cell } from "../../lib/netlist/hierarchy.ts";
import { type Rail, SUPPLY_NAMES } from "../../lib/netlist/supplies.ts";
import { BIT_COST, type Tokens } from "./tokens.ts";

/** A bus's first and last index, as declared. */
export type Range = readonly [number, number];

export function widthOf(range: Range | undefined): number {
  return range ? Math.abs(range[0] - range[1]) + 1 : 1;
}

export function indicesOf([first, last]: Range): number[] {
  return Array.from({ length: widthOf([first, last]) }, (_, at) => (first < last ? first + at : first - at));
}

/** A net becomes a node when it is first asked for, so that ports come first and name what is joined to them. */
export class Nets {
  /** Declared nets; a scalar has no range. */
  readonly ranges = new Map<string, Range | undefined>();
  readonly signed = new Set<string>();
  private readonly nodeOf = new Map<string, number>();

  constructor(
    readonly cell: Cell,
    readonly tokens: Tokens,
  ) {}

  /** A net's nodes, first index first. An undeclared net is a scalar. */
  whole(name: string): number[] {
    const range = this.ranges.get(name);
    return range ? this.part(name, range) : [this.scalar(name)];
  }

  part(bus: string, range: Range): number[] {
    this.tokens.spend(widthOf(range) * BIT_COST);
    return indicesOf(range).map((index) => this.bit(bus, index));
  }

  scalar(name: string): number {
    return this.nodeOf.get(name) ?? this.add(name, name);
  }

  /** Bit 3 of a is not the escaped name \a[3], except in our own files, where no two nets share a spelling. */
  private bit(bus: string, index: number): number {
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
    this.tokens.spend(1);
    return this.cell.addNode(`${this.cell.nodeCount + 1}#`);
  }

  checkSize(): void {
    const { excess } = this.cell;
    if (excess) throw this.tokens.refusal(excess, this.tokens.start, "too-large");
  }

  private add(key: string, name: string): number {
    const node = this.cell.addNode(name);
    this.nodeOf.set(key, node);
    return node;
  }
}
