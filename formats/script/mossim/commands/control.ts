// Operational control (manual, 5.9).
import { detailedModes, type LimitName, type Settings, type SwitchName } from "../../../../lib/sim/settings.ts";
import { textOf } from "../../../source.ts";
import { expandAbbreviation, refuseWord, textOfWords, type Word } from "../../lines.ts";
import { fileArgument, wholeNumber, withExtension } from "../arguments.ts";
import type { CommandTable, Context } from "../command.ts";
import { Stop } from "../session.ts";
import { execute } from "./execute.ts";

function source(context: Context): Promise<void> {
  const { session, executor } = context;
  const word = fileArgument(context);
  const file = session.findFile(word, "src");
  return session.nested(word, () => executor.runText(textOf(file), file.name, true));
}

function copy(context: Context): void {
  const { session, words } = context;
  // The old copy is finished first, since the new one may have its name.
  session.transcript.copyTo(undefined);
  if (words.length > 0)
    session.transcript.copyTo(session.host.create(withExtension(fileArgument(context).text, "cpy")));
}

function comment({ session, words, echoed }: Context): void {
  if (!echoed) session.transcript.print(textOfWords(words));
}

/** Makes `name:value` changes to the switches or the limits, all or none, and lists them for "?". */
function adjust<Name extends string, Value extends number | boolean>(
  { session, command, words }: Context,
  kind: "switch" | "limit",
  tableOf: (settings: Settings) => Record<Name, Value>,
  parse: (name: Name, value: Word) => Value,
): void {
  const { settings, design } = session;
  const wanted = structuredClone(settings);
  const table = tableOf(wanted);
  for (const word of words) {
    if (word.text === "?") continue;
    const [, name, value] = /^([^:]+):(.+)$/.exec(word.text) ?? [];
    if (name === undefined) throw refuseWord(word, `expected name:value, not "${word.text}"`);
    const full = expandAbbreviation({ ...word, text: name }, Object.keys(table) as Name[], kind);
    table[full] = parse(full, { ...word, text: value });
  }
  const modes = detailedModes(wanted);
  if (design?.variables && modes.length > 0)
    throw refuseWord(command, `${modes[0]} cannot be used with boolean variables`);
  const modesChange = modes.join() !== detailedModes(settings).join();
  Object.assign(tableOf(settings), table);
  if (modesChange) design?.network.reconfigure();
  if (words.length === 0 || words.some(({ text }) => text === "?")) {
    session.transcript.list(
      "",
      Object.entries(table).map(([name, value]) => `${name}:${Number(value)}`),
    );
  }
}

function switchValue(name: SwitchName, value: Word): boolean {
  if (value.text !== "0" && value.text !== "1") throw refuseWord(value, `${name} is 0 or 1, not "${value.text}"`);
  return value.text === "1";
}

function limitValue(name: LimitName, value: Word): number {
  const number = wholeNumber(value, "a whole number");
  if (number === 0 && name !== "chargehold") throw refuseWord(value, `the ${name} limit must be at least 1`);
  return number;
}

function quit(): never {
  throw new Stop("quit");
}

export const CONTROL_COMMANDS: CommandTable = {
  source: { usage: "FILE", summary: "Runs the commands of a file.", run: source },
  execute: {
    usage: "MODULE [TEXT]",
    summary: "Runs a driver: a module of your own, or enum for a truth table.",
    run: execute,
  },
  copy: { usage: "[FILE]", summary: "Copies what follows into a file; alone, ends the copy.", run: copy },
  comment: { usage: "TEXT", summary: "Prints the text.", run: comment },
  switch: {
    usage: "{NAME:0 | NAME:1 | ?}",
    summary: "Turns on or off ternary, sharing, static, restored, pseudo, redundant, explain, statistics or echo.",
    run: (context) => adjust(context, "switch", ({ switches }) => switches, switchValue),
  },
  limit: {
    usage: "{NAME:NUMBER | ?}",
    summary: "Sets the step, chargehold, error or pagewidth limit.",
    run: (context) => adjust(context, "limit", ({ limits }) => limits, limitValue),
  },
  quit: { usage: "", summary: "Ends the session.", run: quit },
  exit: { usage: "", summary: "Ends the session.", run: quit },
};
