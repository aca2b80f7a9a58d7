import type { Boxes, Cell, Instance, Label, Layout } from "../../lib/layout/layout.ts";
import type { Transform } from "../../lib/layout/transform.ts";
import type { CifScanner } from "./scanner.ts";

/** A box of odd size has its edges on half units, so symbols count in halves of CIF's centimicron. */
export const HALVES = 2;
const CENTIMICRONS_PER_MICRON = 100;
const MAX_DEPTH = 1000;

export interface Call {
  readonly symbol: number;
  readonly name?: string;
  readonly transform: Transform;
  /** Where the call stands in the text. */
  readonly index: number;
}

/** A symbol as written: its coordinates are in half units, before scaling. */
export class CifSymbol {
  readonly layers = new Map<string, Boxes>();
  readonly labels: Label[] = [];
  readonly calls: Call[] = [];

  constructor(
    public name: string,
    readonly numerator = 1,
    readonly denominator = 1,
  ) {}
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** Resolves calls, and scales every symbol to a database unit fine enough to keep all coordinates whole. */
export function linkSymbols(
  file: string,
  main: CifSymbol,
  symbols: Map<number, CifSymbol>,
  scanner: CifScanner,
): Layout {
  let common = 1;
  for (const { numerator, denominator } of symbols.values()) {
    const needed = denominator / gcd(numerator, denominator);
    common *= needed / gcd(common, needed);
  }
  const cells = new Map<CifSymbol, Cell>();
  const open = new Set<CifSymbol>();

  const link = (symbol: CifSymbol): Cell => {
    const known = cells.get(symbol);
    if (known) return known;
    open.add(symbol);
    const scale = (common * symbol.numerator) / symbol.denominator;
    const taken = new Set<string>();
    const instances = symbol.calls.map(({ symbol: number, name, transform, index }, ordinal): Instance => {
      const callee = symbols.get(number);
      if (!callee) throw scanner.refusal(`symbol ${number} is called but never defined`, index);
      if (open.has(callee)) throw scanner.refusal(`symbol ${number} calls itself`, index);
      if (open.size > MAX_DEPTH) throw scanner.refusal(`calls nest more than ${MAX_DEPTH} deep`, index);
      let unique = name ?? `${callee.name}_${ordinal}`;
      while (taken.has(unique)) unique += `_${ordinal}`;
      taken.add(unique);
      return {
        cell: link(callee),
        name: unique,
        transform: { ...transform, dx: transform.dx * scale, dy: transform.dy * scale },
      };
    });
    open.delete(symbol);
    const cell: Cell = {
      name: symbol.name,
      layers: new Map([...symbol.layers].map(([layer, boxes]) => [layer, boxes.map((value) => value * scale)])),
      labels: symbol.labels.map((label) => ({ ...label, x: label.x * scale, y: label.y * scale })),
      instances,
    };
    cells.set(symbol, cell);
    return cell;
  };

  // The usual file ends in one call, and the labels of the symbol that it calls are the design's ports.
  const root = link(main);
  const onlyCalls = root.instances.length === 1 && root.layers.size === 0 && root.labels.length === 0;
  const top = onlyCalls ? root.instances[0].cell : root;
  return { file, unitsPerMicron: CENTIMICRONS_PER_MICRON * HALVES * common, cells: [...cells.values()], top };
}
