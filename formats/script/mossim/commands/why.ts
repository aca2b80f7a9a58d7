// The why command: a tracer's findings in words.
import { counted, listed } from "../../../../lib/diagnostics/wording.ts";
import { D_TYPE, isSupply, otherEnd, TYPE_LETTERS } from "../../../../lib/netlist/netlist.ts";
import {
  CHARGE_SHARING,
  DYNAMIC_SHARING,
  LEAKED,
  SHORT_CIRCUIT,
  STATE_LETTERS,
  TRANSITION,
  UNINITIALIZED,
} from "../../../../lib/sim/causes.ts";
import { BLOCK_DRIVEN, CLOCKED, FORCED } from "../../../../lib/sim/network.ts";
import { VALUE_LETTERS, X } from "../../../../lib/sim/values.ts";
import { type Explanation, type Path, Tracer } from "../../../../lib/sim/why.ts";
import { refuseWord } from "../../lines.ts";
import { type Context, refuseIfSymbolic } from "../command.ts";
import type { Design } from "../design.ts";

const MOST_TRAILS = 3;
/** A longer trail loses its middle. */
const MOST_STEPS = 12;

const HISTORIES = new Map([
  [UNINITIALIZED, "it has never been driven to 0 or 1"],
  [CHARGE_SHARING, "it shared charge with a node of the same size and the opposite value"],
  [SHORT_CIRCUIT, "it was cut off during a fight"],
  [TRANSITION, "it was cut off while its value was changing, in a race"],
  [DYNAMIC_SHARING, "it caught a glitch from dynamic charge sharing"],
  [LEAKED, "its charge outlived the chargehold limit"],
]);

class Narrator {
  constructor(private readonly design: Design) {}

  name(node: number): string {
    return this.design.netlist.names.of(node);
  }

  *lines(explanation: Explanation): Generator<string> {
    const { node, reason, paths } = explanation;
    yield `${this.name(node)} is ${STATE_LETTERS[this.design.network.state(node)]}: ${this.reasonText(explanation)}`;
    if (reason !== "stored") for (const path of paths) yield `    ${this.pathText(path)}`;
  }

  private reasonText({ node, reason, paths, suspects, neighbours }: Explanation): string {
    const { network } = this.design;
    switch (reason) {
      case "held":
        return this.holdText(node);
      case "unsettled":
        return "the network has not settled, and the next step changes it";
      case "path":
        return network.isDriven(paths[0].source) ? `driven by ${this.name(paths[0].source)}` : "stored charge";
      case "fight":
        return "a fight between paths of equal strength";
      case "sharing":
        return "shared charge, between nodes of equal size and opposite values";
      case "degraded":
        return "an unrestored level: a 1 through an n-type transistor, or a 0 through a p-type";
      case "stored":
        return this.storedText(node, neighbours);
      case "inherited":
        return `it depends on ${listed(suspects.map((suspect) => this.name(suspect)))}`;
    }
  }

  private holdText(node: number): string {
    const { network, netlist } = this.design;
    const hold = network.holds[node];
    if (hold === FORCED) return "it is forced";
    if (hold === CLOCKED) return "it is a clock";
    if (hold === BLOCK_DRIVEN) {
      const blocks = network.blocks.filter(({ declaration }) => declaration.outputs.includes(node));
      const unknown = blocks
        .flatMap(({ declaration }) => declaration.inputs)
        .filter((input) => network.value(input) === X);
      const inputs =
        network.value(node) === X && unknown.length > 0
          ? `, with X at ${listed(unknown.map((input) => this.name(input)))}`
          : "";
      return `an output of block ${listed(blocks.map(({ declaration }) => declaration.name))}${inputs}`;
    }
    if (isSupply(netlist, node)) return "a supply";
    return network.value(node) === X ? "an undriven input; set it" : "an input";
  }

  private storedText(node: number, neighbours: readonly number[]): string {
    const { network } = this.design;
    const { switches } = network.settings;
    if (switches.static) return "it may be isolated from every input, and the static switch is on";
    const company =
      neighbours.length > 0 ? `, and it shares charge with ${listed(neighbours.map((other) => this.name(other)))}` : "";
    const history =
      HISTORIES.get(network.state(node)) ??
      (switches.explain ? "it stored an X" : 'run with "switch explain:1" to learn how the X got there');
    return `nothing drives it${company}; ${history}`;
  }

  /** "0 from Gnd -[n2 a:1]- mid -[n2 b:X]- out". */
  private pathText({ value, source, transistors: route }: Path): string {
    const { network, netlist } = this.design;
    const { transistors } = netlist;
    let text = `${VALUE_LETTERS[value]} from ${network.isDriven(source) ? "" : "the charge of "}${this.name(source)}`;
    let node = source;
    for (const each of route) {
      const [type, gate] = [transistors.type[each], transistors.gate[each]];
      const control = type === D_TYPE ? "" : ` ${this.name(gate)}:${VALUE_LETTERS[network.value(gate)]}`;
      node = otherEnd(transistors, each, node);
      text += ` -[${TYPE_LETTERS[type]}${transistors.strength[each]}${control}]- ${this.name(node)}`;
    }
    return text;
  }
}

function* traceLines(narrator: Narrator, tracer: Tracer, node: number): Generator<string> {
  const trails = tracer.trails(node);
  const told = new Set<number>();
  for (const trail of trails.slice(0, MOST_TRAILS)) {
    const steps = trail.steps().filter((step) => !told.has(step.node));
    const skipped = steps.length > MOST_STEPS ? steps.splice(MOST_STEPS / 2, steps.length - MOST_STEPS) : [];
    for (const [index, step] of steps.entries()) {
      if (skipped.length > 0 && index === MOST_STEPS / 2)
        yield `... through ${listed(skipped.map((each) => narrator.name(each.node)))}`;
      told.add(step.node);
      yield* narrator.lines(step);
    }
    if (trail.isLoop) {
      yield `The X keeps itself alive in a feedback loop through ${narrator.name(trail.origin)}: reset the circuit, or force that node for a phase.`;
    }
  }
  const others = trails.slice(MOST_TRAILS).map(({ origin }) => narrator.name(origin));
  if (others.length > 0) yield `The X has ${counted(others.length, "more origin")}: ${listed(others)}`;
}

export function why(design: Design, { session, command, words }: Context): void {
  if (words.length === 0) throw refuseWord(command, "why needs a node or a vector");
  refuseIfSymbolic(design, command);
  const [narrator, tracer] = [new Narrator(design), new Tracer(design.network)];
  for (const { nodes } of words.map((word) => design.symbols.signal(word))) {
    // Of a vector that has Xs, only they are of interest.
    const unknown = nodes.filter((node) => design.network.value(node) === X);
    for (const node of unknown.length > 0 ? unknown : nodes) {
      for (const line of traceLines(narrator, tracer, node)) session.transcript.print(line);
    }
  }
}
