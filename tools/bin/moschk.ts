import { extname } from "node:path";
import { findingsText, reportText, statisticsText, totalsText } from "../../formats/findings/check-report.ts";
import { ruleList } from "../../formats/findings/rule-text.ts";
import { type CommandLine, refuseWord } from "../../formats/script/lines.ts";
import { commandHelp, MOSCHK_VERBS, parseMoschkCommand } from "../../formats/script/moschk.ts";
import { PROCESSES } from "../../lib/check/survey.ts";
import { counted } from "../../lib/diagnostics/wording.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { CHECK_FLAGS, checkDesign, type CheckFlags } from "../edge/checking.ts";
import { defineCommand } from "../edge/command.ts";
import { isFile } from "../edge/files.ts";
import { DESIGN_AT_FAULT, type Io } from "../edge/io.ts";
import { mainOf } from "../edge/main.ts";
import { INPUT_FLAGS, type InputFlags, readNetlist } from "../edge/netlist-io.ts";
import { converse } from "../edge/prompt.ts";

class Session {
  private netlist?: Netlist;

  constructor(
    private flags: CheckFlags & InputFlags,
    private readonly io: Io,
  ) {}

  async execute(line: CommandLine): Promise<boolean> {
    const command = parseMoschkCommand(line);
    if (command.verb === "read") await this.read(command.file);
    else if (command.verb === "technology") this.flags = { ...this.flags, technology: command.technology };
    else if (command.verb === "help")
      await this.io.write("-", command.topics ? commandHelp(command.topics) : ruleList());
    else if (command.verb === "check") {
      if (!this.netlist) throw refuseWord(line.command, "there is no network to check; read one first");
      await this.check(this.netlist, command.name);
    }
    return command.verb !== "quit";
  }

  async read(file: string): Promise<void> {
    const path = extname(file) === "" && !isFile(file) ? `${file}.ntk` : file;
    // If the read fails, a later check must not pass off the old network as the new.
    this.netlist = undefined;
    this.netlist = await readNetlist(this.io.read(path), this.flags, this.io);
    const { nodes, transistors } = this.netlist;
    await this.io.write("-", `${counted(nodes.count, "node")}, ${counted(transistors.count, "transistor")}\n`);
  }

  private async check(netlist: Netlist, name: string | undefined): Promise<void> {
    const report = checkDesign(netlist, this.flags, this.io);
    if (!report.passed) this.io.fail(DESIGN_AT_FAULT);
    if (name === undefined) return this.io.write("-", reportText(report));
    const stem = name.replace(/\.(?:sum|chk|ntk)$/i, "");
    await this.io.write(`${stem}.sum`, `${statisticsText(report.statistics)}${totalsText(report)}\n`);
    await this.io.write(`${stem}.chk`, findingsText(report, true));
    await this.io.write("-", `${totalsText(report)}\n`);
  }
}

function candidates([verb, ...rest]: readonly string[]): readonly string[] {
  if (verb === undefined) return MOSCHK_VERBS;
  if (rest.length > 0) return [];
  return "technology".startsWith(verb) ? PROCESSES : "help".startsWith(verb) ? MOSCHK_VERBS : [];
}

const moschk = defineCommand({
  summary: 'The manual\'s interactive MOSCHK. Type "?" for its commands.',
  operands: ["[netlist]"],
  flags: { ...CHECK_FLAGS, ...INPUT_FLAGS },
  examples: [["echo 'check chip' | moschk chip.ntk", "Write chip.sum and chip.chk"]],
  async run([path], flags, io) {
    const session = new Session(flags, io);
    if (path !== undefined) await session.read(path);
    await converse({ prompt: "> ", execute: (line) => session.execute(line), candidates }, io);
  },
});

void mainOf(moschk, "moschk", process.argv.slice(2));
