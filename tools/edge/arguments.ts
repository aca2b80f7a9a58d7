import yargs, { type Argv } from "yargs";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import type { Command, Flags, FlagValues } from "./command.ts";
import { isTerminal, STDOUT } from "./streams.ts";

// It comes from the build.
declare const VERSION: string;

const WIDEST_HELP = 100;
/** For a pipe, whose reader is often a pager or `head` on such a terminal. */
const USUAL_COLUMNS = 80;

const DEPS_FLAG = {
  deps: { type: "string", implies: "output", describe: "Write make rules here that name every file read" },
} as const;

export function parserFor(words: readonly string[], program: string): Argv {
  return yargs(words)
    .scriptName(program)
    .locale("en")
    .version(VERSION)
    .alias("help", "h")
    .wrap(Math.min(WIDEST_HELP, (isTerminal(STDOUT) && process.stdout.columns) || USUAL_COLUMNS))
    .parserConfiguration({
      "parse-positional-numbers": false,
      "camel-case-expansion": false,
      "dot-notation": false,
    })
    .exitProcess(false)
    .fail((message, error) => {
      throw new Refusal("usage", `${(message ?? error.message).replace(/\s+/g, " ")}; see ${program} --help`);
    });
}

/**
 * A flag with a value takes exactly the next word, even "-", which yargs's own lists refuse.
 * Given more than once, a list gathers its values, and any other flag keeps the last.
 */
function strictFlags(flags: Flags): Flags {
  const entries = Object.entries(flags).map(([name, { array, ...flag }]) => {
    if (flag.type === "boolean") return [name, flag];
    const coerce = (value: unknown): unknown => (array ? [value].flat() : [value].flat().at(-1));
    return [name, { nargs: 1, coerce, ...flag, describe: array ? `${flag.describe} (repeatable)` : flag.describe }];
  });
  return Object.fromEntries(entries);
}

/** A command's own flags; one that writes a file can also say what that file depends on. */
export function flagsOf({ flags }: Command): Flags {
  return strictFlags("output" in flags ? { ...flags, ...DEPS_FLAG } : flags);
}

/** A command's operands and flags, or nothing if the words asked for help and it has been shown. */
export function parseArguments(
  command: Command,
  program: string,
  words: readonly string[],
): { operands: string[]; flags: FlagValues<Flags> } | undefined {
  const { operands, summary, examples } = command;
  const flags = parserFor(words, program)
    .usage(`${[program, ...operands].join(" ")} [options]\n\n${summary}`)
    .options(flagsOf(command))
    .epilogue(["Examples:", ...examples.map(([line, purpose]) => `# ${purpose}\n${line}\n`)].join("\n").trimEnd())
    .strictOptions()
    .parseSync();
  if (flags.help || flags.version) return undefined;

  const given = flags._.map(String);
  const missing = operands.slice(given.length).find((operand) => operand.startsWith("<"));
  if (missing) throw new Refusal("usage", `${missing} is missing; see ${program} --help`);
  if (given.length > operands.length && !operands.at(-1)?.includes("..")) {
    throw new Refusal("usage", `unexpected argument "${given[operands.length]}"; see ${program} --help`);
  }
  return { operands: given, flags };
}
