// The global assignments of CONVERT: MOSSIM II manual, 7.1.3 and 7.1.4. Declare the inputs before either.
import { type Groups, members } from "../collections/groups.ts";
import { type Finding, Refusal } from "../diagnostics/finding.ts";
import { counted, listed } from "../diagnostics/wording.ts";
import { D_TYPE, isInput, MAX_RANK, type Netlist, placeOf } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";

/** Members of different clusters differ by at least the factor k1, members of one cluster by at most k2. */
export interface Ratio {
  readonly k1: number;
  readonly k2: number;
}

export type StrengthRule = "nmos" | "cmos" | Ratio;

/** The findings are not in `netlist.findings`: the caller reports them. */
export interface Assignment {
  readonly netlist: Netlist;
  readonly findings: readonly Finding[];
}

/** Measurements are decimal, so a quotient that should equal a factor may miss it by rounding. */
const ROUNDING = 1 + 1e-9;

interface Measure {
  readonly groups: Groups;
  readonly count: number;
  readonly quantity: "resistance" | "capacitance";
  /** Larger values get higher ranks. */
  valueOf(item: number): number;
}

/**
 * Cuts each sorted group at every gap of k1. No other cut is allowed, so if a cluster still spans more than k2, the
 * group has no valid clustering. It keeps those cuts, and gets a finding.
 */
function cluster(netlist: Netlist, measure: Measure, { k1, k2 }: Ratio): { ranks: Uint8Array; findings: Finding[] } {
  const ranks = new Uint8Array(measure.count).fill(1);
  const findings: Finding[] = [];
  const partition = partitionOf(netlist);
  const values = Float64Array.from(ranks, (_, item) => measure.valueOf(item));
  for (let group = 0; k1 > 0 && group < partition.count; group++) {
    const sorted = members(measure.groups, group).toSorted((a, b) => values[a] - values[b]);
    let rank = 1;
    let least = values[sorted[0]];
    let widest = 1;
    for (let at = 1; at < sorted.length; at++) {
      const [previous, value] = [values[sorted[at - 1]], values[sorted[at]]];
      if (value > previous * ROUNDING && value * ROUNDING >= previous * k1) [rank, least] = [rank + 1, value];
      if (value > least) widest = Math.max(widest, value / least);
      ranks[sorted[at]] = Math.min(rank, MAX_RANK);
    }
    if (widest <= k2 * ROUNDING && rank <= MAX_RANK) continue;
    const own = members(partition.nodes, group);
    const nodes = Array.from(own, (node) => netlist.names.of(node));
    const cause =
      rank > MAX_RANK
        ? `it needs more than ${MAX_RANK} clusters`
        : `values ${Number(widest.toPrecision(3))} times apart have no gap of ${k1} between them, and share a cluster`;
    findings.push({
      rule: "no-clustering",
      severity: "warning",
      message: `the group of ${listed(nodes, 3)} has no valid clustering by ${measure.quantity} at ratio:${k1},${k2}: ${cause}`,
      nodes,
      place: placeOf(netlist.nodes, own[0]),
    });
  }
  return { ranks, findings };
}

function strengthsByRatio(netlist: Netlist, ratio: Ratio): { ranks: Uint8Array; findings: Finding[] } {
  const { count, resistance, width, length } = netlist.transistors;
  const groups = partitionOf(netlist).transistors;
  // Kilohms and squares do not compare, so resistances count only if every transistor has one.
  const stated = groups.items.every((t) => resistance[t] >= 0);
  const valueOf = (t: number): number => (stated ? 1 / resistance[t] : width[t] / length[t]);
  const unmeasured = groups.items.filter((t) => Number.isNaN(valueOf(t))).length;
  if (ratio.k1 > 0 && unmeasured > 0) {
    const lack = `${counted(unmeasured, "transistor has", "transistors have")} no width and length`;
    throw new Refusal("no-measurements", `strengths by ratio need resistances, and ${lack}; use another rule`);
  }
  return cluster(netlist, { groups, count, quantity: "resistance", valueOf }, ratio);
}

export function assignStrengths(netlist: Netlist, rule: StrengthRule): Assignment {
  const { type, source, drain } = netlist.transistors;
  // A layout does not say which end of a channel is the drain, so either counts.
  const isLoad = (t: number): boolean =>
    type[t] === D_TYPE && (isInput(netlist, drain[t]) || isInput(netlist, source[t]));
  const { ranks: strength, findings } =
    typeof rule === "string"
      ? { ranks: type.map((_, t) => (rule === "cmos" || isLoad(t) ? 1 : 2)), findings: [] }
      : strengthsByRatio(netlist, rule);
  return { netlist: { ...netlist, transistors: { ...netlist.transistors, strength } }, findings };
}

/** Extractors omit small capacitances, so a node without one counts as the smallest. */
export function assignSizes(netlist: Netlist, ratio: Ratio): Assignment {
  const { count, capacitance } = netlist.nodes;
  const groups = partitionOf(netlist).nodes;
  if (ratio.k1 > 0 && groups.items.length > 0 && capacitance.every(Number.isNaN)) {
    throw new Refusal(
      "no-measurements",
      "sizes by ratio need capacitances, and the netlist has none; use another rule",
    );
  }
  const valueOf = (node: number): number => capacitance[node] || 0;
  const { ranks: size, findings } = cluster(netlist, { groups, count, quantity: "capacitance", valueOf }, ratio);
  return { netlist: { ...netlist, nodes: { ...netlist.nodes, size } }, findings };
}
