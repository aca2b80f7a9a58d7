import { Bdd, FALSE, not, TRUE } from "../bdd/bdd.ts";
import { isInput, isSupply, type Netlist, NONE } from "../netlist/netlist.ts";
import { pathsFromOutput, switchOf } from "./conduction.ts";
import { FREE, HIGH } from "./constants.ts";
import { type Gates, MAX_GATE_INPUTS } from "./gates.ts";
import { DOWN, ELSEWHERE, UP } from "./stages.ts";

/** How many gates before a suspect are looked into, and how many signals they may leave free. */
const CONE_GATES = 48;
const CONE_SIGNALS = 64;
/** The BDD manager is replaced when it has grown to this many nodes. */
const MAX_BDD_NODES = 1 << 18;

/** The ways to name the complement of a signal, which is what is left when the mark is removed. */
const COMPLEMENT_MARKS = [/_?(?:bar|b|n|l)$/i, /^(?:not_?|n_?|[~!/])/i];

/** What is known of a netlist's signals from the gates that compute them. */
export class Logic {
  private manager = new Bdd();
  /** By node: twice the signal that a chain of inverters derives it from, plus 1 if it is inverted; NONE if not yet known. */
  private readonly literals: Int32Array;
  private drivers?: Map<string, number>;

  constructor(readonly gates: Gates) {
    this.literals = new Int32Array(gates.survey.netlist.nodes.count).fill(NONE);
  }

  /** A manager for one question. Functions from earlier ones must not be used with it. */
  nextBdd(): Bdd {
    if (this.manager.nodeCount > MAX_BDD_NODES) this.manager = new Bdd();
    return this.manager;
  }

  literalOf(node: number): number {
    const { literals } = this;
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
   * A function for each node, through the nearest `depth` gates that compute them. Whatever lies beyond is a free
   * variable, so what the functions rule out cannot happen once the circuit has settled.
   */
  functionsOf(bdd: Bdd, nodes: readonly number[], depth = CONE_GATES): number[] {
    const { constant } = this.gates.survey;
    const cone = this.coneOf(nodes, depth);
    const known = new Map<number, number>();
    let variables = 0;
    const valueOf = (node: number): number => {
      if (constant[node] !== FREE) return constant[node] === HIGH ? TRUE : FALSE;
      const root = this.rootOf(node);
      if (!known.has(root)) {
        // Within a loop, a signal stands for itself.
        const free = bdd.variable(variables++);
        known.set(root, free);
        if (cone.has(root)) known.set(root, this.outputOf(bdd, root, this.gates.inputsOf(root).map(valueOf), free));
      }
      const value = known.get(root) as number;
      return this.literalOf(node) & 1 ? not(value) : value;
    };
    return nodes.map(valueOf);
  }

  private coneOf(nodes: readonly number[], depth: number): Set<number> {
    const cone = new Set<number>();
    const signals = new Set(nodes.map((node) => this.rootOf(node)));
    for (const signal of signals) {
      if (cone.size >= depth || signals.size - cone.size > CONE_SIGNALS) break;
      const inputs = this.gates.inputsOf(signal);
      if (inputs.length === 0 || inputs.length > MAX_GATE_INPUTS) continue;
      cone.add(signal);
      for (const input of inputs) signals.add(this.rootOf(input));
    }
    return cone;
  }

  /** A gate's output where one network alone decides it, and `free` where it floats or is fought over. */
  private outputOf(bdd: Bdd, output: number, inputs: readonly number[], free: number): number {
    const kind = this.gates.kindAt(output);
    if (!kind) return free;
    const joined = pathsFromOutput(bdd, kind, (edge) => switchOf(edge, inputs));
    const [up, down] = [joined[UP], joined[DOWN]];
    if (up === TRUE && !kind.complementary) return bdd.and(not(down), bdd.or(not(joined[ELSEWHERE]), free));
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

/** The value of each function in one case where `condition` holds, which must not be FALSE. */
export function exampleOf(bdd: Bdd, condition: number, functions: readonly number[]): number[] {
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
