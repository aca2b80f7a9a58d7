// Why a node is not a plain function of the inputs.
import type { Finding } from "../diagnostics/finding.ts";
import { listed } from "../diagnostics/wording.ts";
import { NONE, placeOf } from "../netlist/netlist.ts";
import { variableSlot } from "./node-formulas.ts";
import { HIGH_RAIL, inputsRead, LOW_RAIL, railOf, RAILS } from "./program.ts";
import type { SettledLogic } from "./settled-logic.ts";
import { samplesOf, TermSamples } from "./term-samples.ts";

const MOST_INPUTS_SHOWN = 12;

/** Follows Xs back from a node to a subnetwork that makes one from gates that are 0 or 1, or that is on a loop. */
function originOf({ analysis, looped }: SettledLogic, node: number, isUnknown: (node: number) => boolean): number {
  for (;;) {
    const subnetwork = analysis.subnetworkOf[node];
    if (subnetwork === NONE || looped[subnetwork] === 1) return node;
    const read = analysis.nodesRead(subnetwork);
    const cause = read.find((other) => analysis.subnetworkOf[other] !== subnetwork && isUnknown(other));
    if (cause === undefined) return node;
    node = cause;
  }
}

function causeAt({ analysis, formulas, looped }: SettledLogic, node: number, holds: (term: number) => boolean): string {
  const subnetwork = analysis.subnetworkOf[node];
  if (subnetwork === NONE) return "is an input that is left at X";
  if (looped[subnetwork] === 1) return "is on a feedback loop that can hold state or oscillate";
  const driven = formulas.step(subnetwork, false);
  const index = analysis.nodesKept(subnetwork).indexOf(node);
  const fights = holds(driven[railOf(index, HIGH_RAIL)]) && holds(driven[railOf(index, LOW_RAIL)]);
  return fights ? "is X, driven to both 0 and 1" : "is not driven, and keeps stored charge";
}

/** The values of those inputs that the node's formulas read. */
function conditionFor({ analysis, formulas, inputs }: SettledLogic, node: number, ones: ReadonlySet<number>): string {
  const read = inputsRead(formulas.compile(formulas.of(node)));
  const values = inputs
    .filter((_, index) => RAILS.some((rail) => read[railOf(variableSlot(index), rail)] === 1))
    .map((input) => `${analysis.netlist.names.of(input)}=${Number(ones.has(input))}`);
  return values.length === 0 ? "" : `, when ${listed(values, MOST_INPUTS_SHOWN)}`;
}

/** The finding for an output that is not definite. */
export function obstacleAt(logic: SettledLogic, output: number): Finding {
  const { netlist } = logic.analysis;
  const name = netlist.names.of(output);
  const finding = (origin: number, message: string): Finding => ({
    rule: "not-combinational",
    severity: "error",
    message,
    nodes: [...new Set([name, netlist.names.of(origin)])],
    place: placeOf(netlist.nodes, origin),
  });
  const ones = logic.counterexample(output);
  if (!ones) {
    const origin = originOf(logic, output, (node) => logic.definite[node] === 0);
    return finding(
      origin,
      `${name} may hold state or be X: no proof was found that ${netlist.names.of(origin)} is always 0 or 1`,
    );
  }

  const samples = new TermSamples(
    logic.formulas.graph,
    samplesOf((slot) => -Number(ones.has(logic.inputs[slot - variableSlot(0)]))),
  );
  const holds = (term: number): boolean => samples.of(term) !== 0;
  const origin = originOf(logic, output, (node) => logic.formulas.of(node).every(holds));
  const subject = origin === output ? name : `${name} depends on ${netlist.names.of(origin)}, which`;
  return finding(origin, `${subject} ${causeAt(logic, origin, holds)}${conditionFor(logic, origin, ones)}`);
}
