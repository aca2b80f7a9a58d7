import { type Bdd, FALSE, not, TRUE } from "../bdd/bdd.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { checkPrecharged } from "./charge-sharing.ts";
import { pathsFromOutput, switchOf } from "./conduction.ts";
import { FREE } from "./constants.ts";
import { aboutNode } from "./findings.ts";
import { type GateKind, MAX_GATE_INPUTS } from "./gates.ts";
import { exampleOf, type Logic, valuesText } from "./logic.ts";
import type { RuleName } from "./rules.ts";
import { DOWN, type Edge, ELSEWHERE, OUTPUT, UP } from "./stages.ts";
import type { Survey } from "./survey.ts";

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
  /** The other inputs, of the pull-up and of the pull-down. */
  readonly up: readonly number[];
  readonly down: readonly number[];
}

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

/** Whether each network has an input of its own, so that both may be turned off on purpose. */
function isTristate({ up, down }: Suspect): boolean {
  return up.some((node) => !down.includes(node)) && down.some((node) => !up.includes(node));
}

/** The inputs that control a whole network alone, as a precharge clock does. */
function soleControls({ up, down }: Suspect): number[] {
  return [...(up.length === 1 ? up : []), ...(down.length === 1 ? down : [])];
}

/** The nodes whose level a transistor wired as a diode sets, as in a current mirror. */
function biasNodes({ netlist, constant, live }: Survey): Set<number> {
  const { gate, source, drain } = netlist.transistors;
  return new Set(
    gate.filter((node, t) => (node === source[t] || node === drain[t]) && live[t] && constant[node] === FREE),
  );
}

/** CMOS gates that can short the supplies or leave their output floating. */
class Complementarity {
  private readonly biases: Set<number>;
  /** By signal, how many gates have it as the only input of a network. */
  private readonly precharges = new Map<number, number>();

  constructor(private readonly logic: Logic) {
    this.biases = biasNodes(logic.gates.survey);
  }

  *check(outputs: readonly number[]): Generator<Finding> {
    const suspects = outputs.flatMap((output) => this.suspectAt(output) ?? []);
    const lopsided = suspects.filter((suspect) => !isTristate(suspect) || soleControls(suspect).length > 0);
    for (const node of lopsided.flatMap(soleControls)) {
      const signal = this.logic.rootOf(node);
      this.precharges.set(signal, (this.precharges.get(signal) ?? 0) + 1);
    }
    for (const suspect of suspects) {
      const short = this.example("short", shortOf, suspect);
      if (short && !this.hasTwoClocks(suspect))
        yield this.report("gate-can-short", suspect, "is pulled both up and down", short);
    }
    for (const suspect of lopsided) {
      const finding = this.checkFloat(suspect);
      if (finding) yield finding;
    }
  }

  private checkFloat(suspect: Suspect): Finding | undefined {
    if (soleControls(suspect).some((node) => this.isClock(node))) {
      return suspect.feedback.includes(true) ? undefined : checkPrecharged(this.logic, suspect.output, suspect.kind);
    }
    if (isTristate(suspect) || this.isClocked(suspect)) return undefined;
    const example = this.example("float", floatOf, suspect);
    return example && this.report("gate-can-float", suspect, "is pulled neither up nor down", example);
  }

  private suspectAt(output: number): Suspect | undefined {
    const { gates } = this.logic;
    const kind = gates.kindAt(output);
    if (!kind || kind.gates.length > MAX_GATE_INPUTS) return undefined;
    const { subnetworkOf } = gates.survey.partition;
    const isOwn = (node: number): boolean => subnetworkOf[node] === subnetworkOf[output];
    const inputs = gates.inputsOf(output);
    const comesBack = (node: number): boolean => isOwn(node) || gates.readsFrom(node, subnetworkOf[output]);
    const feedback = inputs.map(
      (node) => comesBack(node) || comesBack(this.logic.rootOf(node)) || this.biases.has(node),
    );
    const inputsIn = (network: number): number[] =>
      inputs.filter((_, index) => !feedback[index] && kind.networks[index] & network);
    return { output, kind, inputs, feedback, up: inputsIn(UP), down: inputsIn(DOWN) };
  }

  /** Values of the gate's inputs that bring the condition about, unless the logic before it rules them all out. */
  private example(name: string, conditionOf: typeof shortOf, suspect: Suspect): number[] | undefined {
    const question = `${name} ${suspect.kind.id} ${suspect.feedback.map(Number).join("")}`;
    return this.logic.ask(question, suspect.inputs, (bdd, values) =>
      exampleOf(bdd, conditionOf(bdd, suspect, values), values),
    );
  }

  private report(rule: RuleName, { output, inputs }: Suspect, complaint: string, example: number[]): Finding {
    const { netlist } = this.logic.gates.survey;
    return aboutNode(netlist, rule, output, complaint, {
      evidence: ` when ${valuesText(netlist, inputs, example)}`,
      others: inputs,
    });
  }

  private isClock(node: number): boolean {
    const signal = this.logic.rootOf(node);
    if ((this.precharges.get(signal) ?? 0) >= LEAST_PRECHARGED) return true;
    return this.hasClockName(signal) || this.hasClockName(node);
  }

  private hasClockName(node: number): boolean {
    const { names } = this.logic.gates.survey.netlist;
    return names.allOf(node).some((name) => CLOCK_NAME.test(name.slice(name.lastIndexOf("/") + 1)));
  }

  /** Whether a clock gates one network only, as in a single-phase latch. */
  private isClocked({ up, down }: Suspect): boolean {
    return [...up, ...down].some((node) => up.includes(node) !== down.includes(node) && this.isClock(node));
  }

  /** Different clocks are taken as phases that do not overlap. */
  private hasTwoClocks({ inputs }: Suspect): boolean {
    return new Set(inputs.filter((node) => this.isClock(node)).map((node) => this.logic.rootOf(node))).size > 1;
  }
}

export function checkComplementarity(logic: Logic, outputs: readonly number[]): Generator<Finding> {
  return new Complementarity(logic).check(outputs);
}
