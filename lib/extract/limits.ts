// A few bytes of layout can stand for billions of shapes. What can be told from the hierarchy is refused before any
// work.
import { Refusal } from "../diagnostics/finding.ts";
import { copyCount, flatSize, ownSize } from "../layout/hierarchy.ts";
import type { Cell, Instance, Layout } from "../layout/layout.ts";
import { isUpright } from "../layout/transform.ts";

/** Each with its wording. They are set by the heap that Node gives by default. */
const LIMITS = {
  flatShapes: [1_000_000_000, "shapes when flattened"],
  transistors: [4_000_000, "transistors"],
  labels: [8_000_000, "labels when flattened"],
  instances: [5_000_000, "instances"],
  occurrences: [2_000_000, "instances with transistors or labels when flattened"],
  nets: [30_000_000, "nets in its instances"],
  dissolved: [20_000_000, "shapes that cannot be extracted cell by cell"],
  skewed: [1_000_000, "shapes in slanted or magnified instances"],
} as const;
type Kind = keyof typeof LIMITS;

/** Database units from the origin. Beyond this, floating-point error would reach the tolerance. */
const MAX_COORDINATE = 2 ** 36;
/** The steps allowed to crowded searches: a fixed number, and more for each thing that the file draws or places. */
const BASE_EFFORT = 50_000_000;
const EFFORT_PER_ITEM = 300;

export class Limits {
  readonly effort: number;
  /** By cell, how often it occurs in the flattened layout. */
  private readonly uses = new Map<Cell, number>();
  private readonly totals = new Map<Kind, number>();
  /** By cell, a bound on the size of its coordinates. */
  private readonly spans = new Map<Cell, number>();

  /** `cells` are the top cell and those under it, each after every cell that it places. */
  constructor(
    private readonly layout: Layout,
    cells: readonly Cell[],
  ) {
    this.check("flatShapes", flatSize(layout.top));
    for (const cell of cells) {
      this.checkSpan(cell);
      for (const instance of cell.instances)
        if (!isUpright(instance.transform)) this.add("skewed", copyCount(instance) * flatSize(instance.cell));
    }
    this.uses.set(layout.top, 1);
    for (const cell of cells.toReversed())
      for (const instance of cell.instances)
        this.uses.set(instance.cell, this.usesOf(instance.cell) + this.usesOf(cell) * copyCount(instance));
    this.effort = cells.reduce((steps, cell) => steps + EFFORT_PER_ITEM * ownSize(cell), BASE_EFFORT);
  }

  /** Checks what one cell holds, times its uses: so a leaf shows that the whole is too large. */
  checkCell(cell: Cell, kind: Kind, count: number): void {
    this.check(kind, count * this.usesOf(cell));
  }

  /** Checks the sum of all such counts. */
  add(kind: Kind, count: number): void {
    const total = (this.totals.get(kind) ?? 0) + count;
    this.totals.set(kind, total);
    this.check(kind, total);
  }

  refusal(message: string): Refusal {
    return new Refusal("too-large", message, { file: this.layout.file });
  }

  private check(kind: Kind, count: number): void {
    const [limit, things] = LIMITS[kind];
    if (count > limit)
      throw this.refusal(`the layout has more than ${limit} ${things}; extract a part of it with --top`);
  }

  private usesOf(cell: Cell): number {
    return this.uses.get(cell) ?? 0;
  }

  private checkSpan(cell: Cell): void {
    let span = 0;
    for (const boxes of cell.layers.values()) span = Math.max(span, largest(boxes));
    for (const outlines of cell.outlines?.values() ?? [])
      for (const outline of outlines) span = Math.max(span, largest(outline));
    for (const instance of cell.instances) span = Math.max(span, this.spanOf(instance));
    if (!(span <= MAX_COORDINATE))
      throw this.refusal(`cell ${cell.name} reaches more than 2^36 database units from its origin; is a scale wrong?`);
    this.spans.set(cell, span);
  }

  private spanOf({ cell, transform: { xx, yx, dx, dy }, array }: Instance): number {
    const inner = Math.sqrt(xx * xx + yx * yx) * (this.spans.get(cell) as number);
    const steps = array
      ? (array.columns - 1) * largest(array.columnStep) + (array.rows - 1) * largest(array.rowStep)
      : 0;
    return Math.max(Math.abs(dx), Math.abs(dy)) + inner + steps;
  }
}

function largest(coordinates: ArrayLike<number>): number {
  let most = 0;
  for (let at = 0; at < coordinates.length; at++) most = Math.max(most, Math.abs(coordinates[at]));
  return most;
}
