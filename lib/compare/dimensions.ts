// Widths and lengths of devices, compared within a tolerance.
import { memoized } from "../collections/memo.ts";
import type { Circuit } from "./circuit.ts";
import { both, type Both } from "./columns.ts";
import type { Traits } from "./match.ts";

/** Files round their measurements, so even "no tolerance" allows this fraction. */
const ROUNDING = 1e-5;

/**
 * Micrometres for each device, NaN if unknown: its fingers' total width, and the least and greatest of their lengths.
 */
type Dimensions = readonly [width: Float64Array, shortest: Float64Array, longest: Float64Array];

export const dimensionsOf = memoized(({ netlist: { transistors }, type, deviceOf }: Circuit): Dimensions => {
  const width = new Float64Array(type.length);
  const shortest = new Float64Array(type.length).fill(Infinity);
  const longest = new Float64Array(type.length);
  for (let transistor = 0; transistor < deviceOf.length; transistor++) {
    const device = deviceOf[transistor];
    const length = transistors.length[transistor] ?? NaN;
    width[device] += transistors.width[transistor] ?? NaN;
    shortest[device] = Math.min(shortest[device], length);
    longest[device] = Math.max(longest[device], length);
  }
  return [width, shortest, longest];
});

/** An unknown measurement differs from nothing. */
function differ(a: number, b: number, tolerance: number): boolean {
  return Math.abs(a - b) > (tolerance + ROUNDING) * Math.max(a, b);
}

/** `tolerance` is a fraction of the larger value. */
export function dimensionsDiffer(circuits: Both<Circuit>, devices: Both<number>, tolerance: number): boolean {
  const other = dimensionsOf(circuits[1]);
  return dimensionsOf(circuits[0]).some((column, at) => differ(column[devices[0]], other[at][devices[1]], tolerance));
}

/**
 * Steers the match where symmetry leaves a choice. Values fall into bands, split wherever two neighbours differ by
 * more than the tolerance, so devices that agree are always in the same band.
 */
export function dimensionTraits(circuits: Both<Circuit>, tolerance: number): Traits[] {
  return dimensionsOf(circuits[0]).map((_, at) => {
    const columns = both((side) => dimensionsOf(circuits[side])[at]);
    const values = Float64Array.from(new Set([...new Set(columns[0]), ...new Set(columns[1])])).sort();
    const bands = new Map<number, number>();
    let band = 0;
    values.forEach((value, index) => {
      if (differ(values[index - 1], value, tolerance)) band++;
      bands.set(value, band);
    });
    return { ofDevice: (side, device) => bands.get(columns[side][device]) as number };
  });
}
