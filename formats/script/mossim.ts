// The simulator's commands (manual, section 5).
import type { Finding } from "../../lib/diagnostics/finding.ts";
import { counted, didYouMean, listed } from "../../lib/diagnostics/wording.ts";
import { NONE } from "../../lib/netlist/netlist.ts";
import type { Simulation } from "../../lib/sim/simulation.ts";
import { VALUE_LETTERS } from "../../lib/sim/values.ts";
import { type CommandLine, expandAbbreviation, refuseWord, type Word } from "./lines.ts";

export interface ScriptOutput {
  print(line: string): void;
  report(finding: Finding): void;
}

interface Signal {
  readonly name: string;
  readonly nodes: readonly number[];
}

const EVERY_PHASE = 0;

export class MossimInterpreter {
  private readonly vectors = new Map<string, readonly number[]>();
  private readonly watches: { phase: number; signal: Signal }[] = [];
  private readonly commands: Record<string, (line: CommandLine) => void> = {
    clock: ({ words }) => this.clock(words),
    vector: (line) => this.vector(line),
    set: ({ words }) => this.drive(words, "set"),
    force: ({ words }) => this.drive(words, "force"),
    unforce: ({ words }) =>
      words.flatMap((word) => this.signal(word).nodes).forEach((node) => this.simulation.engine.release(node)),
    phase: (line) => this.repeat(line, () => this.phase(line.command)),
    cycle: (line) => this.repeat(line, () => this.cycle(line.command)),
    watch: ({ words }) => this.watch(words),
    get: ({ words }) => this.show(words.length > 0 ? words.map((word) => this.signal(word)) : this.watched()),
    verify: ({ words }) => this.verify(words),
  };

  constructor(
    private readonly simulation: Simulation,
    private readonly output: ScriptOutput,
  ) {
    for (const { name, nodes } of simulation.netlist.vectors) this.vectors.set(name.toLowerCase(), nodes);
  }

  execute(line: CommandLine): void {
    this.commands[expandAbbreviation(line.command, Object.keys(this.commands), "command")](line);
  }

  private clock(words: readonly Word[]): void {
    const waves = words.map((word) => ({ word, ...this.setting(word) }));
    for (const { word, signal, values } of waves) {
      if (signal.nodes.length !== 1) throw refuseWord(word, `a clock is one node, and ${signal.name} is a vector`);
      if (values.length !== waves[0].values.length) throw refuseWord(word, "all clock sequences must have one length");
    }
    this.simulation.setClock(waves.map(({ signal, values }) => ({ node: signal.nodes[0], values })));
  }

  private vector({ command, words: [name, ...parts] }: CommandLine): void {
    if (parts.length === 0) throw refuseWord(command, "vector needs a name and its nodes");
    this.vectors.set(
      name.text.toLowerCase(),
      parts.flatMap((word) => this.signal(word).nodes),
    );
  }

  private drive(words: readonly Word[], how: "set" | "force"): void {
    this.schedule(words, "before", (signal, values) => {
      signal.nodes.forEach((node, bit) => this.simulation.engine[how](node, values[bit]));
    });
  }

  private verify(words: readonly Word[]): void {
    this.schedule(words, "after", (signal, values, { position }) => {
      const [expected, actual] = [values.map((value) => VALUE_LETTERS[value]).join(""), this.valueText(signal)];
      if (actual === expected) return;
      const message = `at ${this.time()}, ${signal.name} is ${actual}, not ${expected}`;
      this.output.report({ rule: "verify", severity: "error", message, nodes: [signal.name], position });
    });
  }

  /** Acts on each `name:value` now or, after a `/n`, at phase n. */
  private schedule(
    words: readonly Word[],
    when: "before" | "after",
    act: (signal: Signal, values: number[], word: Word) => void,
  ): void {
    let phase: number | undefined;
    for (const word of words) {
      if (/^\/\d+$/.test(word.text)) {
        phase = this.phaseNumber(word);
        continue;
      }
      const { signal, values } = this.setting(word);
      if (values.length !== signal.nodes.length) {
        throw refuseWord(word, `${signal.name} has ${counted(signal.nodes.length, "bit")}, not ${values.length}`);
      }
      if (phase === undefined) act(signal, values, word);
      else this.simulation.defer(phase, when, () => act(signal, values, word));
    }
  }

  private watch(words: readonly Word[]): void {
    let phase = this.simulation.phase || this.simulation.phasesPerCycle;
    for (const word of words) {
      if (word.text === "/*") phase = EVERY_PHASE;
      else if (/^\/\d+$/.test(word.text)) phase = this.phaseNumber(word);
      else this.watches.push({ phase, signal: this.signal(word) });
    }
  }

  private repeat({ words: [count] }: CommandLine, action: () => void): void {
    if (count && !/^\d+$/.test(count.text)) throw refuseWord(count, `expected a count, not "${count.text}"`);
    for (let left = Number(count?.text ?? 1); left > 0; left--) action();
  }

  private cycle(command: Word): void {
    do this.phase(command);
    while (this.simulation.nextPhase !== 1);
  }

  private phase({ position }: Word): void {
    const { simulation } = this;
    if (!simulation.runPhase()) {
      const nodes = simulation.engine.changed().map((node) => simulation.netlist.names.of(node));
      const message = `at ${this.time()}, the network does not settle: ${listed(nodes)} still change`;
      this.output.report({ rule: "oscillation", severity: "error", message, nodes, position });
    }
    this.show(this.watched());
  }

  private watched(): Signal[] {
    return this.watches
      .filter(({ phase }) => phase === EVERY_PHASE || phase === this.simulation.phase)
      .map(({ signal }) => signal);
  }

  private show(signals: readonly Signal[]): void {
    if (signals.length === 0) return;
    this.output.print(
      `${this.time().padStart(7)}| ${signals.map((signal) => `${signal.name}:${this.valueText(signal)}`).join(" ")}`,
    );
  }

  private time(): string {
    return `${this.simulation.cycle}.${this.simulation.phase}`;
  }

  private valueText({ nodes }: Signal): string {
    return nodes.map((node) => VALUE_LETTERS[this.simulation.engine.value(node)]).join("");
  }

  private phaseNumber(word: Word): number {
    const [phase, phases] = [Number(word.text.slice(1)), this.simulation.phasesPerCycle];
    if (phase < 1 || phase > phases) throw refuseWord(word, `the clock has phases 1 to ${phases}`);
    return phase;
  }

  private setting(word: Word): { signal: Signal; values: number[] } {
    const [, name, digits] = /^(.+):([01x]+)$/i.exec(word.text) ?? [];
    if (!name) throw refuseWord(word, `expected a name, ":" and a value of 0, 1 and X, not "${word.text}"`);
    return {
      signal: this.signal({ ...word, text: name }),
      values: [...digits.toUpperCase()].map((digit) => VALUE_LETTERS.indexOf(digit)),
    };
  }

  private signal(word: Word): Signal {
    const { names } = this.simulation.netlist;
    const nodes = this.vectors.get(word.text.toLowerCase()) ?? [names.find(word.text)];
    if (nodes[0] !== NONE) return { name: word.text, nodes };
    throw refuseWord(
      word,
      `there is no node or vector ${word.text}${didYouMean(word.text, [...this.vectors.keys(), ...names])}`,
    );
  }
}
