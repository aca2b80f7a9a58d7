import yargs, { type Argv } from "yargs";
import { findingText } from "../../formats/findings/text.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { didYouMean } from "../../lib/diagnostics/wording.ts";
import type { Command, Flags } from "./command.ts";
import { CANNOT_RUN, Io, refusalOf } from "./io.ts";
import { ClosedPipe } from "./streams.ts";

// Both come from the build.
declare const COMMAND_NAMES: readonly string[];
declare const VERSION: string;

const HELP_WIDTH = 100;

async function loadCommand(name: string): Promise<Command> {
  return (await import(`../commands/${name}.ts`)).default;
}

function parserFor(words: readonly string[], program: string): Argv {
  return yargs(words)
    .scriptName(program)
    .locale("en")
    .version(VERSION)
    .alias("help", "h")
    .wrap(Math.min(HELP_WIDTH, process.stdout.columns || HELP_WIDTH))
    .parserConfiguration({
      "parse-positional-numbers": false,
      "greedy-arrays": false,
      "camel-case-expansion": false,
      "dot-notation": false,
    })
    .exitProcess(false)
    .fail((message, error) => {
      throw new Refusal("usage", `${(message ?? error.message).replace(/\s+/g, " ")}; see ${program} --help`);
    });
}

/** A flag with a value always takes the next word, even "-". If it is given twice and is no list, the last counts. */
function strictFlags(flags: Flags): Flags {
  const last = (value: unknown): unknown => (Array.isArray(value) ? value.at(-1) : value);
  const entries = Object.entries(flags).map(([name, flag]) => {
    if (flag.type === "boolean") return [name, flag];
    return [name, { nargs: 1, ...(flag.array ? {} : { coerce: last }), ...flag }];
  });
  return Object.fromEntries(entries);
}

async function runCommand(command: Command, program: string, words: readonly string[], io: Io): Promise<void> {
  const { operands, summary, flags, examples } = command;
  const values = parserFor(words, program)
    .usage(`${[program, ...operands].join(" ")} [options]\n\n${summary}`)
    .options(strictFlags(flags))
    .epilogue(["Examples:", ...examples.map(([line, purpose]) => `# ${purpose}\n${line}\n`)].join("\n").trimEnd())
    .strictOptions()
    .parseSync();
  if (values.help || values.version) return;

  const given = values._.map(String);
  const missing = operands.slice(given.length).find((operand) => operand.startsWith("<"));
  if (missing) throw new Refusal("usage", `${missing} is missing; see ${program} --help`);
  if (given.length > operands.length && !operands.at(-1)?.includes("..")) {
    throw new Refusal("usage", `unexpected argument "${given[operands.length]}"; see ${program} --help`);
  }
  await command.run(given, values, io);
}

/** Only the overview loads every command. */
async function showOverview(words: readonly string[], io: Io): Promise<void> {
  const parser = parserFor(words, "moskit").usage("moskit <command> [options]\n\nFrom a MOS layout to a verdict.");
  for (const name of COMMAND_NAMES) parser.command(name, (await loadCommand(name)).summary);
  if (words.length > 0) parser.strict().parseSync();
  else {
    io.message(`${await parser.getHelp()}\n`);
    io.fail(CANNOT_RUN);
  }
}

async function dispatch([name, ...rest]: readonly string[], io: Io): Promise<void> {
  if (name === undefined) return showOverview([], io);
  if (name === "help") return dispatch([...rest, "--help"], io);
  if (name.startsWith("-")) return showOverview([name, ...rest], io);
  if (COMMAND_NAMES.includes(name)) return runCommand(await loadCommand(name), `moskit ${name}`, rest, io);
  throw new Refusal(
    "usage",
    `there is no command "${name}"${didYouMean(name, COMMAND_NAMES) || "; see moskit --help"}`,
  );
}

async function withExitStatus(work: (io: Io) => Promise<void>): Promise<void> {
  const io = new Io();
  try {
    await work(io);
  } catch (error) {
    if (!(error instanceof ClosedPipe)) {
      if (process.env.MOSKIT_DEBUG) throw error;
      io.message(findingText(refusalOf(error).finding));
      io.fail(CANNOT_RUN);
    }
  }
  process.exitCode = io.status;
}

/** The `moskit` program. */
export function main(words: readonly string[]): Promise<void> {
  return withExitStatus((io) => dispatch(words, io));
}

/** A program that is a single command, such as `mossim`. */
export function mainOf(command: Command, program: string, words: readonly string[]): Promise<void> {
  return withExitStatus((io) => runCommand(command, program, words, io));
}
