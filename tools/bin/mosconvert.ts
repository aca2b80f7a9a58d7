import { ConvertSession } from "../../formats/script/convert/session.ts";
import { defineCommand } from "../edge/command.ts";
import { convertFiles } from "../edge/convert-host.ts";
import { mainOf } from "../edge/main.ts";
import { INPUT_FLAGS, loadNetlist } from "../edge/netlist-io.ts";
import { converse } from "../edge/prompt.ts";
import { writeStdout } from "../edge/streams.ts";

const mosconvert = defineCommand({
  summary: "Edit a network at a prompt, with the commands of CONVERT; ? lists them",
  operands: ["[netlist]"],
  flags: INPUT_FLAGS,
  examples: [["mosconvert chip.ntk", "Start with this network"]],
  async run([path], flags, io) {
    const session = new ConvertSession({
      ...convertFiles(flags, io),
      fallback: async () => undefined,
      print: writeStdout,
    });
    if (path !== undefined) session.open(await loadNetlist(path, flags, io));
    await converse(
      { prompt: "> ", execute: (line) => session.execute(line), candidates: (words) => session.candidates(words) },
      io,
    );
  },
});

void mainOf(mosconvert, "mosconvert", process.argv.slice(2));
