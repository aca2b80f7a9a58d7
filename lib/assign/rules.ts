// The user's corrections to an assignment. They name nodes, cells and geometry, so they outlast a new extraction.
import { type Groups, members } from "../collections/groups.ts";
import type { FilePosition, Finding } from "../diagnostics/finding.ts";
import { didYouMean } from "../diagnostics/wording.ts";
import { INPUT, isSupply, MAX_RANK, type Netlist, NONE, TYPE_LETTERS } from "../netlist/netlist.ts";
import type { Partition } from "../netlist/partition.ts";
import { hasWildcard, indicesMatching, nodesMatching } from "../netlist/patterns.ts";

/** Both bounds are included. */
export interface Range {
  readonly min?: number;
  readonly max?: number;
}

/** A transistor must meet every test that is given. Each list of patterns matches if any of them does. */
export interface TransistorSelector {
  readonly type?: (typeof TYPE_LETTERS)[number];
  readonly gate?: readonly string[];
  /** Either end of the channel. */
  readonly channel?: readonly string[];
  /** One end of the channel, and the other. */
  readonly between?: readonly [string, string];
  readonly cell?: readonly string[];
  /** Micrometres. */
  readonly width?: Range;
  readonly length?: Range;
  /** W/L. */
  readonly ratio?: Range;
}

/** A number, or below or above all else in the subnetwork. */
export type Rank = number | "least" | "most";

interface Located {
  /** How messages refer to the rule, such as "rule 3". */
  readonly label: string;
  readonly position?: () => FilePosition | undefined;
  readonly reason?: string;
}

export interface NodeRule extends Located {
  readonly nodes: readonly string[];
  readonly size?: Rank;
  readonly input?: boolean;
}

export interface TransistorRule extends Located {
  readonly transistors: TransistorSelector;
  readonly strength: Rank;
}

export type Rule = NodeRule | TransistorRule;

/** A rule with the nodes or the transistors that it selects, in rising order. */
export interface Match {
  readonly rule: Rule;
  readonly selected: readonly number[];
}

/** Widths are decimal, so W/L may miss a bound that it should equal. */
const ROUNDING = 1 + 1e-6;

function isWithin(value: number, range: Range | undefined): boolean {
  return !range || (value * ROUNDING >= (range.min ?? 0) && value <= (range.max ?? Infinity) * ROUNDING);
}

/** A test of indices below `count`, which all pass if there are no patterns. */
function testFor(
  patterns: readonly string[] | undefined,
  count: number,
  find: (pattern: string) => number[],
): (index: number) => boolean {
  if (!patterns) return () => true;
  const marks = new Uint8Array(count);
  for (const pattern of patterns) for (const index of find(pattern)) marks[index] = 1;
  return (index) => index !== NONE && marks[index] === 1;
}

function selectTransistors(netlist: Netlist, selector: TransistorSelector): number[] {
  const { count, type, gate, source, drain, cell, width, length } = netlist.transistors;
  const nodeTest = (patterns?: readonly string[]): ((node: number) => boolean) =>
    testFor(patterns, netlist.nodes.count, (pattern) => nodesMatching(netlist, pattern));
  const [isGate, isEnd] = [nodeTest(selector.gate), nodeTest(selector.channel)];
  const [isOne, isOther] = [0, 1].map((end) => nodeTest(selector.between && [selector.between[end]]));
  const isCell = testFor(selector.cell, netlist.cellNames.length, (pattern) =>
    indicesMatching(netlist.cellNames, pattern),
  );
  const selected: number[] = [];
  for (let t = 0; t < count; t++) {
    if (selector.type && TYPE_LETTERS[type[t]] !== selector.type) continue;
    if (!isGate(gate[t]) || !isCell(cell[t]) || !(isEnd(source[t]) || isEnd(drain[t]))) continue;
    if (!(isOne(source[t]) && isOther(drain[t])) && !(isOne(drain[t]) && isOther(source[t]))) continue;
    if (!isWithin(width[t], selector.width) || !isWithin(length[t], selector.length)) continue;
    if (isWithin(width[t] / length[t], selector.ratio)) selected.push(t);
  }
  return selected;
}

function selectNodes(netlist: Netlist, patterns: readonly string[]): number[] {
  const nodes = new Set(patterns.flatMap((pattern) => nodesMatching(netlist, pattern)));
  return [...nodes].filter((node) => !isSupply(netlist, node)).sort((a, b) => a - b);
}

export function matchRules(netlist: Netlist, rules: readonly Rule[]): Match[] {
  return rules.map((rule) => ({
    rule,
    selected: "nodes" in rule ? selectNodes(netlist, rule.nodes) : selectTransistors(netlist, rule.transistors),
  }));
}

/** "no node is named a; did you mean b?" for each pattern of a rule that stands for nothing. */
function strayPatterns(netlist: Netlist, rule: Rule): string[] {
  const { gate = [], channel = [], between = [], cell = [] } = "nodes" in rule ? {} : rule.transistors;
  const stray = (noun: string, pattern: string, names: Iterable<string>): string =>
    hasWildcard(pattern)
      ? `no ${noun} matches ${pattern}`
      : `no ${noun} is named ${pattern}${didYouMean(pattern, names)}`;
  return [
    ...("nodes" in rule ? rule.nodes : [...gate, ...channel, ...between])
      .filter((pattern) => nodesMatching(netlist, pattern).length === 0)
      .map((pattern) => stray("node", pattern, netlist.names)),
    ...cell
      .filter((pattern) => indicesMatching(netlist.cellNames, pattern).length === 0)
      .map((pattern) => stray("cell", pattern, netlist.cellNames)),
  ];
}

/** A warning for each rule that selects nothing, or that has a pattern which matches nothing. */
export function unusedRules(netlist: Netlist, matches: readonly Match[]): Finding[] {
  return matches.flatMap(({ rule, selected }) => {
    const causes = strayPatterns(netlist, rule);
    if (selected.length > 0 && causes.length === 0) return [];
    const extent =
      selected.length > 0 ? "matches only in part" : `matches no ${"nodes" in rule ? "storage node" : "transistor"}`;
    const message = [`${rule.label} ${extent}`, ...causes.slice(0, 1)].join(": ");
    return { rule: "unused-rule", severity: "warning", message, nodes: [], position: rule.position?.() };
  });
}

/** Inputs bound the subnetworks, so these rules come before any assignment. A later rule overrides an earlier one. */
export function withInputRules(netlist: Netlist, matches: readonly Match[]): Netlist {
  const flags = netlist.nodes.flags.slice();
  for (const { rule, selected } of matches) {
    if (!("nodes" in rule) || rule.input === undefined) continue;
    for (const node of selected) flags[node] = rule.input ? flags[node] | INPUT : flags[node] & ~INPUT;
  }
  return { ...netlist, nodes: { ...netlist.nodes, flags } };
}

const PLACEHOLDERS = { least: 0, most: 255 };

/** Turns placeholders into ranks. To make room for the least, the rest of its subnetwork moves up. */
function resolvePlaceholders(column: Uint8Array, groups: Groups): void {
  const { least, most } = PLACEHOLDERS;
  for (let group = 0; group + 1 < groups.start.length; group++) {
    const items = members(groups, group);
    const shift = items.some((item) => column[item] === least) ? 1 : 0;
    const top = items.reduce((top, item) => (column[item] === most ? top : Math.max(top, column[item])), 0);
    for (const item of items)
      column[item] = Math.min((column[item] === most ? top + 1 : column[item]) + shift, MAX_RANK);
  }
  // What is left lies in no subnetwork.
  column.forEach((rank, item) => (column[item] = rank === least || rank === most ? 1 : rank));
}

function withRanks(
  column: Uint8Array,
  groups: Groups,
  settings: readonly (readonly [Rank | undefined, readonly number[]])[],
): Uint8Array {
  const ranks = column.slice();
  for (const [rank, selected] of settings) {
    if (rank !== undefined)
      for (const index of selected) ranks[index] = typeof rank === "number" ? rank : PLACEHOLDERS[rank];
  }
  if (settings.some(([rank]) => typeof rank === "string")) resolvePlaceholders(ranks, groups);
  return ranks;
}

/** `partition` is the netlist's. */
export function withRankRules(netlist: Netlist, partition: Partition, matches: readonly Match[]): Netlist {
  const { nodes, transistors } = netlist;
  const sizes = matches.map(({ rule, selected }) => ["nodes" in rule ? rule.size : undefined, selected] as const);
  const strengths = matches.map(
    ({ rule, selected }) => ["nodes" in rule ? undefined : rule.strength, selected] as const,
  );
  return {
    ...netlist,
    nodes: { ...nodes, size: withRanks(nodes.size, partition.nodes, sizes) },
    transistors: { ...transistors, strength: withRanks(transistors.strength, partition.transistors, strengths) },
  };
}
