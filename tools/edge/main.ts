import { findingText } from "../../formats/findings/text.ts";
import { dependencyRules } from "../../formats/make/dependencies.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { didYouMean } from "../../lib/diagnostics/wording.ts";
import { flagsOf, parseArguments, parserFor } from "./arguments.ts";
import type { Command } from "./command.ts";
import { isFile } from "./files.ts";
import { CANNOT_RUN, Io, refusalOf } from "./io.ts";
import { loadCommand } from "./load-command.ts";
import { ClosedPipe } from "./streams.ts";

// It comes from the build.
declare const COMMAND_NAMES: readonly string[];

async function runCommand(command: Command, program: string, words: readonly string[], io: Io): Promise<void> {
  const parsed = parseArguments(command, program, words);
  if (!parsed) return;
  await command.run(parsed.operands, parsed.flags, io);
  const { deps, output } = parsed.flags as { deps?: string; output: string };
  if (deps !== undefined) await io.write(deps, dependencyRules(output, [...io.filesRead].filter(isFile)));
}

/** The list of commands, and shell completion. Only these load every command. */
async function showOverview(words: readonly string[], io: Io): Promise<void> {
  const parser = parserFor(words, "moskit").usage("moskit <command> [options]\n\nFrom a MOS layout to a verdict.");
  for (const name of COMMAND_NAMES) {
    const command = await loadCommand(name);
    parser.command(name, command.summary, (inner) => inner.options(flagsOf(command)));
  }
  parser.completion("completion", "Print a completion script for bash or zsh");
  if (words.length > 0) await parser.strictOptions().parseAsync();
  else {
    io.message(`${await parser.getHelp()}\n`);
    io.fail(CANNOT_RUN);
  }
}

async function dispatch([name, ...rest]: readonly string[], io: Io): Promise<void> {
  if (name === undefined) return showOverview([], io);
  if (name === "help") return dispatch([...rest, "--help"], io);
  if (name.startsWith("-") || name === "completion") return showOverview([name, ...rest], io);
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
