import { coverageOf, missedFaults, missedText, summaryText } from "../../formats/faults/report.ts";
import { MOST_TEST_ROWS, readTemplate } from "../../formats/faults/template.ts";
import { faultText } from "../../formats/faults/write.ts";
import { writeVectors } from "../../formats/vectors/write.ts";
import { likelyOutputs, withEvidentInputs } from "../../lib/analysis/terminals.ts";
import { LARGEST_NODE_LIMIT } from "../../lib/bdd/bdd.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import {
  DEFAULT_MOST_ROWS,
  DEFAULT_NODE_LIMIT,
  DEFAULT_RANDOM_ROWS,
  generateTests,
} from "../../lib/fault/generation/generate.ts";
import type { Template } from "../../lib/fault/generation/template.ts";
import { tableAccess } from "../../lib/fault/stimulus.ts";
import { isSupply, type Netlist, NONE } from "../../lib/netlist/netlist.ts";
import { inputNodes, outputNodes } from "../../lib/netlist/ports.ts";
import type { VectorPorts } from "../../lib/sim/vectors.ts";
import { defineCommand, OUTPUT_FLAG } from "../edge/command.ts";
import { FAULT_FLAGS, FaultInput, nodesNamed, requireWholeNumber } from "../edge/fault-input.ts";
import { checkCoverageFlags, concludeCoverage, COVERAGE_FLAGS } from "../edge/fault-output.ts";
import type { Io } from "../edge/io.ts";
import { INPUT_FLAGS } from "../edge/netlist-io.ts";
import { withProgress } from "../edge/progress.ts";

const MOST_RANDOM_ROWS = 2 ** 16;

interface Plan {
  readonly ports: VectorPorts;
  readonly templates?: readonly Template[];
}

function planFromPorts(netlist: Netlist, clockName: string | undefined): Plan {
  const clocks = clockName === undefined ? [NONE] : nodesNamed(netlist, "clock", [clockName]);
  const [clock] = clocks;
  if (clocks.length > 1 || (clock !== NONE && isSupply(netlist, clock)))
    throw new Refusal("usage", "--clock takes one node, which is no supply; a --template can drive several clocks");
  const driven = withEvidentInputs(netlist);
  const inputs = inputNodes(driven).filter((node) => node !== clock);
  const declared = driven === netlist ? outputNodes(netlist) : [];
  const outputs = (declared.length > 0 ? declared : likelyOutputs(driven)).filter((node) => node !== clock);
  if (outputs.length === 0 || (inputs.length === 0 && clock === NONE))
    throw new Refusal("no-ports", "the netlist has no inputs or no outputs; name them in the header of a --template");
  return { ports: { inputs, outputs, clock } };
}

function planFromTemplates(netlist: Netlist, paths: readonly string[], io: Io): Plan {
  const read = paths.map((path) => readTemplate(io.read(path), netlist));
  const { ports } = read[0];
  const odd = read.findIndex((other) => JSON.stringify(other.ports) !== JSON.stringify(ports));
  if (odd >= 0) throw new Refusal("template", `its header must be that of ${paths[0]}`, { file: paths[odd] });
  const templates = read.map(({ template }) => template).filter(({ rows }) => rows.length > 0);
  return { ports, templates: templates.length > 0 ? templates : undefined };
}

export default defineCommand({
  summary: "Generate a test set by symbolic fault simulation",
  operands: ["[netlist]"],
  flags: {
    clock: { type: "string", describe: "The input that is pulsed after each row" },
    rows: { type: "number", describe: `The most rows of one test; by default, ${DEFAULT_MOST_ROWS}` },
    template: { type: "string", array: true, describe: "A file with the ports, and the form that a test must have" },
    ...FAULT_FLAGS,
    random: { type: "number", describe: `Random rows to try beside the search; by default, ${DEFAULT_RANDOM_ROWS}` },
    "node-limit": { type: "number", describe: `The most BDD nodes at a time; by default, ${DEFAULT_NODE_LIMIT}` },
    report: { type: "string", describe: "Also write the verdicts to this file, as JSON" },
    all: { type: "boolean", describe: "List every undetected fault" },
    ...COVERAGE_FLAGS,
    ...INPUT_FLAGS,
    ...OUTPUT_FLAG,
  },
  examples: [
    ["moskit atpg alu.sp -o alu.vec", "Test every stuck-at fault, or prove that it has no test"],
    ["moskit atpg counter.gds --clock clk --rows 8 -o counter.vec", "Test a sequential circuit"],
    [
      "moskit atpg adder.ntk --template cycle.tpl --init 'latch*/q'",
      "Follow your own clocking, from any power-up state",
    ],
  ],
  async run([path], flags, io) {
    const { template, rows: mostRows, random: randomRows, "node-limit": nodeLimit } = flags;
    if (template && flags.clock !== undefined)
      throw new Refusal("usage", 'with --template, name the clock in its header: "# clock: NAME"');
    requireWholeNumber("rows", mostRows, 1, MOST_TEST_ROWS);
    requireWholeNumber("random", randomRows, 0, MOST_RANDOM_ROWS);
    requireWholeNumber("node-limit", nodeLimit, 1, LARGEST_NODE_LIMIT);
    checkCoverageFlags(flags);

    const input = new FaultInput(path, flags, io);
    const netlist = await input.netlist();
    if (netlist.blocks.length > 0)
      throw new Refusal(
        "atpg-blocks",
        "functional blocks cannot be simulated symbolically; take them out of the netlist",
      );
    const { ports, templates } = template
      ? planFromTemplates(netlist, template, io)
      : planFromPorts(netlist, flags.clock);
    if (templates && mostRows !== undefined) throw new Refusal("usage", "--rows does not go with a template's rows");
    const access = tableAccess(netlist, ports);
    const faults = await input.faults(access);
    const intermittent = faults.find(({ during }) => during);
    if (intermittent)
      throw new Refusal(
        "usage",
        `an intermittent fault can be graded, not aimed at: ${faultText(netlist, intermittent)}`,
      );

    const options = { templates, mostRows, randomRows, nodeLimit, initialised: input.initialised(access) };
    const { rows, verdicts } = await withProgress((progress) =>
      generateTests(access, ports, faults, { ...options, progress }),
    );
    const indexed = faults.map((fault, index) => ({ fault, index }));
    const report = coverageOf(netlist.name, rows.count, faults.length, missedFaults(access.netlist, indexed, verdicts));
    await io.write(flags.output, writeVectors(netlist, ports, [[rows.inputs, rows.expected]]));
    io.message([...missedText(report, flags.all), summaryText(report)].join(""));
    if (flags.report !== undefined) await io.writeJson(flags.report, report);
    await concludeCoverage(report, flags, io);
  },
});
