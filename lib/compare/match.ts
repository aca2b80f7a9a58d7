import { classify } from "../collections/classify.ts";
import { NONE } from "../netlist/netlist.ts";
import type { Circuit } from "./circuit.ts";
import { both, type Both, concatenated, type Side, tabulate } from "./columns.ts";
import { graphOf } from "./graph.ts";
import type { Surplus } from "./paired-partition.ts";
import { searchIsomorphism } from "./search.ts";

/** A node or net of A, and one of B. */
export type Pair = Both<number>;

/** For each net and each device of A, its partner in B. */
export interface Match {
  readonly nets: Int32Array;
  readonly devices: Int32Array;
}

/** Numbers that partners must share. */
export interface Traits {
  readonly ofNet?: (side: Side, net: number) => number;
  readonly ofDevice?: (side: Side, device: number) => number;
}

export interface MatchOptions {
  /** Nets that must be partners. */
  readonly seeds: readonly Pair[];
  readonly traits?: readonly Traits[];
  /** The net of B to try first for a net of A, or NONE. */
  readonly preferred?: (net: number) => number;
  /** Where there is a choice, whether these devices may be partners. */
  readonly accepts?: (devices: Pair) => boolean;
}

/** An isomorphism of two circuits, or a net or device (a vertex of `graphOf`) that stands in the way of one. */
export function matchCircuits(
  circuits: Both<Circuit>,
  { seeds, traits = [], preferred, accepts }: MatchOptions,
): Match | Surplus {
  const sizes = both((side) => circuits[side].netCount + circuits[side].type.length);
  const column = ({ ofNet, ofDevice }: Traits): Int32Array =>
    concatenated(
      ...both((side) => {
        const { netCount } = circuits[side];
        return tabulate(
          sizes[side],
          (at) => (at < netCount ? ofNet?.(side, at) : ofDevice?.(side, at - netCount)) ?? 0,
        );
      }),
    );

  // Devices are coloured by type, and nets below zero. A net in two seeds leaves the first one's colour unbalanced.
  const kinds = column({ ofNet: () => NONE, ofDevice: (side, device) => circuits[side].type[device] });
  seeds.forEach(([a, b], index) => (kinds[a] = kinds[sizes[0] + b] = NONE - 1 - index));
  const { classOf, count } = classify([kinds, ...traits.map(column)]);

  const { netCount } = circuits[0];
  const image = searchIsomorphism(
    both((side) => graphOf(circuits[side])),
    [classOf.subarray(0, sizes[0]), classOf.subarray(sizes[0])],
    count,
    {
      preferred: (vertex) => (preferred && vertex < netCount ? preferred(vertex) : NONE),
      accepts: accepts && ((vertex, other) => vertex < netCount || accepts([vertex - netCount, other - netCount])),
    },
  );
  if (!(image instanceof Int32Array)) return image;
  const broken = seeds.find(([a, b]) => image[a] !== b);
  if (broken) return { side: 0, vertex: broken[0] };
  return {
    nets: image.subarray(0, netCount),
    devices: tabulate(sizes[0] - netCount, (at) => image[netCount + at] - netCount),
  };
}
