import { defineCommand } from "../edge/command.ts";
import { INPUT_FLAGS, loadNetlist, NETLIST_OUTPUT_FLAGS, saveNetlist } from "../edge/netlist-io.ts";

export default defineCommand({
  summary: "Convert a netlist to another format",
  operands: ["[netlist]"],
  flags: { ...INPUT_FLAGS, ...NETLIST_OUTPUT_FLAGS },
  examples: [["moskit convert chip.sim -o chip.ntk", "Berkeley .sim to NTK"]],
  async run([path], flags, io) {
    await saveNetlist(await loadNetlist(path, flags, io), flags, io);
  },
});
