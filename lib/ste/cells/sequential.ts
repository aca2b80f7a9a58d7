// Proves a cell with state against its description, from power-up and for every sequence of single changes of its
// inputs. Nothing says which nodes hold the state, so the circuit's ternary states are found by a fixed point.
import { Bdd } from "../../bdd/bdd.ts";
import { NONE } from "../../netlist/netlist.ts";
import { X } from "../../sim/values.ts";
import { scalarOf, scalarRails } from "../rails.ts";
import { type NetworkState, SymbolicNetwork } from "../symbolic-network.ts";
import { Behaviour } from "./behaviour.ts";
import type { Cell, CellOutput } from "./cell.ts";
import type { Fixture } from "./fixture.ts";

export const MAX_SEQUENTIAL_INPUTS = 12;
const MAX_VISITS = 200_000;

/** The inputs at each time, one bit each, and the value that a pin then should have, but has not. */
export interface Violation {
  readonly inputs: readonly number[];
  readonly pin: string;
  readonly expected: number;
}

export interface Exploration {
  readonly violation?: Violation;
  /** The search stopped at its limit. */
  readonly exhausted?: boolean;
  /** The pins that were ever compared with a definite value. */
  readonly checked: Set<string>;
}

interface Visit {
  readonly inputs: number;
  readonly signals: Uint8Array;
  readonly state: NetworkState;
  readonly parent?: Visit;
}

/** Rails are constants here, and TRUE is less than FALSE. */
function covers(weaker: NetworkState, state: NetworkState): boolean {
  return weaker.every((rail, at) => rail <= state[at]);
}

function historyOf(last: Visit): number[] {
  const inputs: number[] = [];
  for (let visit: Visit | undefined = last; visit; visit = visit.parent) inputs.unshift(visit.inputs);
  return inputs;
}

class Explorer {
  private readonly checked = new Set<string>();
  private readonly behaviour: Behaviour;
  private readonly network: SymbolicNetwork;
  private readonly powerUp: NetworkState;
  private readonly inputNodes: number[];
  /** By the description's signals, the circuit's states that have been seen with them. */
  private readonly seen = new Map<string, NetworkState[]>();
  private readonly queue: Visit[] = [];

  /** With `merging`, one state covers all that go with the same signals: far fewer visits, but no true histories. */
  constructor(
    private readonly fixture: Fixture,
    private readonly cell: Cell,
    private readonly merging: boolean,
  ) {
    this.behaviour = new Behaviour(cell);
    this.network = new SymbolicNetwork(fixture.netlist, new Bdd());
    this.powerUp = this.network.snapshot();
    this.inputNodes = cell.inputs.map(({ name }) => fixture.netlist.names.find(name));
  }

  /** Breadth first, so a violation has a shortest history. One with an opposite value is preferred to one with X. */
  run(): Exploration {
    const { checked, queue } = this;
    let doubt: Violation | undefined;
    for (let inputs = 0; inputs < 2 ** this.inputNodes.length; inputs++) this.arrive(inputs);
    for (const visit of queue) {
      this.network.restore(visit.state);
      for (const output of this.cell.outputs) {
        const [expected, actual] = this.compare(output, visit.signals);
        if (expected === actual) continue;
        const violation = { inputs: historyOf(visit), pin: output.pin, expected };
        if (actual !== X || this.merging) return { violation, checked };
        doubt ??= violation;
      }
      if (queue.length > MAX_VISITS) return { violation: doubt, exhausted: true, checked };
      this.inputNodes.forEach((_, bit) => this.arrive(visit.inputs ^ (1 << bit), visit));
    }
    return { violation: doubt, checked };
  }

  private arrive(inputs: number, parent?: Visit): void {
    const { network } = this;
    network.restore(parent?.state ?? this.powerUp);
    this.inputNodes.forEach((node, bit) => node !== NONE && network.set(node, scalarRails((inputs >> bit) & 1)));
    network.settle();
    const state = network.snapshot();
    const signals = this.behaviour.next(inputs, parent?.signals);
    const key = signals.join("");
    const known = this.seen.get(key) ?? [];
    if (known.some((weaker) => covers(weaker, state))) return;
    if (this.merging) known.pop()?.forEach((rail, at) => (state[at] = Math.min(state[at], rail)));
    known.push(state);
    this.seen.set(key, known);
    this.queue.push({ inputs, signals, state, parent });
  }

  /** The value that a pin should have, and has. They are equal if nothing is promised. */
  private compare({ pin, value, threeState }: CellOutput, signals: Uint8Array): [number, number] {
    const { behaviour, fixture } = this;
    const floats = threeState ? behaviour.value(threeState, signals) : 0;
    const expected = floats === X ? X : floats ? (fixture.pull as number) : behaviour.value(value, signals);
    if (expected === X) return [X, X];
    this.checked.add(pin);
    return [expected, scalarOf(this.network.railsOf(fixture.netlist.names.find(pin)))];
  }
}

export function explore(fixture: Fixture, cell: Cell): Exploration {
  const merged = new Explorer(fixture, cell, true).run();
  return merged.violation ? new Explorer(fixture, cell, false).run() : merged;
}
