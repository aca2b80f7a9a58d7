import { defineCommand } from "../edge/command.ts";
import { DRAWING_FLAGS, INPUT_FLAGS, loadNetlist, NETLIST_OUTPUT_FLAGS, saveNetlist } from "../edge/netlist-io.ts";

export default defineCommand({
  summary: "Convert a netlist to another format, or edit it with CONVERT commands",
  operands: ["[netlist]"],
  flags: {
    file: { alias: "f", type: "string", describe: "Run this script of CONVERT commands" },
    ...INPUT_FLAGS,
    ...NETLIST_OUTPUT_FLAGS,
    ...DRAWING_FLAGS,
  },
  examples: [
    ["moskit convert chip.sim -o chip.ntk", "Berkeley .sim to NTK"],
    ["moskit convert block.v --lib cells.spice --to spice", "A gate netlist as transistors"],
    ["moskit convert chip.ntk --around carry --depth 2 -o carry.dot", "Draw the neighbourhood of a node"],
    ["moskit convert chip.ntk -f repairs.cnv -o repaired.ntk", "Edit a netlist"],
  ],
  async run([path], flags, io) {
    const netlist =
      flags.file === undefined
        ? await loadNetlist(path, flags, io)
        : await (await import("../edge/convert-script.ts")).runConvertScript(flags.file, path, flags, io);
    if (netlist) await saveNetlist(netlist, flags, io);
  },
});
