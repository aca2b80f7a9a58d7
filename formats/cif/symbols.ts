import { transformedOutline, boxOutline } from "../../lib/layout/convex.ts";
import { Draft, guessedTop, Linker, type Reference } from "../../lib/layout/draft.ts";
import { ownSize, transformedInstance } from "../../lib/layout/hierarchy.ts";
import { BOX_STRIDE, type Cell, type Instance, type Layout } from "../../lib/layout/layout.ts";
import { applied, IDENTITY } from "../../lib/layout/transform.ts";
import type { CifScanner } from "./scanner.ts";

/** Each DD looks at every symbol. */
const MAX_DELETION_STEPS = 50_000_000;

export type CifSymbol = Draft<number>;

/** The symbols of a file. A number may stand for one symbol and, after DD, for another. */
export class SymbolTable {
  /** What stands outside every definition. */
  readonly main: CifSymbol = new Draft("top");
  private readonly all: CifSymbol[] = [];
  private readonly current = new Map<number, CifSymbol>();
  /** Calls whose meaning was fixed before a deletion. The others take their number's last meaning. */
  private readonly bound = new Map<Reference<number>, CifSymbol>();
  private boundMainCalls = 0;
  private deletionSteps = 0;

  constructor(private readonly scanner: CifScanner) {}

  has(number: number): boolean {
    return this.current.has(number);
  }

  define(number: number): CifSymbol {
    if (this.has(number)) this.forget([number]);
    const symbol: CifSymbol = new Draft(`symbol${number}`);
    this.current.set(number, symbol);
    this.all.push(symbol);
    return symbol;
  }

  deleteFrom(least: number): void {
    if ((this.deletionSteps += this.current.size) > MAX_DELETION_STEPS)
      throw this.scanner.refusal("the file has too many DD commands for its number of symbols");
    this.forget([...this.current.keys()].filter((number) => number >= least));
  }

  link(): Pick<Layout, "cells" | "top" | "otherTops"> {
    const { scanner } = this;
    const linker = new Linker<number>(
      (call) => {
        const symbol = this.bound.get(call) ?? this.current.get(call.key);
        if (!symbol) throw scanner.refusal(`symbol ${call.key} is called but never defined`, call.index);
        return symbol;
      },
      (message, index) => scanner.refusal(message, index),
    );
    const main = linker.link(this.main);
    const cells = this.all.map((symbol) => linker.link(symbol));
    const drawsNothing = ownSize(main) === main.instances.length;
    // The usual file ends in one call, and the labels of the symbol that it calls are the design's ports.
    if (drawsNothing && main.instances.length === 1 && !main.instances[0].array)
      return { cells, top: inPlace(main.instances[0]) };
    if (drawsNothing && main.instances.length === 0 && cells.length > 0) return { cells, ...guessedTop(cells) };
    return { cells: [...cells, main], top: main };
  }

  private forget(numbers: readonly number[]): void {
    const calls = this.main.references.slice(this.boundMainCalls);
    this.boundMainCalls = this.main.references.length;
    const reached = new Set(numbers.map((number) => this.current.get(number) as CifSymbol));
    const bind = (call: Reference<number>): void => {
      const symbol = this.current.get(call.key);
      if (!symbol || this.bound.has(call)) return;
      this.bound.set(call, symbol);
      reached.add(symbol);
    };
    calls.forEach(bind);
    for (const symbol of reached) symbol.references.forEach(bind);
    for (const number of numbers) this.current.delete(number);
  }
}

/** An instance's cell, in the coordinates of its parent. */
function inPlace({ cell, transform }: Instance): Cell {
  if (JSON.stringify(transform) === JSON.stringify(IDENTITY)) return cell;
  const moved = new Draft(cell.name);
  for (const [layer, boxes] of cell.layers) {
    for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
      const outline = boxOutline(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
      moved.addConvex(layer, transformedOutline(outline, transform));
    }
  }
  for (const [layer, outlines] of cell.outlines ?? [])
    for (const outline of outlines) moved.addConvex(layer, transformedOutline(outline, transform));
  for (const label of cell.labels) {
    const [x, y] = applied(transform, label.x, label.y);
    moved.labels.push({ ...label, x, y });
  }
  return moved.toCell(cell.instances.map((instance) => transformedInstance(instance, transform)));
}
