import { members } from "../collections/groups.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { NONE } from "../netlist/netlist.ts";
import { pathsFromOutput, switchOf } from "./conduction.ts";
import { aboutNode } from "./findings.ts";
import { MAX_GATE_INPUTS } from "./gates.ts";
import { exampleOf, type Logic, valuesText } from "./logic.ts";
import { DOWN, FIRST_INNER, OUTPUT } from "./stages.ts";
import { DRIVEN, ON_BOTH } from "./survey.ts";

/**
 * A stack of one type that runs from Vdd to Gnd and feeds nothing: what is left of a CMOS gate whose output touches a
 * supply. It is judged as a stage whose output is Vdd.
 */
export function checkSupplyPath(logic: Logic, subnetwork: number): Finding | undefined {
  const { netlist, partition, touches, process } = logic.gates.survey;
  const { type, gate, source, drain } = netlist.transistors;
  const transistors = [...members(partition.transistors, subnetwork)];
  if (process !== "cmos" || (touches[subnetwork] & (ON_BOTH | DRIVEN)) !== ON_BOTH) return undefined;
  if (transistors.length > MAX_GATE_INPUTS || transistors.some((t) => type[t] !== type[transistors[0]]))
    return undefined;

  const inner = [...members(partition.nodes, subnetwork)];
  const vertexOf = (node: number): number =>
    node === netlist.vdd ? OUTPUT : node === netlist.gnd ? DOWN : FIRST_INNER + inner.indexOf(node);
  const gates = [...new Set(transistors.map((t) => gate[t]))];
  // With one gate it is a bleeder, drawn to discharge a supply that has been switched off.
  if (gates.length === 1) return undefined;
  const edges = transistors.map((t) => {
    const [low, high] = [vertexOf(source[t]), vertexOf(drain[t])].sort((a, b) => a - b);
    const [from, to] = low === DOWN ? [high, low] : [low, high];
    return { from, to, type: type[t], gate: gates.indexOf(gate[t]), fingers: [], network: DOWN };
  });
  const stage = { slots: [...Array<number>(FIRST_INNER).fill(NONE), ...inner], gates, edges };
  const example = logic.ask(JSON.stringify(edges), gates, (bdd, values) =>
    exampleOf(bdd, pathsFromOutput(bdd, stage, (edge) => switchOf(edge, values))[DOWN], values),
  );
  if (!example) return undefined;
  return aboutNode(netlist, "across-supplies", inner[0], "lies in a stack that joins Vdd to Gnd", {
    evidence: ` when ${valuesText(netlist, gates, example)}`,
    others: [netlist.vdd, netlist.gnd, ...gates],
  });
}
