// Cho and Bryant, section 6: for each fault, the set of all tests that fit a template and detect it.
import { HIGH_RAIL, LOW_RAIL } from "../../analysis/program.ts";
import { Bdd, FALSE, not, TRUE } from "../../bdd/bdd.ts";
import { NodeLimit } from "../../bdd/node-table.ts";
import { strongComponents } from "../../collections/strong-components.ts";
import { isInput, NONE } from "../../netlist/netlist.ts";
import { LOW } from "../../sim/values.ts";
import { stepLimitOf, type VectorPorts } from "../../sim/vectors.ts";
import { settle } from "../machine.ts";
import { pulseClock } from "../stimulus.ts";
import { FAULT_VARIABLES, GOOD_CIRCUIT, inCircuit, SymbolicCircuits } from "../symbolic.ts";
import type { Wiring } from "../wiring.ts";
import { FIRST_VARIABLE, type Template } from "./template.ts";

/** For oscillations whose period is too long to be seen. */
const MOST_STEPS = 1000;

export interface Experiment {
  readonly ports: VectorPorts;
  readonly template: Template;
  /** The nodes that have initialisation variables. */
  readonly initialised: readonly number[];
  /**
   * Begin with nodes that may be neither 0 nor 1. Steps are monotonic, so whatever state a circuit comes from, it
   * settles with at least the rails that it gains from there. What cannot differ then never can.
   */
  readonly fromNothing?: boolean;
}

/** The fault's variables come first, then those of initialisation, then the template's. */
export function firstInputVariable({ initialised }: Experiment): number {
  return FAULT_VARIABLES + initialised.length;
}

/** The units that the outputs depend on, each after those that it reads, but for loops. */
function coneOf({ units, ownerOf }: Wiring, outputs: readonly number[]): number[] {
  const owners = (signals: readonly number[]): number[] =>
    signals.map((signal) => ownerOf[signal]).filter((unit) => unit !== NONE);
  return [...strongComponents(units.length, owners(outputs), (unit) => owners(units[unit].reads))].flat();
}

class SymbolicTest extends SymbolicCircuits {
  settle(): void {
    settle(this.machine, 0, Math.min(MOST_STEPS, stepLimitOf(this.wiring.netlist)));
  }

  /** The assignments to all the variables under which an output is opposite to the good circuit's in some row. */
  run(experiment: Experiment): number {
    const { bdd, machine, wiring } = this;
    const { ports, template, initialised, fromNothing } = experiment;
    const nodes = fromNothing ? [...wiring.netlist.nodes.flags.keys()] : [];
    for (const node of nodes) if (!isInput(wiring.netlist, node)) this.setRails(node, FALSE, FALSE);
    this.initialise(initialised);
    if (ports.clock !== NONE) this.set(ports.clock, LOW);
    let detected = FALSE;
    template.rows.forEach((cells, row) => {
      if (row > 0) pulseClock(ports.clock, this);
      cells.forEach((cell, column) => {
        if (cell < FIRST_VARIABLE) return this.set(ports.inputs[column], cell);
        const variable = bdd.variable(firstInputVariable(experiment) + cell - FIRST_VARIABLE);
        this.setRails(ports.inputs[column], variable, not(variable));
      });
      if (row === 0 && initialised.length === 0) machine.settleInOrder(coneOf(wiring, ports.outputs));
      else this.settle();
      for (const node of ports.outputs) {
        const [high, low] = [machine.rail(node, HIGH_RAIL), machine.rail(node, LOW_RAIL)];
        const [goodHigh, goodLow] = [high, low].map((rail) => inCircuit(bdd, rail, GOOD_CIRCUIT));
        detected = bdd.or(detected, not(bdd.and(bdd.or(goodHigh, low), bdd.or(goodLow, high))));
      }
    });
    return detected;
  }
}

/** By fault of the wiring: a function of the initial state and the template's variables that is true for its tests. */
export function testFunctions(bdd: Bdd, wiring: Wiring, experiment: Experiment): number[] {
  const detected = new SymbolicTest(bdd, wiring).run(experiment);
  return wiring.faults.map((_, code) => inCircuit(bdd, detected, code));
}

/**
 * Functions of the template's variables alone, such that a test from each detects the fault from any initial state.
 * One of them is FALSE if some initial state has no test (section 7).
 */
export function goalsOf(bdd: Bdd, f: number, experiment: Experiment): number[] {
  const isOnState = (g: number): boolean =>
    g !== TRUE && g !== FALSE && bdd.topVariable(g) < firstInputVariable(experiment);
  const reached = new Set([f]);
  for (const g of reached) if (isOnState(g)) reached.add(bdd.low(g)).add(bdd.high(g));
  const goals = [...reached].filter((g) => !isOnState(g));
  const common = goals.reduce((all, goal) => bdd.and(all, goal));
  return common === FALSE ? goals : [common];
}

/** An order of all the variables that suits the good circuit, or as much of it as fits the limit. */
export function variableOrderFor(sound: Wiring, experiment: Experiment, nodeLimit: number): number[] {
  const { ports, template } = experiment;
  const first = firstInputVariable(experiment);
  const columnOf = new Map(ports.inputs.map((node, column) => [node, column]));
  const met = coneOf(sound, ports.outputs).flatMap((unit) => sound.units[unit].reads);
  const columns = [...new Set([...met, ...ports.inputs])].flatMap((node) => columnOf.get(node) ?? []);
  const cells = columns.flatMap((column) => template.rows.map((row) => row[column]));
  const variables = cells.filter((cell) => cell >= FIRST_VARIABLE).map((cell) => first + cell - FIRST_VARIABLE);
  const fixed = Array.from({ length: first }, (_, variable) => variable);
  const bdd = new Bdd({ nodeLimit, order: [...fixed, ...variables] });
  try {
    bdd.reordering(() => testFunctions(bdd, sound, experiment));
  } catch (error) {
    if (!(error instanceof NodeLimit)) throw error;
  }
  return [...fixed, ...bdd.order.filter((variable) => variable >= first)];
}
