// The status command (manual, 5.7.3).
import { members } from "../../../../lib/collections/groups.ts";
import { channelsOf, fanoutOf } from "../../../../lib/netlist/adjacency.ts";
import { D_TYPE, isInput, MAX_RANK, TYPE_LETTERS } from "../../../../lib/netlist/netlist.ts";
import { BlockInstance } from "../../../../lib/sim/blocks.ts";
import { STATE_LETTERS } from "../../../../lib/sim/causes.ts";
import type { ModeSolver } from "../../../../lib/sim/mode-solver.ts";
import { X } from "../../../../lib/sim/values.ts";
import { refuseWord, textOfWords, type Word } from "../../lines.ts";
import type { Context } from "../command.ts";
import type { Design } from "../design.ts";
import { BINARY } from "../radix.ts";
import { blockStatus } from "../running.ts";

/** Indexed by what holds a node. */
const HOLD_TEXTS = ["", ", forced", ", a clock", ", driven by a block"];
/** Indexed by a transistor's state. */
const CONDUCTION_TEXTS = ["off", "on", "unknown"];

function signalText(strength: number): string {
  return strength === 0 ? "0" : strength > MAX_RANK ? `g${strength - MAX_RANK}` : `k${strength}`;
}

/** Its gate cannot affect any node. */
function isRedundant({ netlist: { transistors }, network }: Design, transistor: number): boolean {
  const [source, drain] = [transistors.source[transistor], transistors.drain[transistor]];
  return (
    transistors.type[transistor] === D_TYPE || source === drain || (network.isDriven(source) && network.isDriven(drain))
  );
}

function* nodeLines(design: Design, solver: ModeSolver, node: number): Generator<string> {
  const { netlist, network } = design;
  const { type, strength, gate, source, drain } = netlist.transistors;
  const valued = (each: number): string => {
    const name = netlist.names.of(each);
    return `${name}:${design.valueText({ name, nodes: [each], radix: BINARY })}`;
  };
  const transistorText = (each: number): string => {
    const terminals = [gate[each], source[each], drain[each]].map(valued).join(" ");
    return `${TYPE_LETTERS[type[each]]} ${strength[each]} ${terminals} (${CONDUCTION_TEXTS[solver.stateOf(each)]})`;
  };
  let kind = isInput(netlist, node) ? "input" : `storage, size ${netlist.nodes.size[node]}`;
  if (!network.isDriven(node)) {
    solver.solve(node);
    kind += `, r:${signalText(solver.r[node])} u:${signalText(solver.u[node])} d:${signalText(solver.d[node])}`;
  }
  yield `${valued(node)} ${kind}${HOLD_TEXTS[network.holds[node]]}`;
  for (const each of members(fanoutOf(netlist), node)) {
    if (!network.settings.switches.redundant || !isRedundant(design, each)) yield `  fanout  ${transistorText(each)}`;
  }
  for (const each of members(channelsOf(netlist), node)) yield `  channel ${transistorText(each)}`;
}

function nodesAsked({ network }: Design, word: Word): [string, number[]] {
  if (word.text === "?") return ["perturbed:", network.unstableNodes()];
  const state = STATE_LETTERS.indexOf(word.text[1].toUpperCase());
  if (state < 0) throw refuseWord(word, `the states are ${[...STATE_LETTERS].join(", ")}`);
  if (state > X && !network.settings.switches.explain) throw refuseWord(word, `${word.text} needs "switch explain:1"`);
  const isIn = (node: number): boolean => (state > X ? network.state(node) : network.value(node)) === state;
  return [`at ${STATE_LETTERS[state]}:`, [...network.holds.keys()].filter(isIn)];
}

export function status(design: Design, { session: { transcript }, words }: Context): void {
  let solver: ModeSolver | undefined;
  for (const [index, word] of words.entries()) {
    if (/^\?.?$/.test(word.text)) {
      const [head, nodes] = nodesAsked(design, word);
      transcript.list(head, nodes.length > 0 ? nodes.map((node) => design.netlist.names.of(node)) : ["none"]);
      continue;
    }
    const subject = design.subject(word);
    if (subject instanceof BlockInstance)
      return transcript.printLines(blockStatus(subject, textOfWords(words.slice(index + 1))));
    solver ??= design.network.solver();
    for (const node of subject.nodes) for (const line of nodeLines(design, solver, node)) transcript.print(line);
  }
}
