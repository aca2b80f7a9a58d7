import { type Netlist, NONE } from "../../netlist/netlist.ts";
import { HIGH } from "../../sim/values.ts";
import { type ProofOptions, prove } from "../prove.ts";
import type { ProofResult } from "../result.ts";
import { bitConstant, type Claim, type Expression, stretchOf, wholeVariable } from "../specification.ts";
import type { Cell } from "./cell.ts";
import { type Fixture, fixturesOf } from "./fixture.ts";
import { explore, MAX_SEQUENTIAL_INPUTS, type Violation } from "./sequential.ts";

const WORST_FIRST = ["failed", "vacuous", "unknown", "proved"];

/** Why there is no proof to attempt, if there is none. */
export function reasonToSkip(cell: Cell): string | undefined {
  if (cell.unsupported) return cell.unsupported;
  if (cell.outputs.length === 0) return "it has no output with a function";
  if (cell.storage.length > 0 && cell.inputs.length > MAX_SEQUENTIAL_INPUTS)
    return `it has state and more than ${MAX_SEQUENTIAL_INPUTS} inputs`;
  return undefined;
}

class CellProof {
  constructor(
    private readonly cell: Cell,
    private readonly fixture: Fixture,
    private readonly options: ProofOptions,
  ) {}

  result(): ProofResult {
    const result = this.cell.storage.length === 0 ? this.combinational() : this.sequential();
    const { pull } = this.fixture;
    if (pull === undefined || result.verdict === "proved") return result;
    return { ...result, setting: `three-state outputs are weakly pulled ${pull === HIGH ? "up" : "down"}` };
  }

  private combinational(): ProofResult {
    const { inputs, outputs } = this.cell;
    const then = bitConstant(this.fixture.pull ?? 0);
    const givens = inputs.flatMap((input) => this.claims(input.name, wholeVariable(input), 0));
    const expects = outputs.flatMap(({ pin, value, threeState }) =>
      this.claims(pin, threeState ? { kind: "choice", condition: threeState, then, otherwise: value } : value, 0),
    );
    return this.prove(givens, expects, inputs);
  }

  private sequential(): ProofResult {
    const { name, outputs } = this.cell;
    const { violation, exhausted, checked } = explore(this.fixture, this.cell);
    if (violation) return this.shown(violation);
    if (exhausted) return { name, verdict: "unknown", reason: "it has too many states to explore" };
    const idle = outputs.find(({ pin }) => !checked.has(pin));
    if (idle) return { name, verdict: "vacuous", reason: `its description never gives ${idle.pin} a value` };
    return { name, verdict: "proved" };
  }

  /** Runs a history as an assertion. Its counterexample is each input's values, earliest first. */
  private shown({ inputs, pin, expected }: Violation): ProofResult {
    const waves = this.cell.inputs.map(({ name }, bit) => [name, inputs.map((word) => (word >> bit) & 1)] as const);
    const givens = waves.flatMap(([name, wave]) =>
      wave.flatMap((bit, time) => this.claims(name, bitConstant(bit), time)),
    );
    const result = this.prove(givens, this.claims(pin, bitConstant(expected), inputs.length - 1), []);
    if (result.verdict === "proved") throw new Error(`the history that refutes ${this.cell.name} does not replay`);
    const counterexample = Object.fromEntries(waves.map(([name, wave]) => [name, wave.join("")]));
    return { ...result, counterexample, condition: undefined };
  }

  /** Nothing, for an input that no transistor reads. */
  private claims(pin: string, value: Expression, time: number): Claim[] {
    const { position } = this.cell;
    if (this.fixture.netlist.names.find(pin) === NONE) return [];
    return [{ position, nodes: [{ parts: [pin], position }], value, times: [[time, time]] }];
  }

  private prove(givens: Claim[], expects: Claim[], variables: Cell["inputs"]): ProofResult {
    const { name, position } = this.cell;
    const stages = [stretchOf(givens, expects)];
    return prove(
      this.fixture.netlist,
      { name, position, timing: "phase", variables, assumptions: [], stages },
      this.options,
    );
  }
}

function wiringFault(netlist: Netlist, { inputs, outputs }: Cell): string | undefined {
  const absent = outputs.find(({ pin }) => netlist.names.find(pin) === NONE);
  if (absent) return `the circuit has no pin ${absent.pin}`;
  const drivers = new Map([netlist.vdd, netlist.gnd].map((node) => [node, "a supply"]));
  for (const { name } of inputs) {
    const node = netlist.names.find(name);
    if (node !== NONE && drivers.has(node)) return `input ${name} is joined to ${drivers.get(node)}`;
    drivers.set(node, name);
  }
  const hasSupplies = netlist.vdd !== NONE && netlist.gnd !== NONE;
  if (!hasSupplies && outputs.some(({ threeState }) => threeState)) return "the circuit lacks a supply";
  return undefined;
}

/** Proves that `netlist` does what `cell` says. `reasonToSkip` must have none. */
export function proveCell(netlist: Netlist, cell: Cell, options: ProofOptions = {}): ProofResult {
  const { name } = cell;
  const reason = wiringFault(netlist, cell);
  if (reason) return { name, cell: name, verdict: "failed", reason };
  const results = fixturesOf(netlist, cell).map((fixture) => new CellProof(cell, fixture, options).result());
  results.sort((a, b) => WORST_FIRST.indexOf(a.verdict) - WORST_FIRST.indexOf(b.verdict));

  return { ...results[0], cell: name };
}
