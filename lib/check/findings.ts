import { members } from "../collections/groups.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { type Netlist, NONE, placeOf, TYPE_LETTERS } from "../netlist/netlist.ts";
import { type RuleName, RULES } from "./rules.ts";

/** Cells that exist to fill space, to load a wire or to mimic a neighbour. */
const DUMMY_CELL = /(?:^|[^a-z])(?:dummy|spare|replica|fill|decap)/i;

export function cellOf({ transistors, cellNames }: Netlist, transistor: number | undefined): string | undefined {
  return transistor === undefined || transistors.cell[transistor] === NONE
    ? undefined
    : cellNames[transistors.cell[transistor]];
}

export function inDummyCell(netlist: Netlist, transistor: number): boolean {
  return DUMMY_CELL.test(cellOf(netlist, transistor) ?? "");
}

/** "transistor n a y Gnd is ...": its type, gate, source and drain, as in NTK. */
export function aboutTransistor(netlist: Netlist, rule: RuleName, t: number, complaint: string): Finding {
  const { transistors, names } = netlist;
  const nodes = [transistors.gate[t], transistors.source[t], transistors.drain[t]].map((node) => names.of(node));
  return {
    rule,
    severity: RULES[rule].severity,
    message: `transistor ${TYPE_LETTERS[transistors.type[t]]} ${nodes.join(" ")} ${complaint}`,
    nodes,
    place: placeOf(transistors, t),
    cell: cellOf(netlist, t),
    kind: complaint,
  };
}

interface Details {
  /** The rest of the message: what differs between the findings of a group. */
  readonly evidence?: string;
  readonly others?: readonly number[];
}

/** "node y is ...". It lies in the cell of a transistor that drives it, or else of one that it gates. */
export function aboutNode(
  netlist: Netlist,
  rule: RuleName,
  node: number,
  complaint: string,
  { evidence = "", others = [] }: Details = {},
): Finding {
  const t = members(channelsOf(netlist), node).at(0) ?? members(fanoutOf(netlist), node).at(0);
  return {
    rule,
    severity: RULES[rule].severity,
    message: `node ${netlist.names.of(node)} ${complaint}${evidence}`,
    nodes: [node, ...others].map((each) => netlist.names.of(each)),
    place: (t === undefined ? undefined : placeOf(netlist.transistors, t)) ?? placeOf(netlist.nodes, node),
    cell: cellOf(netlist, t),
    kind: complaint,
  };
}
