import { type Bdd, FALSE, not, TRUE } from "../bdd/bdd.ts";
import { members } from "../collections/groups.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { checkPrecharged } from "./charge-sharing.ts";
import { pathsFromOutput, switchOf } from "./conduction.ts";
import { FREE } from "./constants.ts";
import { aboutNode } from "./findings.ts";
import { type GateKind, MAX_GATE_INPUTS } from "./gates.ts";
import { exampleOf, type Logic, valuesText } from "./logic.ts";
import { DOWN, type Edge, ELSEWHERE, OUTPUT, UP } from "./stages.ts";

const CLOCK_NAME = /cl(?:oc)?k|phi|prech|eval|(?:^|[^a-z])(?:ck|cp|ph|pre|pch?g?)(?:[bn]|bar)?(?:$|[^a-z])/i;
/** A signal that precharges this many gates is a clock, whatever its name. */
const LEAST_PRECHARGED = 4;

/** A gate whose networks are not each other's complement on their own. */
interface Suspect {
  readonly output: number;
  readonly kind: GateKind;
  readonly inputs: readonly number[];
  /** By input: whether it comes back from the gate's own subnetwork, as a keeper's does, or is an analog bias. */
  readonly feedback: readonly boolean[];
}

type Fault = "short" | "float";

/** When the gate's networks both conduct. Feedback is left out, since it is there to be overpowered. */
function shortOf(bdd: Bdd, { kind, feedback }: Suspect, values: readonly number[]): number {
  const joined = pathsFromOutput(bdd, kind, (edge) => (feedback[edge.gate] ? FALSE : switchOf(edge, values)));
  return bdd.and(joined[UP], joined[DOWN]);
}

/** Whether an edge feeds a supply that several gates share, and has a control of its own: a power switch. */
function isPowerSwitch({ edges }: GateKind, { from, to, gate, network }: Edge): boolean {
  if (to !== network || to === ELSEWHERE || from === OUTPUT) return false;
  if (edges.some((edge) => edge.gate === gate && edge.to !== to)) return false;
  return edges.some((edge) => edge.from !== OUTPUT && edge.to === ELSEWHERE);
}

/** When nothing drives the gate's output while it has power. Feedback counts as holding it. */
function floatOf(bdd: Bdd, { kind, feedback }: Suspect, values: readonly number[]): number {
  const joined = pathsFromOutput(bdd, kind, (edge) =>
    feedback[edge.gate] || isPowerSwitch(kind, edge) ? TRUE : switchOf(edge, values),
  );
  return not(bdd.or(bdd.or(joined[UP], joined[DOWN]), joined[ELSEWHERE]));
}

const CONDITIONS = { short: shortOf, float: floatOf };

/** The inputs of the pull-up network and of the pull-down network. */
function networkInputs({ kind, inputs, feedback }: Suspect): Set<number>[] {
  return [UP, DOWN].map(
    (rail) =>
      new Set(
        kind.edges.filter(({ network, gate }) => network === rail && !feedback[gate]).map(({ gate }) => inputs[gate]),
      ),
  );
}

/** CMOS gates that can short the supplies or leave their output floating. */
class Complementarity {
  /** By kind of gate and relation among its inputs, the faults that inverters alone do not rule out. */
  private readonly possible = new Map<string, Fault[]>();
  private readonly biases = new Map<number, boolean>();
  /** By signal, how many floating gates have it as the only input of a network. */
  private readonly precharges = new Map<number, number>();

  constructor(private readonly logic: Logic) {}

  *check(outputs: readonly number[]): Generator<Finding> {
    const floating: Suspect[] = [];
    for (const output of outputs) {
      const suspect = this.suspectAt(output);
      for (const fault of suspect ? this.faultsOf(suspect) : []) {
        if (fault === "float") floating.push(suspect as Suspect);
        else yield* this.confirm(suspect as Suspect, fault);
      }
    }

    for (const signal of floating.flatMap((suspect) => this.soleControls(suspect))) {
      this.precharges.set(signal, (this.precharges.get(signal) ?? 0) + 1);
    }
    for (const suspect of floating) {
      const [up, down] = networkInputs(suspect);
      const isTristate = [...up].some((node) => !down.has(node)) && [...down].some((node) => !up.has(node));
      const isPrecharged = this.soleControls(suspect).some((signal) => this.isClock(signal));
      if (isPrecharged) {
        const finding = checkPrecharged(this.logic, suspect.output, suspect.kind);
        if (finding) yield finding;
      } else if (!isTristate && !this.isClocked(suspect, up, down)) yield* this.confirm(suspect, "float");
    }
  }

  private suspectAt(output: number): Suspect | undefined {
    const { gates } = this.logic;
    const kind = gates.kindAt(output);
    if (!kind || kind.gates.length > MAX_GATE_INPUTS) return undefined;
    const { subnetworkOf } = gates.survey.partition;
    const isOwn = (node: number): boolean => subnetworkOf[node] === subnetworkOf[output];
    const inputs = gates.inputsOf(output);
    const feedback = inputs.map((node) => isOwn(node) || gates.inputsOf(node).some(isOwn) || this.isBias(node));
    return { output, kind, inputs, feedback };
  }

  /** Whether a transistor wired as a diode sets the node's level, as in a current mirror. */
  private isBias(node: number): boolean {
    const { netlist, constant } = this.logic.gates.survey;
    if (constant[node] !== FREE) return false;
    if (!this.biases.has(node)) {
      this.biases.set(
        node,
        members(channelsOf(netlist), node).some((t) => netlist.transistors.gate[t] === node),
      );
    }
    return this.biases.get(node) === true;
  }

  private faultsOf(suspect: Suspect): Fault[] {
    const { constant } = this.logic.gates.survey;
    const { kind, inputs, feedback } = suspect;
    const roots = inputs.map((node) => this.logic.rootOf(node));
    let key = String(kind.id);
    inputs.forEach((node, index) => {
      key += ` ${roots.indexOf(roots[index])},${this.logic.literalOf(node) & 1}${constant[node]}${Number(feedback[index])}`;
    });
    let faults = this.possible.get(key);
    if (!faults) {
      const bdd = this.logic.nextBdd();
      const values = this.logic.functionsOf(bdd, inputs, 0);
      faults = (["short", "float"] as const).filter((fault) => CONDITIONS[fault](bdd, suspect, values) !== FALSE);
      this.possible.set(key, faults);
    }
    return faults;
  }

  /** Looks further back, and reports the fault with an example unless the logic before the gate rules it out. */
  private *confirm(suspect: Suspect, fault: Fault): Generator<Finding> {
    const { netlist } = this.logic.gates.survey;
    const bdd = this.logic.nextBdd();
    const values = this.logic.functionsOf(bdd, suspect.inputs);
    const condition = CONDITIONS[fault](bdd, suspect, values);
    if (condition === FALSE || (fault === "short" && this.needsTwoClocks(suspect))) return;
    const evidence = ` when ${valuesText(netlist, suspect.inputs, exampleOf(bdd, condition, values))}`;
    const details = { evidence, others: suspect.inputs };
    yield fault === "short"
      ? aboutNode(netlist, "gate-can-short", suspect.output, "is pulled both up and down", details)
      : aboutNode(netlist, "gate-can-float", suspect.output, "is pulled neither up nor down", details);
  }

  private soleControls(suspect: Suspect): number[] {
    return networkInputs(suspect).flatMap((network) => (network.size === 1 ? this.logic.rootOf([...network][0]) : []));
  }

  private isClock(signal: number): boolean {
    const { names } = this.logic.gates.survey.netlist;
    const isNamedSo = names.allOf(signal).some((name) => CLOCK_NAME.test(name.slice(name.lastIndexOf("/") + 1)));
    return isNamedSo || (this.precharges.get(signal) ?? 0) >= LEAST_PRECHARGED;
  }

  /** Whether a clock gates one network only, as in a single-phase latch. */
  private isClocked({ inputs }: Suspect, up: Set<number>, down: Set<number>): boolean {
    return inputs.some((node) => up.has(node) !== down.has(node) && this.isClock(this.logic.rootOf(node)));
  }

  /** Different clocks are taken as phases that do not overlap. */
  private needsTwoClocks({ inputs }: Suspect): boolean {
    return new Set(inputs.map((node) => this.logic.rootOf(node)).filter((signal) => this.isClock(signal))).size > 1;
  }
}

export function checkComplementarity(logic: Logic, outputs: readonly number[]): Generator<Finding> {
  return new Complementarity(logic).check(outputs);
}
