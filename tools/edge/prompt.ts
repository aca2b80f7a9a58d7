// The prompt of the interactive programs: history, completion, continuation lines and Ctrl-C, or commands from a pipe.
import { fstatSync } from "node:fs";
import { createInterface } from "node:readline";
import { findingText } from "../../formats/findings/text.ts";
import { type CommandLine, commandLines, isContinued } from "../../formats/script/lines.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { CANNOT_RUN, type Io } from "./io.ts";
import { isTerminal, STDERR, STDIN } from "./streams.ts";

const HISTORY_LENGTH = 1000;
const MOST_COMPLETIONS = 500;
const CONTINUATION_PROMPT = "- ";
/** As a shell reports death by SIGINT. */
const INTERRUPTED = 130;

export interface Dialogue {
  /** Such as "> ". Only a terminal shows it. */
  readonly prompt: string;
  /**
   * Runs one command and writes out what it prints; `false` ends the dialogue. Ctrl-C aborts `interrupt`,
   * which long work sees only if it lets the event loop turn.
   */
  execute(line: CommandLine, interrupt: AbortSignal): boolean | void | Promise<boolean | void>;
  /** The words that may follow these on a line. The prompt keeps those that fit what has been typed. */
  candidates?(wordsBefore: readonly string[]): Iterable<string>;
}

/** The completions of a line's last word, and that word. */
export function completionsOf(dialogue: Dialogue, line: string): [string[], string] {
  const words = line.trimStart().split(/\s+/);
  const typed = words.pop() ?? "";
  const folded = typed.toLowerCase();
  const fitting: string[] = [];
  for (const candidate of dialogue.candidates?.(words) ?? []) {
    if (candidate.toLowerCase().startsWith(folded)) fitting.push(typed + candidate.slice(typed.length));
    if (fitting.length === MOST_COMPLETIONS) break;
  }
  return [fitting, typed];
}

/**
 * Reads commands from stdin until one returns `false` or the input ends. A refused command is reported and the dialogue
 * goes on; if the commands came from a pipe, where nobody can correct it, the exit status becomes 2.
 */
export async function converse(dialogue: Dialogue, io: Io): Promise<void> {
  const terminal = isTerminal(STDIN) && isTerminal(STDERR);
  const reader = createInterface({
    input: process.stdin,
    output: terminal ? process.stderr : undefined,
    terminal,
    crlfDelay: Infinity,
    historySize: HISTORY_LENGTH,
    removeHistoryDuplicates: true,
    completer: (line: string) => completionsOf(dialogue, line),
  });
  let unfinished: string[] = [];
  let linesRead = 0;
  let running: AbortController | undefined;
  let open = true;
  let abandoned = false;

  function ask(): void {
    if (!terminal || !open) return;
    reader.setPrompt(unfinished.length > 0 ? CONTINUATION_PROMPT : dialogue.prompt);
    reader.prompt();
  }

  function interrupt(): void {
    if (running) return running.abort();
    unfinished = [];
    reader.write(null, { ctrl: true, name: "e" });
    io.message("^C\n");
    reader.write(null, { ctrl: true, name: "u" });
    ask();
  }

  /** A program that drives us through a pipe may stop a command and go on. Otherwise the signal ends the dialogue. */
  function signalled(): void {
    running?.abort();
    if (running && open) return;
    abandoned = true;
    io.fail(INTERRUPTED);
    reader.close();
  }

  /** False if the dialogue is over. */
  async function runUnfinished(): Promise<boolean> {
    const [text, firstLine] = [unfinished.join("\n"), linesRead - unfinished.length + 1];
    unfinished = [];
    running = new AbortController();
    try {
      for (const line of commandLines(text, "<stdin>", firstLine)) {
        if ((await dialogue.execute(line, running.signal)) === false) return false;
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      io.message(findingText(error.finding));
      if (!terminal) io.fail(CANNOT_RUN);
    } finally {
      running = undefined;
    }
    return true;
  }

  reader.on("SIGINT", interrupt).on("close", () => (open = false));
  if (!terminal && !fstatSync(STDIN).isFile()) process.on("SIGINT", signalled);
  try {
    ask();
    for await (const line of reader) {
      if (abandoned) return;
      unfinished.push(linesRead++ === 0 ? line.replace(/^\uFEFF/, "") : line);
      if (!isContinued(line) && !(await runUnfinished())) return;
      ask();
    }
    if (!abandoned) await runUnfinished();
    if (terminal) io.message("\n");
  } finally {
    process.off("SIGINT", signalled);
    reader.close();
    process.stdin.destroy();
  }
}
