// Proves facts about terms of a large graph by looking no further back than it must. What holds when some nodes are
// taken as free variables holds in the circuit; when it does not, the window widens by one layer of nodes.
import { Bdd, FALSE as NEVER, not, TRUE as ALWAYS } from "../bdd/bdd.ts";
import { NodeLimit } from "../bdd/node-table.ts";
import { type FormulaGraph, TRUE, VARIABLE } from "./formula-graph.ts";
import { variableSlot } from "./node-formulas.ts";
import { applyProgram, BITS, HIGH_RAIL, railOf, RAILS, runProgram, slotOf } from "./program.ts";
import { binarySamples, ternarySamples } from "./term-samples.ts";
import { type Border, Window } from "./window.ts";

// The BDD nodes that a window may take.
const BDD_NODES_PER_TERM = 16;
const FEWEST_BDD_NODES = 2 ** 18;
const MOST_BDD_NODES = 2 ** 22;
// Effort is the terms visited and the BDD nodes made. Each claim and each term of the graph earns some, so that the
// total stays linear.
const FIRST_SAVINGS = 2 ** 22;
const EARNED_BY_CLAIM = 2 ** 10;
const EARNED_BY_TERM = 4;

/** Two terms that are claimed to be equal, or complementary. */
export type Claim = readonly [number, number];

/** Some claims, as functions of a window's free nodes. */
interface Trial {
  readonly indices: readonly number[];
  readonly window: Window;
  /** By free node: half the number of its BDD variable. The next variable says that it is X. */
  readonly ranks: readonly number[];
  /** By register of the window. */
  readonly functions: Int32Array;
  /** For each of the claims: when it is false. */
  readonly violations: readonly number[];
}

export class WindowProver {
  private readonly borders = new Map<number, Border>();
  private bdd = new Bdd({ nodeLimit: FEWEST_BDD_NODES });
  private nodeLimit = FEWEST_BDD_NODES;
  private savings = FIRST_SAVINGS;

  constructor(
    private readonly graph: FormulaGraph,
    /** Whether nodes range over 0, 1 and X, or over 0 and 1. */
    private readonly ternary: boolean,
    private readonly mostLayers: number,
  ) {}

  /** Declares the rails of a node that stays in range. Every input must be declared. */
  addNode(rails: readonly number[]): void {
    if (rails.some((term) => term <= TRUE) || rails[0] === rails[1]) return;
    const known = rails.findIndex((term) => this.borders.has(term));
    if (known < 0) for (const rail of RAILS) this.borders.set(rails[rail], { node: rails[HIGH_RAIL], rail });
    else if (!this.ternary && !this.borders.has(rails[1 - known])) {
      const { node, rail } = this.borders.get(rails[known]) as Border;
      this.borders.set(rails[1 - known], { node, rail: 1 - rail });
    }
  }

  /** For each pair, whether it is proved equal. Ask about a whole subnetwork at once, as its formulas overlap. */
  equal(claims: readonly Claim[]): boolean[] {
    const proved = claims.map(([a, b]) => a === b);
    const doubtful = [...claims.keys()].filter((index) => !proved[index]);
    for (const { indices, violations } of this.trials(claims, doubtful, true))
      indices.forEach((index, k) => (proved[index] = violations[k] === NEVER));
    return proved;
  }

  /** Each pair that is proved complementary, without those terms from `firstNew` on that the proof shows redundant. */
  complementary(claims: readonly Claim[], firstNew: number): (Claim | undefined)[] {
    const proved = new Array<Claim | undefined>(claims.length).fill(undefined);
    const anyNew = firstNew < this.graph.size;
    for (const { indices, window, functions, violations } of this.trials(claims, [...claims.keys()], false)) {
      const roots = anyNew && violations.includes(NEVER) ? window.mergedRoots(functions, firstNew) : undefined;
      indices.forEach((index, k) => {
        if (violations[k] === NEVER) proved[index] = roots ? [roots[2 * k], roots[2 * k + 1]] : claims[index];
      });
    }
    return proved;
  }

  /** The high rails of the inputs that are 1 in some assignment that makes the two terms equal, if it finds one. */
  whenEqual(claim: Claim): Set<number> | undefined {
    for (const { window, ranks, violations } of this.trials([claim], [0], false)) {
      if (violations[0] === NEVER || this.innerNodes(window).length > 0) continue;
      const ones = this.bdd.witness(violations[0]);
      return new Set(window.nodes.filter((_, k) => ones.has(2 * ranks[k])));
    }
    return undefined;
  }

  /** Tries the `open` claims in ever wider windows, until each is proved, the inputs are reached or effort runs out. */
  private *trials(claims: readonly Claim[], open: number[], claimedEqual: boolean): Generator<Trial> {
    const opened = new Set<number>();
    const windowOf = (indices: readonly number[]): Window =>
      this.window(
        indices.flatMap((index) => claims[index]),
        opened,
      );
    this.savings += EARNED_BY_CLAIM * open.length;
    for (let layer = 0; layer < this.mostLayers && open.length > 0 && this.canAfford(); layer++) {
      const window = windowOf(open);
      const inner = this.innerNodes(window);
      const indices = inner.length === 0 ? open : this.unrefuted(open, window, claimedEqual);
      if (indices.length > 0) {
        const trial = this.trial(indices, indices.length === open.length ? window : windowOf(indices), claimedEqual);
        if (trial) {
          yield trial;
          const proved = new Set(indices.filter((_, k) => trial.violations[k] === NEVER));
          open = open.filter((index) => !proved.has(index));
        }
      }
      if (inner.length === 0) return;
      for (const node of inner) opened.add(node);
    }
  }

  private canAfford(): boolean {
    return this.savings + EARNED_BY_TERM * this.graph.size > 0;
  }

  private window(roots: readonly number[], opened: ReadonlySet<number>): Window {
    const window = new Window(this.graph, roots, (term) => {
      const border = this.borders.get(term);
      return border && !opened.has(border.node) ? border : undefined;
    });
    this.savings -= window.size;
    return window;
  }

  /** The free nodes that are not inputs. */
  private innerNodes({ nodes }: Window): number[] {
    return nodes.filter((node) => this.graph.operator[node] !== VARIABLE);
  }

  /** The claims that hold for some sample values of the free nodes. Samples cost far less than BDDs that fail. */
  private unrefuted(indices: number[], { program }: Window, claimedEqual: boolean): number[] {
    const results = applyProgram(program, BITS, this.ternary ? ternarySamples : binarySamples);
    return indices.filter((_, k) => (results[2 * k] ^ results[2 * k + 1]) === (claimedEqual ? 0 : -1));
  }

  /** The order of the search suits arithmetic, and that of influence suits selection. */
  private trial(indices: readonly number[], window: Window, claimedEqual: boolean): Trial | undefined {
    for (const order of [() => [...window.nodes.keys()], () => window.ranksByInfluence()]) {
      const bdd = this.roomFor(window);
      const before = bdd.nodeCount;
      try {
        const ranks = order();
        const functions = this.evaluate(window, ranks);
        const { results } = window.program;
        const violations = indices.map((_, k) => {
          const differ = bdd.xor(functions[results[2 * k]], functions[results[2 * k + 1]]);
          return claimedEqual ? differ : not(differ);
        });
        return { indices, window, ranks, functions, violations };
      } catch (error) {
        if (!(error instanceof NodeLimit)) throw error;
      } finally {
        this.savings -= bdd.nodeCount - before;
      }
    }
    return undefined;
  }

  /** Small windows share one table, until it is half full. */
  private roomFor(window: Window): Bdd {
    const nodeLimit = Math.min(Math.max(FEWEST_BDD_NODES, BDD_NODES_PER_TERM * window.size), MOST_BDD_NODES);
    if (nodeLimit !== this.nodeLimit || this.bdd.nodeCount > nodeLimit / 2) this.bdd = new Bdd({ nodeLimit });
    this.nodeLimit = nodeLimit;
    return this.bdd;
  }

  private evaluate({ program, size }: Window, ranks: readonly number[]): Int32Array {
    const { bdd } = this;
    const functions = new Int32Array(size);
    functions.set([NEVER, ALWAYS]);
    for (let register = railOf(variableSlot(0), 0); register < program.inputCount; register++) {
      const slot = slotOf(register);
      const variable = 2 * ranks[slot - variableSlot(0)];
      const value = register === railOf(slot, HIGH_RAIL) ? bdd.variable(variable) : not(bdd.variable(variable));
      functions[register] = this.ternary ? bdd.or(value, bdd.variable(variable + 1)) : value;
    }
    runProgram(program, bdd, functions);
    return functions;
  }
}
