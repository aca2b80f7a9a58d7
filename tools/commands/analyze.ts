import { basename, extname } from "node:path";
import { writeBlif } from "../../formats/logic/blif.ts";
import { formulasOf } from "../../formats/logic/formulas.ts";
import type { ModuleInterface } from "../../formats/logic/interface.ts";
import { summaryText } from "../../formats/logic/summary.ts";
import { writeDualRailVerilog, writePlainVerilog } from "../../formats/logic/verilog.ts";
import { type Pin, pinsOf } from "../../formats/verilog/ports.ts";
import { NetworkAnalysis } from "../../lib/analysis/network.ts";
import { obstacleAt } from "../../lib/analysis/obstacles.ts";
import { plainLogicOf } from "../../lib/analysis/plain-logic.ts";
import { SettledLogic } from "../../lib/analysis/settled-logic.ts";
import { allFaults, type Variant } from "../../lib/analysis/steady-state.ts";
import { stepModelOf } from "../../lib/analysis/step-model.ts";
import { summarize } from "../../lib/analysis/summary.ts";
import { evidentOutputs, likelyOutputs, withEvidentInputs } from "../../lib/analysis/terminals.ts";
import { ensureAssigned } from "../../lib/assign/automatic.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { counted, didYouMean } from "../../lib/diagnostics/wording.ts";
import { isInput, type Netlist } from "../../lib/netlist/netlist.ts";
import { nodesMatching } from "../../lib/netlist/patterns.ts";
import type { Shape } from "../../lib/netlist/shapes.ts";
import { defineCommand, type FlagValues, JSON_FLAG, OUTPUT_FLAG } from "../edge/command.ts";
import type { Io } from "../edge/io.ts";
import { INPUT_FLAGS, loadNetlist } from "../edge/netlist-io.ts";

const MOST_OBSTACLES_SHOWN = 10;
const FORMAT_BY_EXTENSION: Record<string, string | undefined> = { ".blif": "blif", ".v": "verilog" };

const FLAGS = {
  node: { type: "string", array: true, describe: "Print this node's formulas, or export it; a name, vector or glob" },
  to: { type: "string", choices: ["blif", "verilog"], describe: "Write the logic; by default, from -o" },
  "dual-rail": { type: "boolean", describe: "Write the exact unit-step model in Verilog, with its state and Xs" },
  faults: { type: "boolean", describe: "Add variables for stuck nodes and transistors" },
  restoring: { type: "boolean", describe: "Let only fully restored signals override others" },
  decay: { type: "boolean", describe: "Add formulas that say which charge is stale" },
  ...JSON_FLAG,
  ...INPUT_FLAGS,
  ...OUTPUT_FLAG,
} as const;
type Flags = FlagValues<typeof FLAGS>;

/** The storage nodes that `--node` names, else the output ports, else the nodes that look like outputs. */
function outputPins(netlist: Netlist, patterns: readonly string[] = []): Pin[] {
  const { names } = netlist;
  const pin = (node: number, name = names.of(node)): Pin => ({ name, node, direction: "output" });
  const chosen = patterns.flatMap((pattern) => {
    const nodes = nodesMatching(netlist, pattern);
    if (nodes.length === 0) throw new Refusal("usage", `there is no node "${pattern}"${didYouMean(pattern, names)}`);
    const storage = nodes.filter((node) => !isInput(netlist, node));
    if (storage.length === 0) throw new Refusal("usage", `"${pattern}" is an input, which has no formula`);
    return storage.map((node) => pin(node, names.allOf(node).includes(pattern) ? pattern : undefined));
  });
  if (chosen.length > 0) return [...new Map(chosen.map((each) => [each.name, each])).values()];
  const ports = pinsOf(netlist).filter(({ direction }) => direction === "output");
  return ports.length > 0 ? ports : evidentOutputs(netlist).map((node) => pin(node));
}

const nodesOf = (pins: readonly Pin[]): number[] => pins.map(({ node }) => node);

async function report(netlist: Netlist, flags: Flags, io: Io): Promise<void> {
  const { faults, restoring, decay } = flags;
  const variantOf = (shape: Shape): Variant => ({ faults: faults ? allFaults(shape) : [], restoring, decay });
  if (!flags.node) {
    const summary = summarize(new NetworkAnalysis(netlist, likelyOutputs(netlist), variantOf));
    return flags.json ? io.writeJson(flags.output, summary) : io.write(flags.output, summaryText(summary));
  }
  const nodes = outputPins(netlist, flags.node).map(({ name, node }) => ({
    name,
    formulas: formulasOf(netlist, node, variantOf),
  }));
  if (flags.json) return io.writeJson(flags.output, { nodes });
  const paragraphs = nodes.map(({ formulas }) =>
    formulas.map(({ name, formula }) => `${name} = ${formula}\n`).join(""),
  );
  return io.write(flags.output, paragraphs.join("\n"));
}

async function exportLogic(module: ModuleInterface, format: string, flags: Flags, io: Io): Promise<void> {
  const { netlist } = module;
  if (netlist.blocks.length > 0)
    throw new Refusal("usage", "functional blocks have no formulas, so the logic cannot be written");
  if (module.outputs.length === 0) throw new Refusal("usage", "the netlist has no outputs; name some with --node");
  const [inputs, outputs] = [nodesOf(module.inputs), nodesOf(module.outputs)];
  if (flags["dual-rail"])
    return io.write(flags.output, writeDualRailVerilog(module, stepModelOf(netlist, inputs, outputs)));

  const logic = new SettledLogic(netlist, inputs, outputs, true);
  const unfit = [...new Set(outputs)].filter((node) => logic.definite[node] === 0);
  if (unfit.length === 0)
    return io.write(flags.output, (format === "blif" ? writeBlif : writePlainVerilog)(module, plainLogicOf(logic)));
  for (const node of unfit.slice(0, MOST_OBSTACLES_SHOWN)) io.report(obstacleAt(logic, node));
  io.message(
    `plain logic would be wrong for ${unfit.length} of ${counted(new Set(outputs).size, "output")}; ` +
      "--to verilog --dual-rail writes the exact model, and --node picks outputs\n",
  );
}

export default defineCommand({
  summary: "Derive the Boolean formulas of the transistors, or write their logic",
  operands: ["[netlist]"],
  flags: FLAGS,
  examples: [
    ["moskit analyze chip.cif", "Count subnetworks, gates and operations"],
    ["moskit analyze chip.cif --node carry", "Print a node's formulas"],
    ["moskit analyze adder.gds --to blif -o adder.blif", "Write the logic, for ABC or Yosys to compare with the RTL"],
  ],
  async run([path], flags, io) {
    const implied = flags["dual-rail"] ? "verilog" : undefined;
    const format = flags.to ?? FORMAT_BY_EXTENSION[extname(flags.output ?? "").toLowerCase()] ?? implied;
    if (format === "blif" && implied) throw new Refusal("usage", "--dual-rail writes Verilog only");
    const misplaced = (["faults", "restoring", "decay", "json"] as const).find((flag) => flags[flag]);
    if (format && misplaced)
      throw new Refusal("usage", `--${misplaced} is for the report and formulas, not for ${format}`);

    const netlist = withEvidentInputs(ensureAssigned(await loadNetlist(path, flags, io), io));
    if (!format) return report(netlist, flags, io);
    const name = netlist.name || (path === undefined || path === "-" ? "" : basename(path).split(".")[0]) || "top";
    const inputs = pinsOf(netlist).filter(({ direction }) => direction === "input");
    return exportLogic({ netlist, name, inputs, outputs: outputPins(netlist, flags.node) }, format, flags, io);
  },
});
