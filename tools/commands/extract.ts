import { defineCommand } from "../edge/command.ts";
import { INPUT_FLAGS, NETLIST_OUTPUT_FLAGS, readNetlist, saveNetlist } from "../edge/netlist-io.ts";

export default defineCommand({
  summary: "Extract the transistor network of a layout",
  operands: ["[layout]"],
  flags: { ...INPUT_FLAGS, ...NETLIST_OUTPUT_FLAGS },
  examples: [
    ["moskit extract chip.cif -o chip.ntk", "Write the netlist as NTK"],
    ["moskit extract chip.cif --tech nmos --to sim", "Name the technology, and write Berkeley .sim"],
  ],
  async run([path], flags, io) {
    const netlist = await readNetlist(io.read(path), flags, io);
    for (const finding of netlist.findings) io.report(finding);
    await saveNetlist(netlist, flags, io);
  },
});
