import { type FilePosition, type Finding, Refusal, SEVERITIES } from "../diagnostics/finding.ts";
import { didYouMean } from "../diagnostics/wording.ts";
import { type Netlist, NONE } from "../netlist/netlist.ts";
import { globMatcher } from "../netlist/patterns.ts";
import { RULE_SUMMARIES, RULES } from "./rules.ts";

export const SETTINGS = [...SEVERITIES, "off"] as const;
export type Setting = (typeof SETTINGS)[number];

/** Accepts the findings of a rule that name one of `nodes` and lie in one of `cells`. An empty list asks nothing. */
export interface Waiver {
  readonly rule: string;
  readonly nodes: readonly string[];
  readonly cells: readonly string[];
  readonly reason: string;
  readonly position: FilePosition;
}

/** What a project has decided about its findings. */
export interface Policy {
  readonly severities: ReadonlyMap<string, Setting>;
  readonly waivers: readonly Waiver[];
}

export interface WaivedFinding extends Finding {
  readonly reason: string;
}

/** Refuses a name that is no rule's. */
export function requireRule(name: string, position?: FilePosition): string {
  if (RULE_SUMMARIES.has(name)) return name;
  const advice = didYouMean(name, RULE_SUMMARIES.keys()) || "; moskit check --explain all lists them";
  throw new Refusal("unknown-rule", `there is no rule "${name}"${advice}`, position);
}

function matcherOf(waiver: Waiver): (finding: Finding, names: () => readonly string[]) => boolean {
  const [nodes, cells] = [waiver.nodes, waiver.cells].map((patterns) => patterns.map((each) => globMatcher(each)));
  return ({ cell = "" }, names) =>
    (cells.length === 0 || cells.some((matches) => matches(cell))) &&
    (nodes.length === 0 || nodes.some((matches) => names().some(matches)));
}

function staleWaiver({ rule, position }: Waiver): Finding {
  const message = `this waiver of ${rule} matches nothing; remove it`;
  return {
    rule: "stale-waiver",
    severity: RULES["stale-waiver"].severity,
    message,
    nodes: [],
    position,
    kind: String(position.line),
  };
}

/** Sets findings aside or changes their severity as the policy says, and adds one for each waiver that is not used. */
export function applyPolicy(
  netlist: Netlist,
  all: readonly Finding[],
  { severities, waivers }: Policy,
): { findings: Finding[]; waived: WaivedFinding[] } {
  const tests = waivers.map((waiver) => ({ waiver, matches: matcherOf(waiver), used: false }));
  const [findings, waived]: [Finding[], WaivedFinding[]] = [[], []];
  const keep = (finding: Finding): void => {
    const severity = severities.get(finding.rule) ?? finding.severity;
    if (severity !== "off") findings.push(severity === finding.severity ? finding : { ...finding, severity });
  };
  const withAliases = (name: string): string[] => {
    const node = netlist.names.find(name);
    return node === NONE ? [name] : netlist.names.allOf(node);
  };

  for (const finding of all) {
    let names: string[] | undefined;
    const namesOf = (): string[] => (names ??= finding.nodes.flatMap(withAliases));
    const matching = tests.filter(({ waiver, matches }) => waiver.rule === finding.rule && matches(finding, namesOf));
    for (const test of matching) test.used = true;
    if (matching.length > 0) waived.push({ ...finding, reason: matching[0].waiver.reason });
    else keep(finding);
  }
  for (const { waiver, used } of tests) if (!used) keep(staleWaiver(waiver));
  return { findings, waived };
}
