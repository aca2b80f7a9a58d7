// Layout versus schematic: are two netlists the same circuit, and if not, where do they differ?
import { TIE_CELL, withTiesStarted } from "../assign/ties.ts";
import { selectRows } from "../collections/select-rows.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { counted, listed } from "../diagnostics/wording.ts";
import { isPort, isSupply, type Netlist, NONE } from "../netlist/netlist.ts";
import { type Account, accountOfMismatch } from "./align.ts";
import { type Circuit, circuitOf, isTransistorType } from "./circuit.ts";
import { both, type Both, indicesWhere, SIDES, tabulate } from "./columns.ts";
import type { Difference } from "./differences.ts";
import { dimensionsDiffer, dimensionsOf, dimensionTraits } from "./dimensions.ts";
import { type Match, matchCircuits, type MatchOptions, type Pair } from "./match.ts";
import { pairPorts, type PortPairing, supplyPairs } from "./ports.ts";
import { rankTraits } from "./ranks.ts";
import { reduced, trimmed } from "./reduce.ts";
import { Narrator } from "./wording.ts";

export interface CompareOptions {
  /** What the findings call the netlists. */
  readonly titles?: Both<string>;
  /** Compares widths and lengths, which may differ by this fraction of the larger. */
  readonly tolerance?: number;
  /** Merges nothing, and compares strengths, sizes and inputs. */
  readonly exact?: boolean;
  /** Pairs only the supplies by name. */
  readonly ignoreNames?: boolean;
  /** Leaves out the transistors whose source and drain are one node. */
  readonly ignoreCapacitors?: boolean;
}

export interface Comparison {
  readonly same: boolean;
  /** An error for each difference. */
  readonly findings: readonly Finding[];
  /** What was compared, after merging. */
  readonly counts: Both<{ readonly nets: number; readonly devices: number }>;
  /** For each node of A, its partner in B or NONE. If the circuits differ, it is a best fit. */
  readonly partners: Int32Array;
}

class Comparer {
  readonly circuits: Both<Circuit>;
  readonly pairing: PortPairing;
  /** The supplies, then the ports, as nets. */
  private readonly seeds: readonly Pair[];

  constructor(
    netlists: Both<Netlist>,
    private readonly options: CompareOptions,
  ) {
    this.pairing = options.ignoreNames
      ? { supplies: supplyPairs(netlists), ports: [], clashes: [], unpaired: [[], []] }
      : pairPorts(netlists);
    const { supplies, ports, clashes } = this.pairing;
    const pairs = [...supplies, ...ports];
    const pinTypes = new Map<string, number>();
    this.circuits = both((side) => {
      const clashing = clashes.flatMap((clash) => (clash.side === side ? clash.apart : [clash.together]));
      const named = [...pairs.map((pair) => pair[side]), ...clashing];
      return (options.exact ? trimmed : reduced)(circuitOf(netlists[side], pinTypes), named);
    });
    this.seeds = pairs.map((pair) => both((side) => this.circuits[side].netOf[pair[side]]));
  }

  account(): Account {
    const { circuits, seeds } = this;
    const { tolerance, exact } = this.options;
    const traits = [
      ...(exact ? [rankTraits(circuits)] : []),
      ...(tolerance === undefined ? [] : dimensionTraits(circuits, tolerance)),
    ];
    const accepts =
      tolerance === undefined ? undefined : (devices: Pair) => !dimensionsDiffer(circuits, devices, tolerance);
    const match = this.match({ seeds, traits, accepts }) ?? (traits.length > 0 ? this.match({ seeds }) : undefined);
    const clashes = this.clashes();
    if (!match) return this.explainMismatch(clashes);
    return { nets: match.nets, differences: [...clashes, ...this.renamedPorts(match), ...this.unlikePartners(match)] };
  }

  private match(options: MatchOptions): Match | undefined {
    const match = matchCircuits(this.circuits, { ...options, preferred: this.namesake });
    return "vertex" in match ? undefined : match;
  }

  /** The net of B that has the name of a net of A. */
  private readonly namesake = (net: number): number => {
    const [a, b] = this.circuits;
    const node = a.nodeOf[net] < a.netlist.nodes.count ? b.netlist.names.find(a.netlist.names.of(a.nodeOf[net])) : NONE;
    return node === NONE ? NONE : b.netOf[node];
  };

  private clashes(): Difference[] {
    return this.pairing.clashes.map(({ side, apart, together }) => {
      const [main, stray] = apart.map((node) => this.circuits[side].netOf[node]);
      return { kind: "split", side, main, stray, whole: this.circuits[1 - side].netOf[together] };
    });
  }

  /** Partners that are both ports, under names that the other side lacks. */
  private renamedPorts({ nets }: Match): Difference[] {
    const [ofA, ofB] = both(
      (side) => new Set(this.pairing.unpaired[side].map((node) => this.circuits[side].netOf[node])),
    );
    return [...ofA]
      .filter((net) => net !== NONE && ofB.has(nets[net]))
      .map((net) => ({ kind: "port", nets: [net, nets[net]] }));
  }

  private unlikePartners({ nets, devices }: Match): Difference[] {
    const { tolerance, exact } = this.options;
    const { ofNet, ofDevice } = rankTraits(this.circuits);
    const differences: Difference[] = [];
    if (!exact && tolerance === undefined) return differences;
    nets.forEach((other, net) => {
      if (exact && ofNet(0, net) !== ofNet(1, other)) differences.push({ kind: "size", nets: [net, other] });
    });
    devices.forEach((other, device) => {
      const pair = [device, other] as const;
      if (exact && ofDevice(0, device) !== ofDevice(1, other)) differences.push({ kind: "strength", devices: pair });
      if (tolerance !== undefined && dimensionsDiffer(this.circuits, pair, tolerance))
        differences.push({ kind: "dimensions", devices: pair });
    });
    return differences;
  }

  /** The shorter of two accounts: the wiring differs, or it is the same and the ports' names are misplaced. */
  private explainMismatch(clashes: readonly Difference[]): Account {
    const { circuits, seeds } = this;
    const { nets, differences: inWiring } = accountOfMismatch(circuits, seeds, this.namesake);
    const strayOf = (each: Difference): string => (each.kind === "split" ? `${each.side} ${each.stray}` : "");
    const known = new Set(clashes.map(strayOf));
    const differences = [...clashes, ...inWiring.filter((each) => !known.has(strayOf(each)))];

    const { supplies, ports } = this.pairing;
    const free = ports.length > 0 ? this.match({ seeds: seeds.slice(0, supplies.length) }) : undefined;
    if (free) {
      const misplaced = seeds
        .filter(([a, b]) => free.nets[a] !== b)
        .map(([a]): Difference => ({ kind: "port", nets: [a, free.nets[a]] }));
      if (misplaced.length <= differences.length) return { nets: free.nets, differences: [...clashes, ...misplaced] };
    }
    return { nets, differences };
  }
}

/** What was not compared, though the user may think so. */
function cautions({ circuits, pairing }: Comparer, titles: Both<string>, { tolerance }: CompareOptions): Finding[] {
  const findings: Finding[] = [];
  for (const side of SIDES) {
    const { netlist, type } = circuits[side];
    const other = circuits[1 - side].netlist;
    const nodes = pairing.unpaired[side].map((node) => netlist.names.of(node));
    if (nodes.length > 0 && other.nodes.flags.some((_, node) => isPort(other, node) && !isSupply(other, node))) {
      const message = `${titles[1 - side]} has no name for ${counted(nodes.length, "port")} of ${titles[side]}: ${listed(nodes)}`;
      findings.push({ rule: "unmatched-port", severity: "warning", message, nodes });
    }
    if (tolerance === undefined) continue;
    const [width, length] = dimensionsOf(circuits[side]);
    const unknown = indicesWhere(
      type.length,
      (at) => isTransistorType(type[at]) && Number.isNaN(width[at] + length[at]),
    ).length;
    const message = `${titles[side]} gives no W and L to compare for ${counted(unknown, "device")}`;
    if (unknown > 0) findings.push({ rule: "unknown-size", severity: "warning", message, nodes: [] });
  }
  return findings;
}

function withoutCapacitors(netlist: Netlist): Netlist {
  const { count, source, drain } = netlist.transistors;
  const kept = indicesWhere(count, (transistor) => source[transistor] !== drain[transistor]);
  return { ...netlist, transistors: selectRows(netlist.transistors, kept) };
}

export function compareNetlists(a: Netlist, b: Netlist, options: CompareOptions = {}): Comparison {
  const { titles = ["A", "B"] } = options;
  // If `assign` has rewired the tie cells of one netlist, the other's are rewired alike.
  const tiesStarted = [...a.findings, ...b.findings].some(({ rule }) => rule === TIE_CELL);
  const prepared = both((side) => {
    const netlist = tiesStarted ? withTiesStarted([a, b][side]) : [a, b][side];
    return options.ignoreCapacitors ? withoutCapacitors(netlist) : netlist;
  });
  const comparer = new Comparer(prepared, options);
  const { circuits } = comparer;
  const { nets, differences } = comparer.account();
  const narrator = new Narrator(circuits, titles);
  const errors = differences.map((each) => narrator.finding(each));
  const blamed = new Set(errors.flatMap(({ nodes }) => nodes));
  const isNews = ({ nodes }: Finding): boolean => nodes.length === 0 || nodes.some((name) => !blamed.has(name));
  const findings = [...errors, ...cautions(comparer, titles, options).filter(isNews)];
  return {
    same: differences.length === 0,
    findings,
    counts: both((side) => {
      const { netCount, type, netlist } = circuits[side];
      const { length: blocks } = netlist.blocks;
      return {
        nets: netCount - blocks,
        devices: indicesWhere(type.length, (at) => isTransistorType(type[at])).length + blocks,
      };
    }),
    partners: tabulate(a.nodes.count, (node) => {
      const net = circuits[0].netOf[node];
      const partner = net === NONE || nets[net] === NONE ? NONE : circuits[1].nodeOf[nets[net]];
      return partner < b.nodes.count ? partner : NONE;
    }),
  };
}
