// The commands of MOSCHK (manual 8.1).
import { PROCESSES, type Process } from "../../lib/check/survey.ts";
import { type CommandLine, expandAbbreviation, refuseWord, type Word } from "./lines.ts";

/** Each command's form, and what it does. */
const COMMANDS = {
  read: ["read FILE", 'Reads a netlist or a layout. The default extension is "ntk".'],
  technology: ["technology nmos|cmos", "Sets the kind of logic. Without it, the transistors decide."],
  check: ["check [NAME]", "Writes the summary to NAME.sum and the findings to NAME.chk, or both to the terminal."],
  help: ["help [COMMAND|?]", "Lists the checks, describes a command, or lists the commands."],
  quit: ["quit", "Ends the program."],
  exit: ["exit", "Ends the program."],
} as const;

export type MoschkVerb = keyof typeof COMMANDS;
export const MOSCHK_VERBS = Object.keys(COMMANDS) as MoschkVerb[];

export type MoschkCommand =
  | { readonly verb: "read"; readonly file: string }
  | { readonly verb: "technology"; readonly technology: Process }
  | { readonly verb: "check"; readonly name?: string }
  /** Without topics, it asks for the list of checks. */
  | { readonly verb: "help"; readonly topics?: readonly MoschkVerb[] }
  | { readonly verb: "quit" };

export function commandHelp(verbs: readonly MoschkVerb[]): string {
  const width = Math.max(...verbs.map((verb) => COMMANDS[verb][0].length));
  return verbs.map((verb) => `${COMMANDS[verb][0].padEnd(width)}  ${COMMANDS[verb][1]}\n`).join("");
}

export function parseMoschkCommand({ command, words }: CommandLine): MoschkCommand {
  if (command.text === "?") return { verb: "help", topics: MOSCHK_VERBS };
  const verb = expandAbbreviation(command, MOSCHK_VERBS, "command");
  const misuse = (word: Word): Error => refuseWord(word, `write ${COMMANDS[verb][0]}`);
  const [operand, extra] = [words.at(0), words.at(1)];
  if (verb === "quit" || verb === "exit") {
    if (operand) throw misuse(operand);
    return { verb: "quit" };
  }
  // A file's name is the rest of the line, so it may hold blanks.
  const rest = words
    .map(({ text }) => text)
    .join(" ")
    .replace(/^"(.*)"$/, "$1");
  if (verb === "check") return { verb, name: operand && rest };
  if (verb === "help" && !operand) return { verb };
  if (!operand) throw misuse(command);
  if (verb === "read") return { verb, file: rest };
  if (extra) throw misuse(extra);
  if (verb === "technology") return { verb, technology: expandAbbreviation(operand, PROCESSES, "technology") };
  return { verb, topics: operand.text === "?" ? MOSCHK_VERBS : [expandAbbreviation(operand, MOSCHK_VERBS, "command")] };
}
