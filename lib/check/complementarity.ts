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

interface Fault {
  readonly rule: RuleName;
  readonly complaint: string;
  readonly conditionOf: typeof shortOf;
  /** Only the logic before these inputs is looked into, so a bit line's word lines do not use up the search. */
  dependsOn(suspect: Suspect, input: number): boolean;
}

const SHORT: Fault = {
  rule: "gate-can-short",
  complaint: "is pulled both up and down",
  conditionOf: shortOf,
  dependsOn: ({ kind, feedback }, input) => !feedback[input] && kind.networks[input] !== 0,
};

const FLOAT: Fault = {
  rule: "gate-can-float",
  complaint: "is pulled neither up nor down",
  conditionOf: floatOf,
  dependsOn: ({ feedback }, input) => !feedback[input],
};

const questionOf = ({ rule }: Fault, { kind, feedback }: Suspect): string =>
  `${rule} ${kind.id} ${feedback.map(Number).join("")}`;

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
      const finding = this.findingOf(SHORT, suspect);
      if (finding && !this.hasTwoClocks(suspect)) yield finding;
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
    return isTristate(suspect) || this.isClocked(suspect) ? undefined : this.findingOf(FLOAT, suspect);
  }

  private suspectAt(output: number): Suspect | undefined {
    const { gates } = this.logic;
    const kind = gates.kindAt(output);
    if (!kind || kind.gates.length > MAX_GATE_INPUTS) return undefined;
    const { subnetworkOf } = gates.survey.partition;
    const isOwn = (node: number): boolean => subnetworkOf[node] === subnetworkOf[output];
    const inputs = gates.inputsOf(output, kind);
    const comesBack = (node: number): boolean => isOwn(node) || gates.readsFrom(node, subnetworkOf[output]);
    const feedback = inputs.map(
      (node) => comesBack(node) || comesBack(this.logic.rootOf(node)) || this.biases.has(node),
    );
    const inputsIn = (network: number): number[] =>
      inputs.filter((_, index) => !feedback[index] && kind.networks[index] & network);
    return { output, kind, inputs, feedback, up: inputsIn(UP), down: inputsIn(DOWN) };
  }

  /** Values of the gate's inputs that bring the fault about, unless the logic before it rules them all out. */
  private example(fault: Fault, suspect: Suspect): number[] | undefined {
    const indices = [...suspect.inputs.keys()].filter((index) => fault.dependsOn(suspect, index));
    const nodes = indices.map((index) => suspect.inputs[index]);
    return this.logic.ask(questionOf(fault, suspect), nodes, (bdd, functions) => {
      const values = suspect.inputs.map((): number => FALSE);
      indices.forEach((index, at) => (values[index] = functions[at]));
      return exampleOf(bdd, fault.conditionOf(bdd, suspect, values), values);
    });
  }

  /** The indices of those inputs of an example that suffice, whatever the others are. */
  private essentials(fault: Fault, suspect: Suspect, example: readonly number[]): number[] {
    const found = this.logic.ask(`${questionOf(fault, suspect)} ${example.join("")}`, [], (bdd) => {
      const values = example.map((bit): number => (bit ? TRUE : FALSE));
      return [...example.keys()].filter((index) => {
        const isNeeded = fault.conditionOf(bdd, suspect, values.with(index, bdd.variable(index))) !== TRUE;
        if (!isNeeded) values[index] = bdd.variable(index);
        return isNeeded;
      });
    });
    return found ?? [];
  }

  private findingOf(fault: Fault, suspect: Suspect): Finding | undefined {
    const example = this.example(fault, suspect);
    if (!example) return undefined;
    const { netlist } = this.logic.gates.survey;
    const indices = this.essentials(fault, suspect, example);
    const others = indices.map((index) => suspect.inputs[index]);
    const values = valuesText(
      netlist,
      others,
      indices.map((index) => example[index]),
    );
    return aboutNode(netlist, fault.rule, suspect.output, fault.complaint, {
      evidence: values && ` when ${values}`,
      others,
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
