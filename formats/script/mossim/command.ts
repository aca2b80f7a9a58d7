import { type CommandLine, refuseWord, type Word } from "../lines.ts";
import type { Design } from "./design.ts";
import type { Session } from "./session.ts";

/** What runs a command of a file or a driver. */
export interface Executor {
  execute(line: CommandLine, echo: boolean): Promise<void>;
  runText(text: string, file: string, echo: boolean): Promise<void>;
}

export interface Context extends CommandLine {
  readonly session: Session;
  readonly executor: Executor;
  /** Whether the command itself has just been printed. */
  readonly echoed: boolean;
}

export interface ScriptCommand {
  /** The arguments, as `help` shows them. */
  readonly usage: string;
  readonly summary: string;
  run(context: Context): void | Promise<void>;
}

export type CommandTable = Record<string, ScriptCommand>;

/** A command that needs a network. */
export function onDesign(
  usage: string,
  summary: string,
  action: (design: Design, context: Context) => void | Promise<void>,
): ScriptCommand {
  const run = (context: Context): void | Promise<void> => {
    const { session, command } = context;
    if (session.design) return action(session.design, context);
    return session.requireDesign(command).then((design) => action(design, context));
  };
  return { usage, summary, run };
}

export function refuseIfSymbolic(design: Design | undefined, word: Word): void {
  if (design?.variables) throw refuseWord(word, `${word.text} cannot be used with boolean variables`);
}
