import { groupFindings } from "../../lib/diagnostics/grouping.ts";
import { defineCommand } from "../edge/command.ts";
import { INPUT_FLAGS, NETLIST_OUTPUT_FLAGS, readNetlist, saveNetlist } from "../edge/netlist-io.ts";

/** Of each kind of finding. The netlist keeps them all. */
const MOST_SHOWN = 10;

export default defineCommand({
  summary: "Extract the transistor network of a layout",
  operands: ["[layout]"],
  flags: { ...INPUT_FLAGS, ...NETLIST_OUTPUT_FLAGS },
  examples: [
    ["moskit extract chip.cif -o chip.ntk", "Write the netlist as NTK"],
    ["moskit extract cells.gds --top nand2 --to spice", "Take one cell of a library, and write SPICE"],
    ["moskit extract chip.gds --tech process.json", "Use a technology file of your own"],
  ],
  async run([path], flags, io) {
    const netlist = await readNetlist(io.read(path), flags, io);
    for (const group of groupFindings(netlist.findings)) {
      for (const finding of group.slice(0, MOST_SHOWN)) io.report(finding);
      if (group.length <= MOST_SHOWN) continue;
      const message = `${group.length - MOST_SHOWN} more like these are not shown; moskit check reports them all`;
      io.report({ rule: group[0].rule, severity: "note", message, nodes: [] });
    }
    await saveNetlist(netlist, flags, io);
  },
});
