import { members } from "../../collections/groups.ts";
import { INPUT, type Netlist, NONE } from "../../netlist/netlist.ts";
import { shapesOf } from "../../netlist/shapes.ts";
import { SteadyStateSolver } from "../solver.ts";
import { HIGH, LOW } from "../values.ts";
import * as L from "./layout.ts";
import type { TablePlan } from "./plans.ts";

const SUPPLY_MASK = (1 << (L.VARIANT_TABLE_SHIFT - L.VARIANT_SUPPLY_SHIFT)) - 1;

/** The supplies' part of a variant: 0 when they are as they should be. */
export function supplyState(vdd: number, gnd: number): number {
  return ((vdd ^ HIGH) << 2) | (gnd ^ LOW);
}

/** Computes table entries, by running the plain solver on one subnetwork of the table's shape. */
export class EntrySolver {
  private readonly values: Uint8Array;
  private readonly driven: Uint8Array;
  private readonly solver: SteadyStateSolver;

  constructor(
    private readonly netlist: Netlist,
    private readonly tables: readonly TablePlan[],
  ) {
    this.values = new Uint8Array(netlist.nodes.count);
    this.driven = netlist.nodes.flags.map((flag) => flag & INPUT);
    this.solver = new SteadyStateSolver(netlist, this.values, this.driven);
  }

  /** The transitions of the own nodes. */
  solve(variant: number, index: number): number {
    const { netlist, values, driven, solver } = this;
    const { shape, digits } = this.tables[variant >>> L.VARIANT_TABLE_SHIFT];
    const nodes = members(shapesOf(netlist).slots, shape.example);
    const ownCount = shape.sizes.length;
    const supplies = (variant >>> L.VARIANT_SUPPLY_SHIFT) & SUPPLY_MASK;
    if (netlist.vdd !== NONE) values[netlist.vdd] = (supplies >>> 2) ^ HIGH;
    if (netlist.gnd !== NONE) values[netlist.gnd] = (supplies & 3) ^ LOW;
    for (let digit = 0, rest = index; digit < digits.length; digit++, rest = Math.floor(rest / 3)) {
      const node = nodes[digits[digit]];
      // An own node's charge is ahead of its gate digit only when this step has evaluated the subnetwork already.
      if (digit >= ownCount && digits[digit] <= digits[ownCount - 1] && values[node] !== rest % 3) return 0;
      values[node] = rest % 3;
      if (digit < ownCount) driven[node] = (variant >>> digit) & 1;
    }

    let transitions = 0;
    for (let own = 0, done = 0; own < ownCount; own++) {
      if (driven[nodes[digits[own]]] === 1 || (done >>> own) & 1) continue;
      solver.solve(nodes[digits[own]]);
      for (let other = own; other < ownCount; other++) {
        const node = nodes[digits[other]];
        if (!solver.vicinity.has(node)) continue;
        done |= 1 << other;
        const target = solver.target(node);
        if (target !== values[node]) transitions |= (3 * values[node] + target) << (other * L.TRANSITION_BITS);
      }
    }
    return transitions;
  }
}
