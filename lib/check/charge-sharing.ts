import { FALSE, not } from "../bdd/bdd.ts";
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

/** Capacitances in one unit: the netlist's if it has them all, else estimated from the transistors that touch each node. */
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

/** A precharged gate without a keeper, whose inputs can join its output to the inner nodes of a stack that is not conducting. */
export function checkPrecharged(logic: Logic, output: number, kind: GateKind): Finding | undefined {
  const { gates } = logic;
  const { netlist } = gates.survey;
  const inner = kind.slots.slice(FIRST_INNER).map((slot) => gates.nodeIn(output, slot));
  const [own, ...others] = capacitances(netlist, [output, ...inner]);
  const lossTo = (shared: number): number => shared / (shared + own);
  if (lossTo(others.reduce((sum, each) => sum + each, 0)) <= TOLERATED_LOSS) return undefined;
  if (!hasFanout(netlist, output)) return undefined;

  const bdd = logic.nextBdd();
  const inputs = gates.inputsOf(output);
  const values = logic.functionsOf(bdd, inputs);
  const joined = pathsFromOutput(bdd, kind, (edge) => switchOf(edge, values));
  let condition = not(bdd.or(bdd.or(joined[UP], joined[DOWN]), joined[ELSEWHERE]));
  const sharers: number[] = [];
  let shared = 0;
  inner.forEach((node, index) => {
    const narrower = bdd.and(condition, joined[FIRST_INNER + index]);
    if (narrower === FALSE) return;
    condition = narrower;
    sharers.push(node);
    shared += others[index];
  });
  if (lossTo(shared) <= TOLERATED_LOSS) return undefined;
  return hazard(
    netlist,
    output,
    sharers,
    valuesText(netlist, inputs, exampleOf(bdd, condition, values)),
    lossTo(shared),
  );
}

/** When one of a storage node's neighbours, of larger capacitance, is joined to it while nothing drives either. */
function checkStored(logic: Logic, node: number, neighbour: number, loss: number): Finding | undefined {
  const { netlist, live } = logic.gates.survey;
  const { transistors } = netlist;
  const around = [node, neighbour].flatMap((each) => [...members(channelsOf(netlist), each)]).filter((t) => live[t]);
  const inputs = [...new Set(around.map((t) => transistors.gate[t]))];
  if (inputs.length > MAX_GATE_INPUTS) return undefined;
  const bdd = logic.nextBdd();
  const values = logic.functionsOf(bdd, inputs);
  let [between, elsewhere] = [FALSE, FALSE];
  for (const t of around) {
    const on = switchOf({ type: transistors.type[t], gate: inputs.indexOf(transistors.gate[t]) }, values);
    const joinsThem = transistors.source[t] + transistors.drain[t] === node + neighbour;
    if (joinsThem) between = bdd.or(between, on);
    else elsewhere = bdd.or(elsewhere, on);
  }
  const condition = bdd.and(between, not(elsewhere));
  if (condition === FALSE) return undefined;
  return hazard(netlist, node, [neighbour], valuesText(netlist, inputs, exampleOf(bdd, condition, values)), loss);
}

/**
 * Dynamic storage: a node that gates transistors, and that one pass transistor or transmission gate joins to an undriven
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
