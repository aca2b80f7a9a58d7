// A cell's description as a ternary state machine. Values are LOW, HIGH or X, indexed by signal.
import { Bdd, FALSE, TRUE } from "../../bdd/bdd.ts";
import { memoized } from "../../collections/memo.ts";
import { HIGH, LOW, X } from "../../sim/values.ts";
import { ExpressionEvaluator } from "../expression.ts";
import type { Expression } from "../specification.ts";
import { type Cell, indexOf, type Register, type StateTable } from "./cell.ts";

const inverted = (value: number): number => (value === X ? X : HIGH - value);
const merged = (a: number, b: number): number => (a === b ? a : X);
const chosen = (condition: number, then: number, otherwise: number): number =>
  condition === X ? merged(then, otherwise) : condition === HIGH ? then : otherwise;

function symbolValue(symbol: string, held: number): number {
  return { L: LOW, H: HIGH, N: held, T: inverted(held) }[symbol] ?? X;
}

/** Whether a state table's symbol fits a signal: HIGH, LOW, or X if that depends on what is unknown. */
function fits(symbol: string, before: number, now: number): number {
  if (symbol === "-") return HIGH;
  if (symbol.startsWith("~")) return inverted(fits(symbol.slice(1), before, now));
  if (symbol === "L" || symbol === "H") return symbol === "H" ? now : inverted(now);
  const rises = chosen(before, LOW, now);
  return symbol === "R" ? rises : chosen(now, LOW, before);
}

export class Behaviour {
  private readonly bdd = new Bdd();
  private readonly evaluator = new ExpressionEvaluator(this.bdd);
  private readonly functionOf = memoized((expression: Expression) => this.evaluator.truth(expression));

  constructor(private readonly cell: Cell) {}

  /** X only if the unknown signals matter. */
  value(expression: Expression, values: Uint8Array): number {
    const { bdd } = this;
    const walk = (f: number): number => {
      if (f === TRUE || f === FALSE) return f === TRUE ? HIGH : LOW;
      const value = values[bdd.topVariable(f)];
      if (value !== X) return walk(value === HIGH ? bdd.high(f) : bdd.low(f));
      return merged(walk(bdd.high(f)), walk(bdd.low(f)));
    };
    return walk(this.functionOf(expression));
  }

  /** The signals after the inputs have become `inputs`, one bit each. Without `before`, the states are unknown. */
  next(inputs: number, before?: Uint8Array): Uint8Array {
    const now = before?.slice() ?? new Uint8Array(this.cell.signalCount).fill(X);
    this.cell.inputs.forEach((input, bit) => (now[indexOf(input)] = (inputs >> bit) & 1));
    before ??= now.slice();
    // One element may feed another, and each pass carries a change one element further.
    for (let pass = 0; pass < this.cell.storage.length; pass++) {
      for (const element of this.cell.storage) {
        if (element.kind === "table") this.applyTable(element, before, now);
        else this.applyRegister(element, before, now);
      }
    }
    return now;
  }

  private isContested({ clear, preset }: Register, values: Uint8Array): boolean {
    return this.value(clear, values) === HIGH && this.value(preset, values) === HIGH;
  }

  private applyRegister(register: Register, before: Uint8Array, now: Uint8Array): void {
    const [clock, clear, preset] = [register.clock, register.clear, register.preset].map((f) => this.value(f, now));
    const takes = register.kind === "ff" ? fits("R", this.value(register.clock, before), clock) : clock;
    const data = this.value(register.data, register.kind === "ff" ? before : now);
    const held = this.isContested(register, before) ? X : before[indexOf(register.state)];
    const state = chosen(clear, LOW, chosen(preset, HIGH, chosen(takes, data, held)));
    const both = chosen(clear, preset, LOW);
    [register.state, register.inverse].forEach((signal, which) => {
      const old = before[indexOf(signal)];
      const contested = this.isContested(register, before) ? old : symbolValue(register.whenBoth[which], old);
      now[indexOf(signal)] = chosen(both, contested, which === 0 ? state : inverted(state));
    });
  }

  private applyTable({ inputs, states, rows }: StateTable, before: Uint8Array, now: Uint8Array): void {
    let next: number[] = states.map(() => X);
    // A later row counts only where no earlier one fits. A row that may fit merges with those after it.
    for (const [given, present, result] of rows.toReversed()) {
      const tests = [
        ...given.map((symbol, at) => fits(symbol, before[indexOf(inputs[at])], now[indexOf(inputs[at])])),
        ...present.map((symbol, at) => fits(symbol, before[indexOf(states[at])], before[indexOf(states[at])])),
      ];
      const match = tests.reduce((all, test) => chosen(all, test, LOW), HIGH);
      next = next.map((later, at) => chosen(match, symbolValue(result[at], before[indexOf(states[at])]), later));
    }
    states.forEach((state, at) => (now[indexOf(state)] = next[at]));
  }
}
