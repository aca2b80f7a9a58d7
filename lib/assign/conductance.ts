// How well a transistor passes each value, in units of an n channel with W/L = 1 that passes a 0.
import { N_TYPE, type Netlist, P_TYPE } from "../netlist/netlist.ts";

/** By type. Holes are about 2.5 times slower than electrons, and a depletion load has half the overdrive. */
const MOBILITY = [1, 0.4, 0.5];
/** An n channel that passes a 1, or a p channel a 0, loses most of its overdrive by half the supply. */
const POOR_VALUE = 0.2;

/** Without geometry the designer is taken to have sized each part for its job. Only the order of these matters. */
const NOMINAL = { load: 0.001, soleKeeper: 0.01, keeper: 0.1, poorValue: 0.05, plain: 1 };

export const passesPoorly = (type: number, value: number): boolean => type === (value === 1 ? N_TYPE : P_TYPE);

/** By transistor, for the value that it passes well; NaN if unknown. Resistances count if every transistor has one. */
export function conductancesOf({ transistors: { type, resistance, width, length } }: Netlist): Float64Array {
  const stated = resistance.every((kilohms) => kilohms > 0);
  return resistance.map((kilohms, t) => {
    const conductance = stated ? 1 / kilohms : (MOBILITY[type[t]] * width[t]) / length[t];
    return conductance > 0 && conductance < Infinity ? conductance : NaN;
  });
}

export function measuredConductance(conductance: number, type: number, value: number): number {
  return passesPoorly(type, value) ? conductance * POOR_VALUE : conductance;
}

/** A sole keeper holds the only node through which its latch can be written, so even a poor value must beat it. */
export type Job = "load" | "soleKeeper" | "keeper" | "plain";

export function nominalConductance(job: Job, type: number, value: number): number {
  if (job !== "plain") return NOMINAL[job] * MOBILITY[type];
  return passesPoorly(type, value) ? NOMINAL.poorValue : NOMINAL.plain;
}
