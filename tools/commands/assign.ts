import { printable } from "../../formats/findings/text.ts";
import { readMethods } from "../../formats/rules/methods.ts";
import { assign, type Outcome } from "../../lib/assign/assign.ts";
import type { Rule } from "../../lib/assign/rules.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { didYouMean } from "../../lib/diagnostics/wording.ts";
import { nodesMatching } from "../../lib/netlist/patterns.ts";
import { defineCommand } from "../edge/command.ts";
import type { Io } from "../edge/io.ts";
import { INPUT_FLAGS, loadNetlist, NETLIST_OUTPUT_FLAGS, saveNetlist } from "../edge/netlist-io.ts";

async function rulesIn(paths: readonly string[], io: Io): Promise<Rule[]> {
  if (paths.length === 0) return [];
  const { readRules } = await import("../../formats/rules/read.ts");
  return paths.flatMap((path) => readRules(io.read(path)));
}

async function explanation(outcome: Outcome, patterns: readonly string[]): Promise<string[]> {
  const { Explainer } = await import("../../lib/assign/explain.ts");
  const nodes = patterns.flatMap((pattern) => {
    const found = nodesMatching(outcome.netlist, pattern);
    if (found.length > 0) return found;
    const hint = didYouMean(pattern, outcome.netlist.names);
    throw new Refusal("unknown-node", `--explain ${pattern}: there is no such node${hint}`);
  });
  const explainer = new Explainer(outcome);
  return nodes.flatMap((node) => explainer.linesFor(node)).map((line) => `${printable(line)}\n`);
}

export default defineCommand({
  summary: "Assign transistor strengths, node sizes and inputs",
  operands: ["[netlist]"],
  flags: {
    strength: { type: "string", describe: "auto (the default), keep, nmos, cmos or ratio:K1[,K2]" },
    size: { type: "string", describe: "auto (the default), keep or ratio:K1[,K2]" },
    input: { type: "string", array: true, describe: "Make inputs of the nodes with this name or glob" },
    rules: { type: "string", array: true, describe: "A JSON file of corrections" },
    explain: { type: "string", array: true, describe: "Say why this node and its transistors got their values" },
    ...INPUT_FLAGS,
    ...NETLIST_OUTPUT_FLAGS,
  },
  examples: [
    ["moskit extract chip.cif | moskit assign -o chip.ntk", "Make a layout ready to simulate"],
    ["moskit assign chip.sim --input 'data[*]' --rules chip.rules.json", "Name the inputs, and apply corrections"],
    ["moskit assign chip.cif --explain latch/q", "See the fights at a node"],
  ],
  async run([path], flags, io) {
    const methods = readMethods(flags);
    const inputs = (flags.input ?? []).map((glob) => ({ label: `--input ${glob}`, nodes: [glob], input: true }));
    const rules = [...(await rulesIn(flags.rules ?? [], io)), ...inputs];
    const outcome = assign(await loadNetlist(path, flags, io), methods, rules);
    for (const finding of outcome.findings) io.report(finding);
    if (flags.explain) await io.write(undefined, await explanation(outcome, flags.explain));
    if (!flags.explain || flags.output !== undefined) await saveNetlist(outcome.netlist, flags, io);
  },
});
