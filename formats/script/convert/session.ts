// CONVERT, the network editor of the MOSSIM II manual, section 7.
import { type Finding, Refusal } from "../../../lib/diagnostics/finding.ts";
import { counted } from "../../../lib/diagnostics/wording.ts";
import type { ElectricalParameters } from "../../../lib/extract/parameters.ts";
import type { Netlist } from "../../../lib/netlist/netlist.ts";
import { printable } from "../../findings/text.ts";
import { type CommandLine, refuseWord } from "../lines.ts";
import { COMMAND_NAMES, type CommandName, commandOf, helpLines } from "./commands.ts";
import { Draft } from "./draft.ts";
import { insert, node, remove, size, strength, type } from "./edits.ts";
import { withParameters } from "./parameters.ts";
import { statusLines } from "./status.ts";

/** How a session reaches the world. File names are as typed. */
export interface ConvertHost {
  extract(file: string, parameters: ElectricalParameters): Promise<Netlist>;
  read(file: string): Promise<Netlist>;
  write(file: string, netlist: Netlist): Promise<void>;
  /** The network to work on if none has been read when one is needed. */
  fallback(): Promise<Netlist | undefined>;
  print(text: string): void;
  report(finding: Finding): void;
}

const EDITS = { strength, size, type, node, insert, delete: remove };

export function isEdit(name: CommandName): name is keyof typeof EDITS {
  return name in EDITS;
}

/** A file's name may have blanks in it, and quotes round it. */
function fileOf({ words }: CommandLine): string {
  return words
    .map(({ text }) => text)
    .join(" ")
    .replace(/^"(.+)"$/, "$1");
}

export class ConvertSession {
  private draft?: Draft;
  private parameters: ElectricalParameters = { resistance: {}, capacitance: {} };

  constructor(private readonly host: ConvertHost) {}

  open(netlist: Netlist | undefined): Draft {
    return (this.draft = new Draft(netlist, (finding) => this.host.report(finding)));
  }

  /** Runs one command. False if it ends the session. */
  async execute(line: CommandLine): Promise<boolean> {
    const name = commandOf(line);
    if (name === "quit" || name === "exit") return false;
    try {
      for (const text of await this.run(name, line)) this.host.print(`${printable(text)}\n`);
    } catch (error) {
      if (!(error instanceof Refusal) || error.finding.position) throw error;
      throw new Refusal(error.finding.rule, error.message, line.command.position);
    }
    return true;
  }

  /** The network as `write` would give it, if there is one. */
  async result(): Promise<Netlist | undefined> {
    return (await this.current())?.finished();
  }

  /** The words that may follow these. */
  candidates(wordsBefore: readonly string[]): Iterable<string> {
    return wordsBefore.length === 0 || /^[h?]/i.test(wordsBefore[0]) ? COMMAND_NAMES : (this.draft?.allNames() ?? []);
  }

  /** Gives the lines to print. */
  private async run(name: Exclude<CommandName, "quit" | "exit">, line: CommandLine): Promise<string[]> {
    const { host } = this;
    if (name === "help") return helpLines(line.words);
    if (name === "parameter") return this.setParameters(line);
    if (name === "extract") return [summary(this.open(await host.extract(fileOf(line), this.parameters)))];
    if (name === "network") return [summary(this.open(await host.read(fileOf(line))))];

    const draft = (await this.current()) ?? (name === "insert" ? this.open(undefined) : undefined);
    if (!draft) throw refuseWord(line.command, "there is no network yet; read one with network or extract");
    if (name === "status") return line.words.length === 0 ? [summary(draft)] : statusLines(draft, line.words);
    if (name === "write") await host.write(fileOf(line), draft.finished());
    else EDITS[name](draft, line);
    return [];
  }

  private async current(): Promise<Draft | undefined> {
    const netlist = this.draft ? undefined : await this.host.fallback();
    return netlist ? this.open(netlist) : this.draft;
  }

  private setParameters({ command, words }: CommandLine): string[] {
    const { parameters, lines } = withParameters(this.parameters, words);
    if (this.draft && parameters !== this.parameters) {
      const message = "the network is already read, so these values count from the next extract";
      this.host.report({ rule: "late-parameter", severity: "note", message, nodes: [], position: command.position });
    }
    this.parameters = parameters;
    return lines;
  }
}

function summary({ parts, deletedNodes, deletedTransistors, original }: Draft): string {
  const nodes = counted(parts.nodeCount - deletedNodes.size, "node");
  const transistors = counted(parts.transistorCount - deletedTransistors.size, "transistor");
  return `${nodes}, ${transistors}, ${counted(original.blocks.length, "block")}`;
}
