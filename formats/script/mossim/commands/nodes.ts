// Reading and changing nodes (manual, 5.7).
import { MAX_RANK } from "../../../../lib/netlist/netlist.ts";
import { BlockInstance } from "../../../../lib/sim/blocks.ts";
import { FORCED } from "../../../../lib/sim/network.ts";
import { VALUE_LETTERS } from "../../../../lib/sim/values.ts";
import { refuseWord, type Word } from "../../lines.ts";
import { parseSettings, parseValue, withRadix } from "../arguments.ts";
import { type CommandTable, type Context, onDesign, refuseIfSymbolic } from "../command.ts";
import type { Design } from "../design.ts";
import { BINARY, digitsText, parseDigits, type Radix } from "../radix.ts";
import { show, verify, watchedNow } from "../running.ts";
import type { Signal } from "../symbols.ts";
import { status } from "./status.ts";

function shown(design: Design, word: Word, radix: Radix | undefined): Signal | BlockInstance | [string, string] {
  const signal = design.symbols.findSignal(word.text);
  const constant = design.symbols.findConstant(word.text);
  if (signal && constant?.name !== word.text) return radix ? { ...signal, radix } : signal;
  if (!constant && (design.findBlock(word.text) || !parseDigits(word.text, radix ?? BINARY)))
    return design.subject(word);
  const chosen = radix ?? constant?.radix ?? BINARY;
  return [word.text, design.valueText({ name: word.text, nodes: [], radix: chosen }, parseValue(design, word, chosen))];
}

function get(design: Design, { session, words }: Context): void {
  const subjects = [...withRadix(words)].map(([word, radix]) => shown(design, word, radix));
  show(session, design, "get", words.length > 0 ? subjects : watchedNow(design));
}

function verifyAll(design: Design, { session, words }: Context): void {
  for (const { phase, setting } of parseSettings(design, words)) {
    if (phase === undefined) verify(session, design, setting);
    else design.futureVerifies.push({ phase, setting });
  }
}

function drive(design: Design, words: readonly Word[], how: "set" | "force"): void {
  const { simulation } = design;
  for (const { phase, setting } of parseSettings(design, words)) {
    const apply = (): void => setting.signal.nodes.forEach((node, bit) => simulation[how](node, setting.values[bit]));
    if (phase === undefined) apply();
    else simulation.beforePhase(phase, apply);
  }
}

function forcedNodes({ network: { holds } }: Design): number[] {
  return [...holds.keys()].filter((node) => holds[node] === FORCED);
}

function force(design: Design, { session, words }: Context): void {
  const settings = words.filter(({ text }) => text !== "?");
  drive(design, settings, "force");
  if (settings.length === words.length) return;
  const { netlist, network } = design;
  const forced = forcedNodes(design).map(
    (node) => `${netlist.names.of(node)}:${digitsText([network.state(node)], BINARY)}`,
  );
  session.transcript.list("forced:", forced.length > 0 ? forced : ["none"]);
}

function unforce(design: Design, { words }: Context): void {
  const nodes = words.flatMap((word) => (word.text === "*" ? forcedNodes(design) : design.symbols.signal(word).nodes));
  for (const node of nodes) if (design.network.holds[node] === FORCED) design.simulation.release(node);
}

function charge(design: Design, { command, words }: Context): void {
  const { network, simulation } = design;
  refuseIfSymbolic(design, command);
  const changes = new Map(
    words.map((word) => {
      if (!/^[01x]:[01x]$/i.test(word.text))
        throw refuseWord(word, `expected two states such as X:0, not "${word.text}"`);
      return word.text
        .toUpperCase()
        .split(":")
        .map((letter) => VALUE_LETTERS.indexOf(letter)) as [number, number];
    }),
  );
  // Behind a transistor at X a node may be isolated, and so counts.
  for (const node of network.storageNodes((each, solver) => solver.r[each] <= MAX_RANK)) {
    const value = changes.get(network.value(node));
    if (value !== undefined) simulation.set(node, value);
  }
}

const SETTINGS = "NAME:VALUE | /PHASE | /FORMAT";

export const NODE_COMMANDS: CommandTable = {
  get: onDesign("{NAME | /FORMAT}", "Prints values; alone, those that are watched.", get),
  verify: onDesign(`{${SETTINGS}}`, "Checks values, now or just after a phase.", verifyAll),
  status: onDesign(
    "{NAME | BLOCK TEXT | ? | ?STATE}",
    "Describes nodes, or lists those that are unstable or in a state.",
    status,
  ),
  set: onDesign(`{${SETTINGS}}`, "Sets inputs or charges, now or just before a phase.", (design, { words }) =>
    drive(design, words, "set"),
  ),
  force: onDesign(`{${SETTINGS} | ?}`, "Holds nodes at values, as if they were inputs.", force),
  unforce: onDesign("{NAME | *}", "Gives forced nodes back to the circuit.", unforce),
  charge: onDesign("{OLD:NEW}", "Changes every isolated node in one state to another.", charge),
};
