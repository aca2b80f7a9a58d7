import { findingText } from "../../formats/findings/text.ts";
import { check } from "../../lib/check/check.ts";
import { hasError } from "../../lib/diagnostics/finding.ts";
import { counted } from "../../lib/diagnostics/wording.ts";
import { defineCommand, JSON_FLAG } from "../edge/command.ts";
import { DESIGN_AT_FAULT } from "../edge/io.ts";
import { INPUT_FLAGS, NETLIST_OUTPUT_FLAGS, readNetlist, saveNetlist } from "../edge/netlist-io.ts";

export default defineCommand({
  summary: "Look for anomalous transistors and nodes (MOSCHK)",
  operands: ["[netlist]"],
  flags: {
    technology: { type: "string", choices: ["nmos", "cmos"], describe: "By default, from the transistors" },
    "pass-through": { type: "boolean", describe: "Report on stderr, and write the netlist if it has no error" },
    ...JSON_FLAG,
    ...INPUT_FLAGS,
    ...NETLIST_OUTPUT_FLAGS,
  },
  examples: [
    ["moskit check chip.cif", "Check a layout"],
    ["moskit check --pass-through chip.ntk | moskit sim -f chip.src", "Simulate only if there is no error"],
  ],
  async run([path], flags, io) {
    const netlist = await readNetlist(io.read(path), flags, io);
    const findings = check(netlist, flags.technology);
    const totals = [
      counted(netlist.nodes.count, "node"),
      counted(netlist.transistors.count, "transistor"),
      counted(findings.length, "finding"),
    ];
    const report = flags.json
      ? `${JSON.stringify({ findings }, null, 2)}\n`
      : `${findings.map(findingText).join("")}${totals.join(", ")}\n`;
    if (hasError(findings)) io.fail(DESIGN_AT_FAULT);
    if (!flags["pass-through"]) return io.write(flags.output, report);
    io.message(report);
    if (!hasError(findings)) await saveNetlist(netlist, flags, io);
  },
});
