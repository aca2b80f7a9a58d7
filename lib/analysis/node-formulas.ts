import { NONE } from "../netlist/netlist.ts";
import { FIRST_OWN_SLOT } from "../netlist/shapes.ts";
import { FALSE, FormulaGraph, TRUE } from "./formula-graph.ts";
import type { NetworkAnalysis } from "./network.ts";
import { applyProgram, compileProgram, HIGH_RAIL, LOW_RAIL, type Program, railOf, RAILS, slotOf } from "./program.ts";
import { isOwnSlot } from "./steady-state.ts";

/** The rails of Gnd and then Vdd. */
const SUPPLY_RAILS = [FALSE, TRUE, TRUE, FALSE];

/** In a program for a whole network, the kth variable node has this slot. */
export function variableSlot(index: number): number {
  return FIRST_OWN_SLOT + index;
}

/** A pair of formulas for each node of a netlist, in one graph. Some nodes are variables; the rest begin as X. */
export class NodeFormulas {
  readonly graph = new FormulaGraph();
  /** By `railOf(node, rail)`. */
  readonly terms: Int32Array;

  constructor(
    private readonly analysis: NetworkAnalysis,
    private readonly variables: readonly number[],
  ) {
    const { nodes, vdd, gnd } = analysis.netlist;
    this.terms = new Int32Array(railOf(nodes.count, 0)).fill(TRUE);
    if (vdd !== NONE) this.terms[railOf(vdd, LOW_RAIL)] = FALSE;
    if (gnd !== NONE) this.terms[railOf(gnd, HIGH_RAIL)] = FALSE;
    variables.forEach((node, index) =>
      this.set(
        node,
        RAILS.map((rail) => this.graph.variable(railOf(variableSlot(index), rail))),
      ),
    );
  }

  of(node: number): [number, number] {
    return [this.terms[railOf(node, HIGH_RAIL)], this.terms[railOf(node, LOW_RAIL)]];
  }

  set(node: number, rails: ArrayLike<number>): void {
    for (const rail of RAILS) this.terms[railOf(node, rail)] = rails[rail];
  }

  /** The rails of a subnetwork's kept nodes one step later. Without `charge`, only paths from inputs count. */
  step(subnetwork: number, charge = true): Int32Array {
    const { shape, program } = this.analysis.useOf(subnetwork);
    const nodes = this.analysis.nodesOf(subnetwork);
    return applyProgram(program, this.graph, (register) => {
      const slot = slotOf(register);
      if (slot < FIRST_OWN_SLOT) return SUPPLY_RAILS[register];
      if (!charge && isOwnSlot(shape, slot)) return FALSE;
      return this.terms[railOf(nodes[slot], register - railOf(slot, 0))];
    });
  }

  /** A program that reads the variable nodes, each at its `variableSlot`. */
  compile(roots: readonly number[]): Program {
    return compileProgram(this.graph, railOf(variableSlot(this.variables.length), 0), roots);
  }
}
