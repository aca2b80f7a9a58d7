import { basename, extname } from "node:path";
import { ntkComment } from "../../formats/ntk/comment.ts";
import { readNtk } from "../../formats/ntk/read.ts";
import { outputFormat } from "../../formats/registry.ts";
import { ensureAssigned } from "../../lib/assign/automatic.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { network } from "../../lib/ndl/design.ts";
import type { Net } from "../../lib/ndl/nets.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { withPortInputs } from "../../lib/netlist/ports.ts";
import { withSupplies } from "../../lib/netlist/supplies.ts";
import { defineCommand } from "../edge/command.ts";
import type { Io } from "../edge/io.ts";
import { NETLIST_OUTPUT_FLAGS } from "../edge/netlist-io.ts";
import { loadUserModule } from "../edge/user-module.ts";

type Description = ((...words: string[]) => unknown) & Partial<Net<string[], unknown>>;

/** Reads the files that a program includes, each once, from the program's folder. */
function networkReader(program: string, io: Io): (file: string) => Netlist {
  const from = { name: program, bytes: new Uint8Array() };
  const known = new Map<string, Netlist>();
  const read = (file: string): Netlist => {
    const source = io.open(`${file}.ntk`, from) ?? io.open(file, from);
    if (!source) throw new Refusal("ndl", `cannot find the included file ${file}`);
    const netlist = withSupplies(readNtk(source, io));
    return netlist.assigned ? netlist : ensureAssigned(withPortInputs(netlist));
  };
  return (file) => known.get(file) ?? (known.set(file, read(file)).get(file) as Netlist);
}

export default defineCommand({
  summary: "Run a network description written in TypeScript or JavaScript",
  operands: ["<program>", "[arguments..]"],
  flags: NETLIST_OUTPUT_FLAGS,
  examples: [
    ["moskit ndl design.ts -o design.ntk", "Expand a description"],
    ["moskit ndl shifter.ts 32 --to spice", 'Pass "32" to its default export, and write SPICE'],
  ],
  async run([program, ...words], flags, io) {
    // Stdout is for the netlist.
    globalThis.console = new console.Console(process.stderr);
    const { exports, blame } = await loadUserModule(program, io);
    if (typeof exports.default !== "function") {
      throw new Refusal("ndl", "the default export must be the net or function to expand", { file: program });
    }
    const top = exports.default as Description;
    const comments: string[] = [];
    let netlist: Netlist;
    try {
      netlist = network(() => (top.inline ?? top)(...words), {
        name: top.inline ? top.name : basename(program, extname(program)),
        readNetwork: networkReader(program, io),
        onComment: (text) => comments.push(text),
      });
    } catch (error) {
      throw blame(error);
    }

    const format = outputFormat(flags.to, flags.output);
    const write = await format.writer();
    await io.writing(flags.output, (output) => {
      if (format.name === "ntk") for (const text of comments) output.write(ntkComment(text));
      for (const chunk of write(netlist, io)) output.write(chunk);
    });
  },
});
