// A counterexample's run, as waveforms and as a script for the simulator.
import { isGeneratedName } from "../../lib/netlist/names.ts";
import { isInput, isPort, isSupply } from "../../lib/netlist/netlist.ts";
import type { Run } from "../../lib/ste/replay.ts";
import type { ProofResult } from "../../lib/ste/result.ts";
import { VALUE_LETTERS, X } from "../../lib/sim/values.ts";
import { VcdWriter } from "../vcd/write.ts";
import { resultText } from "./report.ts";

/** In a larger design only the ports, and the nodes that the assertion names, are written. */
const MOST_NODES_SHOWN = 10_000;
const SETTINGS_PER_LINE = 8;

export function writeWaveforms({ netlist, moments }: Run, write: (text: string) => void): void {
  const { names, nodes, vectors } = netlist;
  const mentioned = new Set(moments.flatMap(({ givens, expects }) => [...givens.keys(), ...expects.keys()]));
  const isShown = (node: number): boolean =>
    mentioned.has(node) ||
    (!isSupply(netlist, node) &&
      (isPort(netlist, node) ||
        isInput(netlist, node) ||
        (nodes.count <= MOST_NODES_SHOWN && !isGeneratedName(names.of(node)))));
  const signals = [...nodes.flags.keys()].filter(isShown).map((node) => ({ name: names.of(node), nodes: [node] }));
  const wide = vectors.filter((vector) => vector.nodes.every(isShown));
  const vcd = new VcdWriter([...wide, ...signals], write, { top: netlist.name });
  const values = new Uint8Array(nodes.count).fill(X);
  moments.forEach(({ changed, after }, time) => {
    changed.forEach((node, at) => (values[node] = after[at]));
    vcd.sample(time, (node) => values[node]);
  });
  vcd.advance(moments.length);
}

/** MOSSIM commands that drive the run's givens and verify its expectations, so that they fail as the proof did. */
export function* scriptLines(
  result: ProofResult,
  { netlist, timing, moments, stepLimit, glitch }: Run,
): Generator<string> {
  // The simulator knows every node by its number too, which serves where a name would not be one word.
  const nameOf = (node: number): string =>
    /^[/#]|[\s\p{Cc}]|-$/u.test(netlist.names.of(node)) ? `#${node + 1}` : netlist.names.of(node);
  const setting = ([node, value]: [number, number]): string => `${nameOf(node)}:${VALUE_LETTERS[value]}`;
  function* command(name: string, words: readonly string[]): Generator<string> {
    for (let at = 0; at < words.length; at += SETTINGS_PER_LINE)
      yield `${name} ${words.slice(at, at + SETTINGS_PER_LINE).join(" ")}\n`;
  }

  yield resultText(result).replace(/^(?=.)/gm, "# ");
  if (timing === "phase") yield `limit step:${stepLimit}\n`;
  let inputs = new Map<number, number>();
  let held: number[] = [];
  for (const [time, { givens, driven, expects }] of moments.slice(0, (result.time ?? Infinity) + 1).entries()) {
    yield `\n# time ${time}\n`;
    const previous = inputs;
    inputs = new Map([...givens].filter(([node]) => isInput(netlist, node) && !isSupply(netlist, node)));
    const dropped = [...previous.keys()].filter((node) => !inputs.has(node)).map((node) => setting([node, X]));
    yield* command("set", [
      ...[...inputs].filter(([node, value]) => previous.get(node) !== value).map(setting),
      ...dropped,
    ]);
    yield* command("unforce", held.map(nameOf));
    // A given on a storage node holds through a phase, but a step only begins with it.
    const stored = [...givens].filter(([node]) => !isInput(netlist, node) && !driven.has(node));
    held = [...driven, ...(timing === "phase" ? stored.map(([node]) => node) : [])];
    yield* command(
      "force",
      held.map((node) => setting([node, givens.get(node) ?? X])),
    );
    if (timing === "step") yield* command("set", stored.map(setting));
    if (glitch && time === result.time) {
      if (glitch.steps > 0) yield `step ${glitch.steps}\n`;
      yield* command("verify", [setting([glitch.node, expects.get(glitch.node) ?? X])]);
      return;
    }
    if (timing === "phase") yield "phase\n";
    yield* command("verify", [...expects].map(setting));
    if (timing === "step" && time !== result.time) yield "step\n";
  }
}
