import { assignAutomatically } from "../../lib/assign/automatic.ts";
import { defineCommand } from "../edge/command.ts";
import { INPUT_FLAGS, loadNetlist, NETLIST_OUTPUT_FLAGS, saveNetlist } from "../edge/netlist-io.ts";

export default defineCommand({
  summary: "Assign transistor strengths and node sizes",
  operands: ["[netlist]"],
  flags: { ...INPUT_FLAGS, ...NETLIST_OUTPUT_FLAGS },
  examples: [["moskit extract chip.cif | moskit assign -o chip.ntk", "Make a layout ready to simulate"]],
  async run([path], flags, io) {
    await saveNetlist(assignAutomatically(await loadNetlist(path, flags, io)), flags, io);
  },
});
