// What a page holds. The writer and the browser's code ship in one file, so this has no version.
import type { Groups } from "../../lib/collections/groups.ts";
import type { Finding, Place, Severity } from "../../lib/diagnostics/finding.ts";
import type { LayerGeometry } from "../../lib/extract/extract.ts";
import type { NodeVector } from "../../lib/netlist/netlist.ts";

/** The id of the element whose text is the page's data. */
export const DATA_ID = "design";

/** A typed array in JSON: its bytes, deflated, in base 64. An Int32Array holds each entry less the one before. */
export interface PackedColumn {
  readonly packed: "Uint8Array" | "Int32Array" | "Float32Array";
  readonly bytes: string;
}

/** A column for each property of a shape. A shape without corners is its box. */
export interface DrawnLayer {
  readonly name: string;
  readonly kind: LayerGeometry["kind"];
  readonly left: Int32Array;
  readonly bottom: Int32Array;
  readonly right: Int32Array;
  readonly top: Int32Array;
  /** Or NONE. */
  readonly node: Int32Array;
  /** The corners of shape `s` are `firstCorner[s]` up to `firstCorner[s + 1]`, exclusive. Shapes are convex. */
  readonly firstCorner: Int32Array;
  readonly cornerX: Int32Array;
  readonly cornerY: Int32Array;
}

export interface Drawing {
  readonly micronsPerUnit: number;
  /** In the order of painting. */
  readonly layers: readonly DrawnLayer[];
}

/** A change is its moment, shifted left by this much, and the new value. */
export const VALUE_BITS = 2;

/** The values of every node, at each moment of a script or a counterexample. */
export interface Trace {
  readonly title: string;
  /** By moment, the time as messages give it. */
  readonly times: readonly string[];
  /** By node, in order of time. A node is X until its first. */
  readonly changes: Groups;
  /** Those to draw at first. */
  readonly signals: readonly NodeVector[];
}

/** A moment of one of the traces. */
export interface Instant {
  readonly trace: number;
  readonly moment: number;
}

export interface PageFinding {
  readonly message: string;
  /** The file and line, or the cell. */
  readonly source?: string;
  readonly nodes: readonly number[];
  readonly place?: Place;
  readonly when?: Instant;
}

export interface PageGroup {
  readonly rule: string;
  readonly severity: Severity;
  /** It may be more than there are `findings`. */
  readonly count: number;
  readonly findings: readonly PageFinding[];
}

export interface StageHeading {
  readonly name: string;
  readonly file?: string;
  readonly status: number;
  readonly summary: string;
}

type Columns<Name extends string, Column> = Readonly<Record<Name, Column>>;

export interface Page {
  readonly title: string;
  /** By node, its primary name and then its aliases. */
  readonly names: readonly (readonly string[])[];
  readonly nodes: Columns<"flags" | "size", Uint8Array> & Columns<"capacitance" | "x" | "y", Float32Array>;
  readonly transistors: Columns<"type" | "strength", Uint8Array> &
    Columns<"gate" | "source" | "drain", Int32Array> &
    Columns<"width" | "length" | "x" | "y", Float32Array>;
  readonly vdd: number;
  readonly gnd: number;
  readonly drawing?: Drawing;
  readonly traces: readonly Trace[];
  readonly stages: readonly (StageHeading & { readonly groups: readonly PageGroup[] })[];
}

/** Its nodes are indices into `names`, since each stage numbers them in its own way. */
export type Named<Part> = Part & { readonly names: readonly string[] };

/** What one stage adds to a page. An instant counts the stage's own traces. */
export interface Exhibit {
  readonly drawing?: Named<Drawing>;
  readonly traces: readonly Named<Trace>[];
  readonly groups: readonly (readonly (Finding & { readonly when?: Instant })[])[];
}
