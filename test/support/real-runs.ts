// Every run of a small circuit from every state of 0s and 1s, by brute force: the oracle for proofs at scale.
// Circuits have inputs i0 and i1 and storage nodes s0 to s3. A claim is { node, value, when }, over a variable v.
import fc from "fast-check";
import { bruteForceStep } from "./brute-force.ts";
import { circuit } from "./netlists.ts";
import { networkText } from "./random-networks.ts";

export const INPUTS = ["i0", "i1"];
export const STORAGE = ["s0", "s1", "s2", "s3"];
const X = 2;
const MOST_STEPS = 40;

/** Each storage node is a NOR gate of any nodes, or a dynamic latch of an input. So there are latches and rings. */
function gateText() {
  const any = fc.constantFrom(...INPUTS, ...STORAGE);
  const nor = (a, b) => (y) => `d 1 ${y} ${y} Vdd ; n 2 ${a} ${y} Gnd ; n 2 ${b} ${y} Gnd ;`;
  const latch = (clock, data) => (y) => `n 2 ${clock} ${data} ${y} ;`;
  const gate = fc.oneof(
    { weight: 3, arbitrary: fc.tuple(any, any).map((pins) => nor(...pins)) },
    fc.tuple(any, fc.constantFrom(...INPUTS, "Vdd")).map((pins) => latch(...pins)),
  );
  const nodes = [...INPUTS.map((name) => `i ${name} ;`), ...STORAGE.map((name) => `s 1 ${name} ;`)];
  return fc
    .tuple(...STORAGE.map(() => gate))
    .map((gates) => [...nodes, ...gates.map((text, at) => text(STORAGE[at]))].join(" "));
}

export const smallCircuit = fc.oneof({ weight: 2, arbitrary: gateText() }, networkText({ inputs: 2, transistors: 7 }));

const FUNCTIONS = {
  0: () => 0,
  1: () => 1,
  "v[0]": (v) => v & 1,
  "v[1]": (v) => v >> 1,
  "^v": (v) => (v ^ (v >> 1)) & 1,
};
export const VALUES_OF_V = [0, 1, 2, 3];

export const claimOn = (nodes) =>
  fc.record({
    node: fc.constantFrom(...nodes),
    value: fc.constantFrom(...Object.keys(FUNCTIONS)),
    when: fc.constantFrom("1", "1", "1", "v[0]"),
  });

export const claimText =
  (keyword, time = 0) =>
  ({ node, value, when }) =>
    `${keyword} ${node} is ${value} at ${time} when ${when}\n`;

/** Pairs of a node and its value. */
export const pairsOf = (claims, v) =>
  claims.filter(({ when }) => FUNCTIONS[when](v)).map(({ node, value }) => [node, FUNCTIONS[value](v)]);

const binary = (count) =>
  Array.from({ length: 2 ** count }, (_, bits) => Array.from({ length: count }, (_, at) => (bits >> at) & 1));
const distinct = (states) => [...new Map(states.map((state) => [state.join(""), state])).values()];

/** A state is a value for each node. A time is entered, looked at, and left. */
export class Runs {
  constructor(text, timing) {
    this.netlist = circuit(text);
    this.timing = timing;
    this.steps = new Map();
    this.starts = binary(STORAGE.length).map((stored) => [1, 0, X, X, ...stored]);
  }

  step(state) {
    const key = state.join("");
    if (!this.steps.has(key)) this.steps.set(key, bruteForceStep(this.netlist, state));
    return this.steps.get(key);
  }

  valueOf(state, node) {
    return state[this.netlist.names.find(node)];
  }

  /**
   * The states at a time, of the runs that meet these givens. A phase that never settles shows all that it cycles
   * through.
   */
  enter(states, givens) {
    const meets = (state) => givens.every(([node, value]) => this.valueOf(state, node) === value);
    const entered = states.flatMap((state) => binary(INPUTS.length).map((inputs) => state.toSpliced(2, 2, ...inputs)));
    if (this.timing === "step") return distinct(entered.filter(meets));
    const ends = entered.flatMap((first) => {
      const passed = [first];
      while (passed.length < MOST_STEPS) passed.push(this.step(passed.at(-1)));
      return passed.every(meets) ? passed.slice(MOST_STEPS / 2) : [];
    });
    return distinct(ends);
  }

  leave(states) {
    return this.timing === "step" ? distinct(states.map((state) => this.step(state))) : states;
  }

  isAtRest(state) {
    return !state.includes(X) && this.step(state).join("") === state.join("");
  }

  /** "failed" if one of these states has the opposite of an expected value, else "unknown" if one has X. */
  verdictOn(states, expects) {
    const seen = expects.flatMap(([node, value]) => states.map((state) => this.valueOf(state, node) ^ value));
    return seen.includes(1) ? "failed" : seen.some(Boolean) ? "unknown" : "proved";
  }
}

export const worst = (verdicts) => ["failed", "unknown"].find((each) => verdicts.includes(each)) ?? "proved";
