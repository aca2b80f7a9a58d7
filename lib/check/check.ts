import type { Finding } from "../diagnostics/finding.ts";
import { listed } from "../diagnostics/wording.ts";
import { type Netlist, NONE } from "../netlist/netlist.ts";
import { checkBulks } from "./bulk.ts";
import { checkStorage } from "./charge-sharing.ts";
import { checkComplementarity } from "./complementarity.ts";
import { Gates } from "./gates.ts";
import { checkHalfGates } from "./half-gates.ts";
import { checkLevels, type Levels, levelsOf } from "./levels.ts";
import { Logic } from "./logic.ts";
import { checkNodes } from "./nodes.ts";
import { checkRatio, loadOf } from "./ratios.ts";
import { type RuleName, RULES } from "./rules.ts";
import { type Statistics, statisticsOf } from "./statistics.ts";
import { checkLikelySupplies } from "./supplies.ts";
import { checkSupplyPath } from "./supply-paths.ts";
import { type Process, type Survey, surveyOf } from "./survey.ts";
import { checkTransistors } from "./transistors.ts";
import { checkUnpoweredStacks } from "./unpowered.ts";
import { aboutUnused, checkLooseEnds, unusedSubnetworks } from "./unused.ts";

export interface CheckResult {
  readonly statistics: Statistics;
  readonly findings: readonly Finding[];
}

function* checkBoundary({ netlist, assumedInputs, assumedOutputs }: Survey): Generator<Finding> {
  const about = (rule: RuleName, message: string, nodes: string[] = []): Finding => {
    return { rule, severity: RULES[rule].severity, message, nodes };
  };
  const missing = (["vdd", "gnd"] as const).filter((rail) => netlist[rail] === NONE);
  if (missing.length > 0 && netlist.transistors.count > 0) {
    const advice = `name it with ${missing.map((rail) => `--${rail}`).join(" and ")}`;
    yield about("no-supply", `a supply is missing, so nodes and gates are not checked; ${advice}`);
  }
  for (const [role, assumed] of Object.entries({ inputs: assumedInputs, outputs: assumedOutputs })) {
    const nodes = assumed.map((node) => netlist.names.of(node));
    if (nodes.length > 0)
      yield about("assumed-port", `no ${role} are declared; taken as such: ${listed(nodes)}`, nodes);
  }
}

/** A gate with a load must have the right ratio; any other must be complementary. */
function* checkGates(logic: Logic, levels: Levels): Generator<Finding> {
  const { gates } = logic;
  const unbalanced: number[] = [];
  for (let output = 0; output < gates.survey.netlist.nodes.count; output++) {
    const kind = gates.kindAt(output);
    if (!kind || kind.complementary) continue;
    const load = loadOf(gates, output, kind);
    if (!load) unbalanced.push(output);
    const finding = load && checkRatio(gates, levels, output, kind, load);
    if (finding) yield finding;
  }
  yield* checkComplementarity(logic, unbalanced);
}

function* checkPoweredCircuit(gates: Gates): Generator<Finding> {
  const { survey } = gates;
  const levels = levelsOf(survey);
  const logic = new Logic(gates);
  yield* checkNodes(survey, levels);
  yield* checkLevels(survey, levels);
  yield* checkGates(logic, levels);
  yield* checkHalfGates(gates);
  yield* checkUnpoweredStacks(gates);
  yield* checkStorage(logic);
  yield* checkBulks(survey);
  for (const subnetwork of unusedSubnetworks(survey)) {
    yield checkSupplyPath(logic, subnetwork) ?? aboutUnused(survey, subnetwork);
  }
  yield* checkLooseEnds(survey);
}

/** MOSCHK: what extraction and assignment found, then the static checks. Findings are not yet grouped or waived. */
export function check(netlist: Netlist, process?: Process): CheckResult {
  const survey = surveyOf(netlist, process);
  const gates = new Gates(survey);
  const isPowered = netlist.vdd !== NONE && netlist.gnd !== NONE;
  const own = [
    ...checkBoundary(survey),
    ...checkLikelySupplies(survey),
    ...checkTransistors(gates),
    ...(isPowered ? checkPoweredCircuit(gates) : []),
  ];
  // The extractor also knows of floating wells and missing supplies, and more about them.
  const inherited = new Set(netlist.findings.map(({ rule }) => rule));
  const findings = [...netlist.findings, ...own.filter(({ rule }) => !inherited.has(rule))];
  return { statistics: statisticsOf(survey), findings };
}
