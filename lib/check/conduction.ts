import { type Bdd, FALSE, not, TRUE } from "../bdd/bdd.ts";
import { D_TYPE, N_TYPE } from "../netlist/netlist.ts";
import { type Edge, FIRST_INNER, OUTPUT, type Stage } from "./stages.ts";

/** When an edge conducts, given a function for each gate of its stage. */
export function switchOf({ type, gate }: Pick<Edge, "type" | "gate">, gates: readonly number[]): number {
  return type === D_TYPE ? TRUE : type === N_TYPE ? gates[gate] : not(gates[gate]);
}

/** For each vertex of a stage, when a conducting path joins it to the output. Paths end at supplies and elsewhere. */
export function pathsFromOutput(bdd: Bdd, { slots, edges }: Stage, conducts: (edge: Edge) => number): number[] {
  const joined = slots.map((_, vertex): number => (vertex === OUTPUT ? TRUE : FALSE));
  const switches = edges.map(conducts);
  const extend = (from: number, to: number, on: number): boolean => {
    const old = joined[to];
    joined[to] = bdd.or(old, bdd.and(joined[from], on));
    return joined[to] !== old && to >= FIRST_INNER;
  };
  for (let changed = true; changed;) {
    changed = false;
    edges.forEach(({ from, to }, index) => {
      if (extend(from, to, switches[index])) changed = true;
      if (to >= FIRST_INNER && extend(to, from, switches[index])) changed = true;
    });
  }
  return joined;
}
