// A whole assignment: inputs, then a method for strengths and one for sizes, then the user's corrections.
import type { Netlist } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { assignAutomatically } from "./automatic.ts";
import { isCloseFight } from "./close-fights.ts";
import { type Assignment, assignSizes, assignStrengths, type Ratio, type StrengthRule } from "./manual.ts";
import { type Match, matchRules, type Rule, unusedRules, withInputRules, withRankRules } from "./rules.ts";
import { TIE_CELL } from "./ties.ts";

export interface Methods {
  readonly strength: "auto" | "keep" | StrengthRule;
  readonly size: "auto" | "keep" | Ratio;
}

export interface Outcome extends Assignment {
  readonly methods: Methods;
  readonly matches: readonly Match[];
}

const quiet = (netlist: Netlist): Assignment => ({ netlist, findings: [] });

export function assign(original: Netlist, methods: Methods, rules: readonly Rule[] = []): Outcome {
  const { strength, size } = methods;
  const matches = matchRules(original, rules);
  const given = rules.length > 0 ? withInputRules(original, matches) : original;
  const overridden = new Uint8Array(given.transistors.count);
  for (const { rule, selected } of matches) if ("transistors" in rule) for (const t of selected) overridden[t] = 1;

  const automatic =
    strength === "auto" || size === "auto" ? assignAutomatically(given, (t) => overridden[t] === 1) : given;
  const strengths =
    strength === "auto" ? quiet(automatic) : strength === "keep" ? quiet(given) : assignStrengths(given, strength);
  const sizes = size === "auto" ? quiet(automatic) : size === "keep" ? quiet(given) : assignSizes(given, size);
  const isWeighed = strength === "auto" || strength === "keep";
  const kept = strengths.netlist.findings.filter((finding) => isWeighed || !isCloseFight(finding));
  const combined = { ...strengths.netlist, nodes: sizes.netlist.nodes, assigned: true, findings: kept };
  const own = kept.filter((finding) => isCloseFight(finding) || finding.rule === TIE_CELL);
  return {
    netlist: withRankRules(combined, partitionOf(given), matches),
    findings: [...unusedRules(given, matches), ...strengths.findings, ...sizes.findings, ...own],
    methods,
    matches,
  };
}
