// IRSIM's command files, on the switch-level model. There is no RC timing: every step lasts until the network is
// stable.
import { isInput } from "../../lib/netlist/netlist.ts";
import { VALUE_LETTERS, X } from "../../lib/sim/values.ts";
import { stepLimitOf } from "../../lib/sim/vectors.ts";
import { type CommandLine, refuseWord, textOfWords, type Word } from "../script/lines.ts";
import { fileArgument, refuseExtra, wholeNumber } from "../script/mossim/arguments.ts";
import { joined } from "../script/mossim/commands/naming.ts";
import type { Design } from "../script/mossim/design.ts";
import { BINARY } from "../script/mossim/radix.ts";
import { type Session, Stop } from "../script/mossim/session.ts";
import type { Signal } from "../script/mossim/symbols.ts";
import { textOf } from "../source.ts";
import { expandIterators, fitsPattern, irsimLines, parseBits, RELEASE } from "./syntax.ts";

const DEFAULT_STEP_NANOSECONDS = 10;
/** Commands that only draw, trace or log. */
const DISPLAY_ONLY = new Set(
  "ana analyzer clear Xdisplay t logfile ? ! inputs printp printx path changes activity stats flush".split(" "),
);

export class IrsimInterpreter {
  /** Newest first, as IRSIM shows them. */
  private watched: Signal[] = [];
  private sequences: { signal: Signal; values: number[][] }[] = [];
  private nextPhase = 0;
  private stepSize = DEFAULT_STEP_NANOSECONDS;
  private time = 0;
  private displaysAutomatically = true;
  private readonly skipped = new Set<string>();
  private readonly commands = new Map<string, (line: CommandLine) => void | Promise<void>>(
    Object.entries({
      h: ({ words }) => this.driveAll(words, 1),
      l: ({ words }) => this.driveAll(words, 0),
      u: ({ words }) => this.driveAll(words, X),
      x: ({ words }) => this.driveAll(words, RELEASE),
      s: (line) => this.step(line),
      c: (line) => this.cycles(line),
      p: (line) => this.onePhase(line),
      vector: (line) => this.vector(line),
      setvector: (line) => this.setVector(line),
      set: (line) => this.setVector(line),
      clock: (line) => this.clock(line),
      w: ({ words }) => this.watch(words),
      d: ({ words }) => this.show(words.length > 0 ? this.signals(words) : this.watched, "get"),
      display: ({ words }) => this.display(words),
      assert: (line) => this.assert(line),
      print: ({ words }) => this.session.transcript.print(textOfWords(words)),
      "@": (line) => this.include(line),
      stepsize: ({ words }) => this.setStepSize(words),
      model: (line) => this.model(line),
      exit: (line) => this.exit(line),
    } satisfies Record<string, (line: CommandLine) => void | Promise<void>>),
  );

  constructor(
    private readonly session: Session,
    readonly design: Design,
  ) {
    const { limits } = session.settings;
    // A test bench cannot raise the limit, so it is one that only an oscillation reaches.
    limits.step = Math.max(limits.step, stepLimitOf(design.netlist));
  }

  async runText(text: string, file: string): Promise<void> {
    for (const line of irsimLines(text, file)) {
      const { command } = line;
      const action = this.commands.get(command.text);
      if (action) await action(line);
      else if (DISPLAY_ONLY.has(command.text))
        this.noteOnce(command, `"${command.text}" only displays, and is skipped`);
      else
        throw refuseWord(
          command,
          `the IRSIM command "${command.text}" is not supported; these are: ${[...this.commands.keys()].join(" ")}`,
        );
    }
  }

  private noteOnce({ position }: Word, message: string): void {
    if (!this.skipped.has(message)) this.session.note("irsim", message, position);
    this.skipped.add(message);
  }

  private signals(words: readonly Word[]): Signal[] {
    const { symbols } = this.design;
    return expandIterators(words).flatMap((word) => {
      const signal = symbols.findSignal(word.text);
      if (signal) return [signal];
      const names = word.text.includes("*") ? [...symbols.names()].filter((name) => fitsPattern(word.text, name)) : [];
      if (names.length === 0) throw symbols.unknown(word);
      return names.map((text) => symbols.signal({ ...word, text }));
    });
  }

  /** The one node or vector that a command begins with, and the words after it. */
  private subject({ command, words: [name, ...rest] }: CommandLine): [Signal, Word[]] {
    if (!name) throw refuseWord(command, `${command.text} needs a node or a vector`);
    const signals = this.signals([name]);
    if (signals.length > 1) throw refuseWord(name, `${name.text} names more than one node or vector`);
    return [signals[0], rest];
  }

  private drive({ nodes }: Signal, values: readonly number[]): void {
    const { simulation, netlist } = this.design;
    nodes.forEach((node, bit) => {
      if (values[bit] === RELEASE) simulation.release(node);
      else if (isInput(netlist, node)) simulation.set(node, values[bit]);
      else simulation.force(node, values[bit]);
    });
  }

  private driveAll(words: readonly Word[], value: number): void {
    for (const signal of this.signals(words))
      this.drive(
        signal,
        signal.nodes.map(() => value),
      );
  }

  private vector({ command, words: [name, ...parts] }: CommandLine): void {
    if (parts.length === 0) throw refuseWord(command, "vector needs a name and its nodes");
    const vector = this.design.symbols.defineVector(
      name,
      joined(
        name,
        this.signals(parts).map(({ nodes }) => nodes),
      ),
      BINARY,
    );
    for (const observer of this.session.host.observers) observer.vectorDefined?.(vector);
  }

  private setVector(line: CommandLine): void {
    const [signal, rest] = this.subject(line);
    if (rest.length !== 1) throw refuseWord(line.command, `${line.command.text} needs a vector and one value`);
    this.drive(signal, parseBits(rest[0], signal.nodes.length));
  }

  private clock(line: CommandLine): void {
    this.nextPhase = 0;
    if (line.words.length === 0) return void (this.sequences = []);
    const [signal, rest] = this.subject(line);
    const values = rest.map((word) => parseBits(word, signal.nodes.length));
    this.sequences = this.sequences.filter((other) => other.signal.nodes.join() !== signal.nodes.join());
    if (values.length > 0) this.sequences.push({ signal, values });
  }

  private watch(words: readonly Word[]): void {
    for (const word of words) {
      const removes = word.text.startsWith("-");
      for (const signal of this.signals([{ ...word, text: word.text.slice(Number(removes)) }])) {
        const others = this.watched.filter(({ name }) => name.toLowerCase() !== signal.name.toLowerCase());
        if (removes) this.watched = others;
        else if (others.length === this.watched.length) this.watched.unshift(signal);
      }
    }
  }

  private display(words: readonly Word[]): void {
    for (const word of words) {
      if (/^-?automatic$/.test(word.text)) this.displaysAutomatically = !word.text.startsWith("-");
      else this.noteOnce(word, `"display ${word.text}" only displays, and is skipped`);
    }
  }

  /** Vectors come before nodes, and the time last. */
  private show(signals: readonly Signal[], how: "watch" | "get"): void {
    const { session, design } = this;
    const ordered = signals.toSorted((a, b) => Number(b.nodes.length > 1) - Number(a.nodes.length > 1));
    const values = ordered.map((signal) => [signal.name, design.valueText(signal)] as const);
    for (const signal of ordered) for (const observer of session.host.observers) observer.inspected?.(how, signal);
    const lines = session.transcript.wrapped(
      "",
      values.map(([name, value]) => `${name}=${value}`),
    );
    session.transcript.sample(design.simulation, values, [...lines, `time = ${this.timeText()}`]);
  }

  private timeText(): string {
    return `${this.time.toFixed(3)}ns`;
  }

  /** "assert name [mask] value": where the mask is not 0, a bit is not compared. */
  private assert(line: CommandLine): void {
    const { session, design } = this;
    const [signal, rest] = this.subject(line);
    refuseExtra(rest, 2);
    if (rest.length === 0) return session.transcript.print(`${signal.name} = ${design.valueText(signal)}`);
    const [expected, mask] = rest
      .map((word) => parseBits(word, signal.nodes.length).map((bit) => Math.min(bit, X)))
      .reverse();
    const isCompared = (_: number, bit: number): boolean => !mask?.[bit];
    const compared = { name: signal.name, nodes: signal.nodes.filter(isCompared) };
    for (const observer of session.host.observers)
      observer.inspected?.("verify", compared, expected.filter(isCompared));
    const [actualText, expectedText] = [design.valuesOf(signal), expected].map((values) =>
      values.map((value, bit) => (isCompared(value, bit) ? VALUE_LETTERS[Math.min(value, X)] : "-")).join(""),
    );
    if (actualText === expectedText) return;
    const message = `at ${this.timeText()}, assertion failed on '${signal.name}': it is ${actualText}, not ${expectedText}`;
    session.fault({ rule: "verify", message, nodes: [signal.name], position: line.command.position });
  }

  private settle(nanoseconds: number, command: Word): void {
    const { design } = this;
    design.simulation.phaseLength = nanoseconds;
    this.time += nanoseconds;
    if (!design.simulation.runPhase()) this.session.reportOscillation(design, "", command.position);
  }

  private showWatched(): void {
    if (this.displaysAutomatically) this.show(this.watched, "watch");
  }

  private step({ command, words }: CommandLine): void {
    refuseExtra(words, 1);
    this.settle(words.length > 0 ? nanosecondsOf(words[0]) : this.stepSize, command);
    this.showWatched();
  }

  private get phasesPerCycle(): number {
    return Math.max(...this.sequences.map(({ values }) => values.length));
  }

  /** A sequence that is shorter than the longest repeats. */
  private clockPhase(command: Word): void {
    if (this.sequences.length === 0) throw refuseWord(command, "there is no clock: define one with clock");
    for (const { signal, values } of this.sequences) this.drive(signal, values[this.nextPhase % values.length]);
    this.nextPhase = (this.nextPhase + 1) % this.phasesPerCycle;
    this.settle(this.stepSize, command);
  }

  private onePhase({ command, words }: CommandLine): void {
    refuseExtra(words, 0);
    this.clockPhase(command);
    this.showWatched();
  }

  private cycles({ command, words }: CommandLine): void {
    refuseExtra(words, 1);
    const count = words.length > 0 ? wholeNumber(words[0], "a count") : 1;
    for (let left = count * Math.max(1, this.phasesPerCycle); left > 0; left--) this.clockPhase(command);
    this.showWatched();
  }

  private include(line: CommandLine): Promise<void> {
    const word = fileArgument(line);
    const file = this.session.findFile(word, "cmd");
    return this.session.nested(word, () => this.runText(textOf(file), file.name));
  }

  private setStepSize(words: readonly Word[]): void {
    refuseExtra(words, 1);
    if (words.length > 0) this.stepSize = nanosecondsOf(words[0]);
    else this.session.transcript.print(`stepsize = ${this.stepSize.toFixed(6)}`);
  }

  private model({ words: [name] }: CommandLine): void {
    if (!name) this.session.transcript.print("model = switch");
    else if (name.text === "linear") this.noteOnce(name, "there is no RC timing, so the switch model is used");
    else if (name.text !== "switch") throw refuseWord(name, `the models are switch and linear, not "${name.text}"`);
  }

  private exit({ words: [status] }: CommandLine): void {
    if (status && wholeNumber(status, "a status") !== 0) {
      this.session.fault({
        rule: "irsim",
        message: `the test bench exits with status ${status.text}`,
        nodes: [],
        position: status.position,
      });
    }
    throw new Stop("quit");
  }
}

function nanosecondsOf(word: Word): number {
  const nanoseconds = Number(word.text.replace(/ns$/, ""));
  if (!(nanoseconds > 0 && Number.isFinite(nanoseconds)))
    throw refuseWord(word, `expected a time in nanoseconds, not "${word.text}"`);
  return nanoseconds;
}
