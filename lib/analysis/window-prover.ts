// Proves facts about terms of a large graph by looking no further back than it must. What holds when some nodes are
// taken as free variables holds in the circuit; when it does not, the window widens by one layer of nodes.
import { Bdd, FALSE as NEVER, not, TRUE as ALWAYS } from "../bdd/bdd.ts";
import { NodeLimit } from "../bdd/node-table.ts";
import { AND, FALSE, type FormulaGraph, TRUE, VARIABLE } from "./formula-graph.ts";
import { HIGH_RAIL, RAILS } from "./program.ts";

const BDD_NODES = 2 ** 18;
// Effort is the terms visited and the BDD nodes made. Each question earns some, so that the total stays linear.
const FIRST_SAVINGS = 2 ** 22;
const EFFORT_EARNED = 2 ** 10;

/** A rail of a node at which a window may end. */
interface Border {
  /** The node's high rail when it was first met, which stands for it. */
  readonly node: number;
  readonly rail: number;
}

/** True if proved; for a counterexample, the high rails of the inputs that are 1; or undefined if it gave up. */
export type Proof = true | ReadonlySet<number> | undefined;

export class WindowProver {
  private readonly borders = new Map<number, Border>();
  private bdd = new Bdd({ nodeLimit: BDD_NODES });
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

  equal(a: number, b: number): Proof {
    return a === b || this.prove(a, b, ALWAYS);
  }

  complementary(a: number, b: number): Proof {
    return this.prove(a, b, NEVER);
  }

  /** `agreement` is what "a equals b" is claimed to be. */
  private prove(a: number, b: number, agreement: number): Proof {
    this.savings += EFFORT_EARNED;
    const opened = new Set<number>();
    for (let layer = 0; layer < this.mostLayers && this.savings > 0; layer++) {
      if (this.bdd.nodeCount > BDD_NODES / 2) this.bdd = new Bdd({ nodeLimit: BDD_NODES });
      const { bdd } = this;
      const before = bdd.nodeCount;
      try {
        const { functions, free } = this.evaluate([a, b], opened);
        const [f, g] = [a, b].map((term) => functions.get(term) as number);
        const violation = bdd.xor(not(bdd.xor(f, g)), agreement);
        if (violation === NEVER) return true;
        const inner = free.filter((node) => this.graph.operator[node] !== VARIABLE);
        if (inner.length === 0) return new Set([...bdd.witness(violation)].map((variable) => free[variable >> 1]));
        for (const node of inner) opened.add(node);
      } catch (error) {
        if (error instanceof NodeLimit) return undefined;
        throw error;
      } finally {
        this.savings -= bdd.nodeCount - before;
      }
    }
    return undefined;
  }

  /** The kth free node has the variable 2k for its value, and 2k + 1 for being X. */
  private evaluate(roots: number[], opened: ReadonlySet<number>): { functions: Map<number, number>; free: number[] } {
    const { graph, bdd } = this;
    const functions = new Map([
      [FALSE, NEVER],
      [TRUE, ALWAYS],
    ]);
    const numbers = new Map<number, number>();
    const inside = new Set<number>();
    for (let term; (term = roots.pop()) !== undefined;) {
      if (functions.has(term) || inside.has(term)) continue;
      const border = this.borders.get(term);
      if (!border || opened.has(border.node)) {
        inside.add(term);
        roots.push(graph.left[term], graph.right[term]);
        continue;
      }
      if (!numbers.has(border.node)) numbers.set(border.node, numbers.size);
      const variable = 2 * (numbers.get(border.node) as number);
      const value = border.rail === HIGH_RAIL ? bdd.variable(variable) : not(bdd.variable(variable));
      functions.set(term, this.ternary ? bdd.or(value, bdd.variable(variable + 1)) : value);
    }
    this.savings -= inside.size;
    for (const term of Int32Array.from(inside).sort()) {
      const [f, g] = [functions.get(graph.left[term]) as number, functions.get(graph.right[term]) as number];
      functions.set(term, graph.operator[term] === AND ? bdd.and(f, g) : bdd.or(f, g));
    }
    return { functions, free: [...numbers.keys()] };
  }
}
