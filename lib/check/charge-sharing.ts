import { type Bdd, FALSE, not } from "../bdd/bdd.ts";
import { members } from "../collections/groups.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { listed } from "../diagnostics/wording.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { isInput, type Netlist, otherEnd } from "../netlist/netlist.ts";
import { pathsFromOutput, switchOf } from "./conduction.ts";
import { aboutNode } from "./findings.ts";
import { type GateKind, MAX_GATE_INPUTS } from "./gates.ts";
import { exampleOf, type Logic, valuesText } from "./logic.ts";
import { DOWN, ELSEWHERE, FIRST_INNER, UP } from "./stages.ts";
import { hasFanout } from "./survey.ts";

/** A node that loses this much of its swing may be misread. */
const TOLERATED_LOSS = 1 / 3;
/** A source or drain has about this share of the capacitance of its transistor's gate. */
const JUNCTION_SHARE = 0.5;

/** Capacitances in one unit: the netlist's if it has them all, else estimated from the transistors' widths. */
function capacitances(netlist: Netlist, nodes: readonly number[]): number[] {
  const given = nodes.map((node) => netlist.nodes.capacitance[node]);
  if (given.every((capacitance) => capacitance > 0)) return given;
  const total = (transistors: Int32Array): number =>
    transistors.reduce((sum, t) => sum + (netlist.transistors.width[t] || 1), 0);
  return nodes.map(
    (node) => total(members(fanoutOf(netlist), node)) + JUNCTION_SHARE * total(members(channelsOf(netlist), node)),
  );
}

function hazard(netlist: Netlist, node: number, others: number[], when: string, loss: number): Finding {
  const sharers = listed(others.map((other) => netlist.names.of(other)));
  const evidence = `: ${when} joins it to ${sharers}, which can take ${Math.round(100 * loss)} % of its charge`;
  return aboutNode(netlist, "charge-sharing", node, "can lose its value by charge sharing", { evidence, others });
}

/** The most inner nodes that can be joined to a gate's output while nothing drives it, and the values that do so. */
function sharersOf(bdd: Bdd, kind: GateKind, values: number[]): { sharers: number[]; example?: number[] } {
  const joined = pathsFromOutput(bdd, kind, (edge) => switchOf(edge, values));
  let condition = not(bdd.or(bdd.or(joined[UP], joined[DOWN]), joined[ELSEWHERE]));
  const sharers: number[] = [];
  for (let vertex = FIRST_INNER; vertex < joined.length; vertex++) {
    const narrower = bdd.and(condition, joined[vertex]);
    if (narrower === FALSE) continue;
    condition = narrower;
    sharers.push(vertex);
  }
  return { sharers, example: exampleOf(bdd, condition, values) };
}

/** A precharged gate without a keeper, whose inputs can join its output to a stack that is not conducting. */
export function checkPrecharged(logic: Logic, output: number, kind: GateKind): Finding | undefined {
  const { gates } = logic;
  const { netlist } = gates.survey;
  if (!hasFanout(netlist, output)) return undefined;
  const nodes = [output, ...kind.slots.slice(FIRST_INNER).map((slot) => gates.nodeIn(output, slot))];
  const sizes = capacitances(netlist, nodes);
  const inputs = gates.inputsOf(output, kind);
  const found = logic.ask(`share ${kind.id} ${sizes.join()}`, inputs, (bdd, values) => {
    const { sharers, example } = sharersOf(bdd, kind, values);
    const indices = sharers.map((vertex) => 1 + vertex - FIRST_INNER);
    const shared = indices.reduce((sum, index) => sum + sizes[index], 0);
    const loss = shared / (shared + sizes[0]);
    return example && loss > TOLERATED_LOSS ? { indices, example, loss } : undefined;
  });
  if (!found) return undefined;
  const sharers = found.indices.map((index) => nodes[index]);
  return hazard(netlist, output, sharers, valuesText(netlist, inputs, found.example), found.loss);
}

/** When one of a storage node's neighbours, of larger capacitance, is joined to it while nothing drives either. */
function checkStored(logic: Logic, node: number, neighbour: number, loss: number): Finding | undefined {
  const { netlist, live } = logic.gates.survey;
  const { transistors } = netlist;
  const around = [node, neighbour].flatMap((each) => [...members(channelsOf(netlist), each)]).filter((t) => live[t]);
  const inputs = [...new Set(around.map((t) => transistors.gate[t]))];
  if (inputs.length > MAX_GATE_INPUTS) return undefined;
  const switches = around.map((t) => ({
    type: transistors.type[t],
    gate: inputs.indexOf(transistors.gate[t]),
    joinsThem: transistors.source[t] + transistors.drain[t] === node + neighbour,
  }));
  const example = logic.ask(JSON.stringify(switches), inputs, (bdd, values) => {
    const anyOn = (wanted: boolean): number =>
      switches.reduce((any, each) => (each.joinsThem === wanted ? bdd.or(any, switchOf(each, values)) : any), FALSE);
    return exampleOf(bdd, bdd.and(anyOn(true), not(anyOn(false))), values);
  });
  return example && hazard(netlist, node, [neighbour], valuesText(netlist, inputs, example), loss);
}

/**
 * Dynamic storage: a node that gates transistors, and that a pass transistor joins to an undriven
 * node of like capacitance. Neither then decides. Only a netlist's own capacitances are good enough to say so.
 */
export function* checkStorage(logic: Logic): Generator<Finding> {
  const { netlist, pins } = logic.gates.survey;
  const { capacitance, count } = netlist.nodes;
  const isDynamic = (node: number): boolean =>
    !pins[node] &&
    !isInput(netlist, node) &&
    members(channelsOf(netlist), node).every((t) => !isInput(netlist, otherEnd(netlist.transistors, t, node)));
  for (let node = 0; node < count; node++) {
    if (!(capacitance[node] > 0) || !hasFanout(netlist, node) || logic.gates.kindAt(node) || !isDynamic(node)) continue;
    for (const neighbour of new Set(
      members(channelsOf(netlist), node).map((t) => otherEnd(netlist.transistors, t, node)),
    )) {
      const loss = capacitance[neighbour] / (capacitance[neighbour] + capacitance[node]);
      if (!(loss > TOLERATED_LOSS && loss < 1 - TOLERATED_LOSS) || logic.gates.kindAt(neighbour)) continue;
      const finding = isDynamic(neighbour) && checkStored(logic, node, neighbour, loss);
      if (finding) yield finding;
    }
  }
}
