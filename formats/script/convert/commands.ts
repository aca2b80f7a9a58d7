// CONVERT's commands, as `help` shows them.
import { type CommandLine, expandAbbreviation, refuseWord, type Word } from "../lines.ts";

interface Description {
  /** What follows the command's name. Without brackets round it all, something must. */
  readonly form: string;
  readonly purpose: string;
}

export const COMMANDS = {
  extract: { form: "FILE", purpose: "Reads a layout and extracts its network, with the parameters set so far." },
  network: { form: "FILE", purpose: "Reads a netlist. The default extension is .ntk." },
  strength: {
    form: "{ nmos | cmos | ratio:K1[,K2] | $TRANSISTOR:STRENGTH }",
    purpose: "Assigns strengths: by technology, by clusters of resistance, or one by one. Declare the inputs first.",
  },
  size: {
    form: "{ ratio:K1[,K2] | NODE:input | NODE:SIZE }",
    purpose: "Assigns sizes: by clusters of capacitance, or one by one. Declare the inputs first.",
  },
  type: {
    form: "{ NODE:input | NODE:SIZE | $TRANSISTOR:n|p|d }",
    purpose: "Changes the types of nodes and transistors.",
  },
  node: {
    form: "{ /g | /s | /d | $TRANSISTOR:NODE | OLD:NEW }",
    purpose: "Moves the gate, source or drain of one transistor, or of all that have it on node OLD.",
  },
  insert: {
    form: "input|SIZE { NAME }  or  n|p|d STRENGTH GATE SOURCE DRAIN",
    purpose: "Adds a node or a transistor.",
  },
  delete: { form: "{ NODE | $TRANSISTOR }", purpose: "Deletes transistors, and nodes that nothing is connected to." },
  status: {
    form: "[ { NODE | $TRANSISTOR } ]",
    purpose: "Describes nodes, with their transistors, or transistors, or the network.",
  },
  parameter: {
    form: "{ /r | /c | diffusion|polysilicon|metal|n-type|p-type|d-type:VALUE | ? }",
    purpose: "Sets kilohms per square (/r) or picofarads per square micrometre (/c) for extract; ? lists them.",
  },
  write: { form: "FILE", purpose: "Writes the network. The default extension is .ntk." },
  help: { form: "[ COMMAND | ? ]", purpose: "Describes a command, or lists them all." },
  quit: { form: "", purpose: "Ends CONVERT." },
  exit: { form: "", purpose: "Ends CONVERT." },
} as const satisfies Record<string, Description>;

export type CommandName = keyof typeof COMMANDS;
export const COMMAND_NAMES = Object.keys(COMMANDS) as CommandName[];

function nameAt(word: Word): CommandName {
  return word.text === "?" ? "help" : expandAbbreviation(word, COMMAND_NAMES, "command");
}

const usage = (name: CommandName): string => `${name} ${COMMANDS[name].form}`.trimEnd();

/** The command that a line gives. It is refused if it lacks its arguments, or should have none. */
export function commandOf({ command, words }: CommandLine): CommandName {
  const name = nameAt(command);
  const { form } = COMMANDS[name];
  if (form === "" ? words.length > 0 : words.length === 0 && !form.startsWith("["))
    throw refuseWord(words[0] ?? command, `the form is: ${usage(name)}`);
  return name;
}

export function helpLines(words: readonly Word[]): string[] {
  if (words.length === 0 || words[0].text === "?") return COMMAND_NAMES.map(usage);
  return words.map(nameAt).flatMap((name) => [usage(name), `  ${COMMANDS[name].purpose}`]);
}
