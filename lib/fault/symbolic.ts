// Faulty circuits over BDDs, in which a few variables encode the fault (Cho and Bryant, section 4).
import { type Bdd, FALSE, not, TRUE } from "../bdd/bdd.ts";
import { FaultyCircuits } from "./faulty-circuits.ts";
import type { CircuitSets } from "./machine.ts";
import { PlainMachine } from "./plain-machine.ts";
import type { Wiring } from "./wiring.ts";

/** Variables 0 to FAULT_VARIABLES - 1 encode the fault, and must be first in the order. */
export const FAULT_VARIABLES = 6;
/** The code with every variable at 1 is the good circuit's. */
export const MOST_ENCODED_FAULTS = 2 ** FAULT_VARIABLES - 1;
export const GOOD_CIRCUIT = MOST_ENCODED_FAULTS;

const hasBit = (code: number, variable: number): boolean => ((code >> (FAULT_VARIABLES - 1 - variable)) & 1) === 1;

function setsOf(bdd: Bdd): CircuitSets {
  return { all: TRUE, none: FALSE, not, and: (a, b) => bdd.and(a, b), or: (a, b) => bdd.or(a, b) };
}

function decoded(bdd: Bdd, code: number): number {
  let cube = TRUE;
  for (let variable = FAULT_VARIABLES - 1; variable >= 0; variable--)
    cube = bdd.and(cube, hasBit(code, variable) ? bdd.variable(variable) : not(bdd.variable(variable)));
  return cube;
}

/** `f` in one circuit. */
export function inCircuit(bdd: Bdd, f: number, code: number): number {
  while (f !== TRUE && f !== FALSE && bdd.topVariable(f) < FAULT_VARIABLES)
    f = hasBit(code, bdd.topVariable(f)) ? bdd.high(f) : bdd.low(f);
  return f;
}

export class SymbolicCircuits extends FaultyCircuits {
  declare readonly machine: PlainMachine;

  constructor(
    protected readonly bdd: Bdd,
    wiring: Wiring,
  ) {
    super(new PlainMachine(setsOf(bdd)), wiring, (fault) => decoded(bdd, fault));
  }

  /**
   * Section 7: gives the nodes the variables that follow the fault's. The good circuit stays X, since what a tester
   * expects must hold however a good chip powers up.
   */
  initialise(nodes: readonly number[]): void {
    const { bdd } = this;
    const good = decoded(bdd, GOOD_CIRCUIT);
    nodes.forEach((node, index) => {
      const variable = bdd.variable(FAULT_VARIABLES + index);
      this.setRails(node, bdd.or(variable, good), bdd.or(not(variable), good));
    });
  }
}
