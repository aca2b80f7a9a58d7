// System set-up (manual, 5.4).
import { counted } from "../../../../lib/diagnostics/wording.ts";
import { BlockInstance } from "../../../../lib/sim/blocks.ts";
import { refuseWord, type Word } from "../../lines.ts";
import { fileArgument, parseValue, phaseOption, splitSetting, withExtension, withRadix } from "../arguments.ts";
import { type CommandTable, type Context, onDesign } from "../command.ts";
import { type Design, EVERY_PHASE, type Watch } from "../design.ts";
import { BINARY } from "../radix.ts";

async function read(context: Context): Promise<void> {
  const { session } = context;
  const source = session.findFile(fileArgument(context), "ntk");
  const { nodes, transistors, blocks } = (await session.open(await session.host.readNetwork(source), source.name))
    .netlist;
  const counts = [
    counted(nodes.count, "node"),
    counted(transistors.count, "transistor"),
    counted(blocks.length, "block"),
  ];
  session.transcript.print(`    ${counts.join(", ")}`);
}

function write({ netlist, network, symbols }: Design, context: Context): Promise<void> {
  const whole = { ...netlist, vectors: symbols.vectors, blocks: network.blocks.map(({ declaration }) => declaration) };
  return context.session.host.writeNetwork(whole, withExtension(fileArgument(context).text, "ntk"));
}

function clock(design: Design, { words }: Context): void {
  let length: number | undefined;
  const waves = words.map((word) => {
    const { signal, value } = splitSetting(design, word);
    const values = parseValue(design, value, BINARY);
    if (signal.nodes.length !== 1) throw refuseWord(word, `a clock is one node, and ${signal.name} is a vector`);
    if (values.length !== (length ??= values.length))
      throw refuseWord(word, "all clock sequences must have one length");
    return { node: signal.nodes[0], values };
  });
  design.simulation.setClock(waves);
}

/** A watch for each word that is no option; for "*", one without a subject. */
function parseWatches(design: Design, words: readonly Word[], allowsAll: boolean): (Watch | { phase: number })[] {
  const watches: (Watch | { phase: number })[] = [];
  let phase = design.currentPhase;
  for (const [word, radix] of withRadix(words)) {
    const chosen = word.text === "/*" ? EVERY_PHASE : phaseOption(design, word);
    if (chosen !== undefined) phase = chosen;
    else if (allowsAll && word.text === "*") watches.push({ phase });
    else {
      const subject = design.subject(word);
      watches.push({ phase, subject: radix && !(subject instanceof BlockInstance) ? { ...subject, radix } : subject });
    }
  }
  return watches;
}

function sameSubject(a: Watch["subject"], b: Watch["subject"]): boolean {
  if (a instanceof BlockInstance || b instanceof BlockInstance) return a === b;
  return a.nodes.length === b.nodes.length && a.nodes.every((node, bit) => node === b.nodes[bit]);
}

/** Removing one phase from a watch on every phase leaves it on the others. */
function remove(design: Design, phase: number, fits: (subject: Watch["subject"]) => boolean): void {
  const others = Array.from({ length: design.simulation.phasesPerCycle }, (_, index) => index + 1).filter(
    (other) => other !== phase,
  );
  design.watches = design.watches.flatMap((old) => {
    if (!fits(old.subject)) return [old];
    if (phase === EVERY_PHASE || phase === old.phase) return [];
    return old.phase === EVERY_PHASE ? others.map((other) => ({ ...old, phase: other })) : [old];
  });
}

function watch(design: Design, { words }: Context): void {
  const label = (subject: Watch["subject"]): unknown =>
    subject instanceof BlockInstance ? subject : subject.name.toLowerCase();
  for (const added of parseWatches(design, words, false) as Watch[]) {
    const repeats = (old: Watch["subject"]): boolean =>
      sameSubject(old, added.subject) && label(old) === label(added.subject);
    if (design.watches.some(({ subject }) => repeats(subject))) remove(design, added.phase, repeats);
    design.watches.push(added);
  }
}

function unwatch(design: Design, { words }: Context): void {
  for (const removed of parseWatches(design, words, true)) {
    remove(design, removed.phase, (subject) => !("subject" in removed) || sameSubject(subject, removed.subject));
  }
}

export const SETUP_COMMANDS: CommandTable = {
  read: { usage: "FILE", summary: "Reads a netlist or a layout; every node starts at X.", run: read },
  write: onDesign("FILE", "Writes the network, with its vectors and blocks.", write),
  clock: onDesign("{NODE:SEQUENCE}", "Gives each clock node its value in each phase of a cycle.", clock),
  watch: onDesign("{NAME | /PHASE | /* | /FORMAT}", "Prints values after a phase of every cycle.", watch),
  unwatch: onDesign("{NAME | /PHASE | /* | *}", "Removes watches.", unwatch),
};
