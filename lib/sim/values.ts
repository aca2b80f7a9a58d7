import { D_TYPE, N_TYPE } from "../netlist/netlist.ts";

export const LOW = 0;
export const HIGH = 1;
export const X = 2;
/** Indexed by value. */
export const VALUE_LETTERS = "01X";

/** A transistor's state: HIGH conducts, LOW is open, and X may do either (manual, section 2). */
export function transistorState(type: number, gate: number): number {
  if (type === D_TYPE) return HIGH;
  return type === N_TYPE || gate === X ? gate : HIGH - gate;
}
