// The simulator's command language (manual, section 5).
import { type CommandLine, commandLines, expandAbbreviation, textOfWords, type Word } from "../lines.ts";
import type { CommandTable, Context, Executor } from "./command.ts";
import { ADDED_COMMANDS } from "./commands/additions.ts";
import { BREAKPOINT_COMMANDS } from "./commands/breakpoints.ts";
import { CONTROL_COMMANDS } from "./commands/control.ts";
import { NAMING_COMMANDS } from "./commands/naming.ts";
import { NODE_COMMANDS } from "./commands/nodes.ts";
import { SETUP_COMMANDS } from "./commands/setup.ts";
import { TIME_COMMANDS } from "./commands/time.ts";
import type { Session } from "./session.ts";

const MANUAL_COMMANDS: CommandTable = {
  ...SETUP_COMMANDS,
  ...NAMING_COMMANDS,
  ...TIME_COMMANDS,
  ...NODE_COMMANDS,
  ...BREAKPOINT_COMMANDS,
  ...CONTROL_COMMANDS,
  help: { usage: "[COMMAND | ?]", summary: "Describes a command, or lists them all.", run: help },
};
export const COMMANDS: CommandTable = { ...MANUAL_COMMANDS, ...ADDED_COMMANDS };
const [MANUAL_NAMES, NAMES] = [Object.keys(MANUAL_COMMANDS), Object.keys(COMMANDS)];

/** An abbreviation that is unique among the manual's commands keeps its meaning beside ours. */
function fullName(word: Word): string {
  if (Object.hasOwn(COMMANDS, word.text)) return word.text;
  if (word.text === "?") return "help";
  const fitting = MANUAL_NAMES.filter((name) => name.startsWith(word.text.toLowerCase()));
  return fitting.length === 1 ? fitting[0] : expandAbbreviation(word, NAMES, "command");
}

function help({ session: { transcript }, words }: Context): void {
  if (words.length === 0 || words[0].text === "?") {
    transcript.list("", NAMES);
    return transcript.print('"help COMMAND" describes one. A FORMAT is b, o or h.');
  }
  for (const name of words.map(fullName)) {
    transcript.print(`${name} ${COMMANDS[name].usage}`.trimEnd());
    transcript.list("   ", COMMANDS[name].summary.split(" "));
  }
}

export class MossimInterpreter implements Executor {
  constructor(private readonly session: Session) {}

  async execute({ command, words }: CommandLine, echo: boolean): Promise<void> {
    const { session } = this;
    if (echo) session.transcript.echo(textOfWords([command, ...words]));
    const echoed = echo && !session.host.record;
    await COMMANDS[fullName(command)].run({ command, words, session, executor: this, echoed });
    if (session.needsBreath) await session.breathe();
  }

  /** `echo` says whether the echo switch applies. */
  async runText(text: string, file: string, echo: boolean): Promise<void> {
    const { switches } = this.session.settings;
    for (const line of commandLines(text, file)) await this.execute(line, echo && switches.echo);
  }

  /** For completion. */
  candidates([command]: readonly string[]): Iterable<string> {
    const { settings, design } = this.session;
    const typed = command?.toLowerCase();
    if (typed === undefined || "help".startsWith(typed)) return NAMES;
    const table = "switch".startsWith(typed)
      ? settings.switches
      : "limit".startsWith(typed)
        ? settings.limits
        : undefined;
    return table ? Object.keys(table).map((name) => `${name}:`) : (design?.symbols.names() ?? []);
  }
}
