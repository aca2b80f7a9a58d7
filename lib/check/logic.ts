import { Bdd, FALSE, not, TRUE } from "../bdd/bdd.ts";
import { indexIn } from "../collections/index-in.ts";
import { isInput, isSupply, type Netlist, NONE } from "../netlist/netlist.ts";
import { pathsFromOutput, switchOf } from "./conduction.ts";
import { FREE, HIGH } from "./constants.ts";
import type { Driver, Gates } from "./gates.ts";
import { DOWN, ELSEWHERE, UP } from "./stages.ts";

/** How many gates before a suspect are looked into, and how many signals they may leave free. */
const CONE_GATES = 48;
const CONE_SIGNALS = 64;
/** The BDD manager and the kept answers are dropped at these sizes. */
const MAX_BDD_NODES = 1 << 18;
const MAX_ANSWERS = 1 << 16;

/** The ways to name the complement of a signal, which is what is left when the mark is removed. */
const COMPLEMENT_MARKS = [/_?(?:bar|b|n|l)$/i, /^(?:not_?|n_?|[~!/])/i];

/** What is known of a netlist's signals from the gates that compute them. */
export class Logic {
  private bdd = new Bdd();
  private readonly answers = new Map<string, unknown>();
  /** By node: twice its root, plus 1 if it is the root's inverse; NONE if not yet known. */
  private readonly literals: Int32Array;
  private drivers?: Map<string, number>;

  constructor(readonly gates: Gates) {
    this.literals = new Int32Array(gates.survey.netlist.nodes.count).fill(NONE);
  }

  literalOf(node: number): number {
    const { literals } = this;
    if (literals[node] !== NONE) return literals[node];
    const chain: number[] = [];
    let at = node;
    while (literals[at] === NONE) {
      // A loop of inverters ends at the node where it was entered.
      literals[at] = 2 * at;
      const input = this.inverseOf(at);
      if (input === NONE) break;
      chain.push(at);
      at = input;
    }
    let literal = literals[at];
    for (const each of chain.reverse()) literals[each] = literal = each === at ? literals[at] : literal ^ 1;
    return literals[node];
  }

  /** The signal that a chain of inverters derives a node from. */
  rootOf(node: number): number {
    return this.literalOf(node) >> 1;
  }

  /**
   * Whether something can happen once the circuit has settled. `answer` gets a function for each node, and returns
   * nothing if those rule it out. It is asked again with more of the gates before the nodes, until it does or the limit
   * is reached. Answers are kept by `question` and by the form of those gates, and so may depend on nothing else.
   */
  ask<Answer>(
    question: string,
    nodes: readonly number[],
    answer: (bdd: Bdd, values: number[]) => Answer | undefined,
  ): Answer | undefined {
    let result: Answer | undefined;
    for (const size of [0, Math.min(nodes.length, CONE_GATES), CONE_GATES]) {
      const cone = this.coneOf(nodes, size);
      const key = `${question} ${cone.form}`;
      if (!this.answers.has(key)) {
        if (this.bdd.nodeCount > MAX_BDD_NODES) this.bdd = new Bdd();
        if (this.answers.size > MAX_ANSWERS) this.answers.clear();
        this.answers.set(key, answer(this.bdd, this.functionsOf(nodes, cone.gates)));
      }
      result = this.answers.get(key) as Answer | undefined;
      if (result === undefined) break;
    }
    return result;
  }

  /** Up to `size` gates before the nodes, nearest first, and a text that is equal for cones that are wired alike. */
  private coneOf(nodes: readonly number[], size: number): { gates: Map<number, Driver>; form: string } {
    const { constant } = this.gates.survey;
    const gates = new Map<number, Driver>();
    const signals: number[] = [];
    const form: number[] = [];
    const mention = (node: number): void => {
      if (constant[node] !== FREE) form.push(-constant[node]);
      else form.push(2 * indexIn(signals, this.rootOf(node)) + (this.literalOf(node) & 1));
    };
    nodes.forEach(mention);
    for (let at = 0; at < signals.length && gates.size < size && signals.length - gates.size <= CONE_SIGNALS; at++) {
      const driver = this.gates.driverOf(signals[at]);
      if (!driver) continue;
      gates.set(signals[at], driver);
      form.push(at, driver.id);
      for (const slot of driver.gates) mention(this.gates.nodeIn(signals[at], slot));
    }
    return { gates, form: form.join() };
  }

  /** A function for each node, through the gates of a cone. Whatever lies beyond them is a free variable. */
  private functionsOf(nodes: readonly number[], cone: ReadonlyMap<number, Driver>): number[] {
    const { constant } = this.gates.survey;
    const known = new Map<number, number>();
    const valueOf = (node: number): number => {
      if (constant[node] !== FREE) return constant[node] === HIGH ? TRUE : FALSE;
      const root = this.rootOf(node);
      if (!known.has(root)) {
        // Within a loop, a signal stands for itself.
        const free = this.bdd.variable(known.size);
        known.set(root, free);
        const driver = cone.get(root);
        if (driver) known.set(root, this.outputOf(driver, this.gates.inputsOf(root, driver).map(valueOf), free));
      }
      const value = known.get(root) as number;
      return this.literalOf(node) & 1 ? not(value) : value;
    };
    return nodes.map(valueOf);
  }

  /** A gate's output where one network alone decides it, and `free` where it floats or is fought over. */
  private outputOf(driver: Driver, inputs: readonly number[], free: number): number {
    const { bdd } = this;
    const joined = pathsFromOutput(bdd, driver, (edge) => switchOf(edge, inputs));
    const [up, down] = [joined[UP], joined[DOWN]];
    if (up === TRUE) return bdd.and(not(down), bdd.or(not(joined[ELSEWHERE]), free));
    return bdd.ite(bdd.xor(up, down), up, free);
  }

  /** The node of which this one is the inverse: an inverter's input, or the input that its name pairs it with. */
  private inverseOf(node: number): number {
    const kind = this.gates.kindAt(node);
    if (kind) return kind.inverts === NONE ? NONE : this.gates.nodeIn(node, kind.gates[kind.inverts]);
    const { netlist, drivers } = this.gates.survey;
    this.drivers ??= new Map(drivers.map((driver) => [netlist.names.of(driver).toLowerCase(), driver]));
    const name = netlist.names.of(node).toLowerCase();
    if (!isInput(netlist, node) && this.drivers.get(name) !== node) return NONE;
    for (const mark of COMPLEMENT_MARKS) {
      const plain = name.replace(mark, "");
      if (plain !== name && this.drivers.has(plain)) return this.drivers.get(plain) as number;
    }
    return NONE;
  }
}

/** The value of each function in one case where `condition` holds; nothing if it never does. */
export function exampleOf(bdd: Bdd, condition: number, functions: readonly number[]): number[] | undefined {
  if (condition === FALSE) return undefined;
  const ones = bdd.witness(condition);
  return functions.map((each) => Number(bdd.evaluate(each, ones)));
}

/** "a=1 b=0", without the supplies. */
export function valuesText(netlist: Netlist, nodes: readonly number[], values: readonly number[]): string {
  const shown = nodes.flatMap((node, index) =>
    isSupply(netlist, node) ? [] : `${netlist.names.of(node)}=${values[index]}`,
  );
  return shown.join(" ");
}
