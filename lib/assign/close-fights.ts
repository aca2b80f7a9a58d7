// Reports the fights that were too close to call, once for each kind.
import type { Finding } from "../diagnostics/finding.ts";
import { counted } from "../diagnostics/wording.ts";
import { type Netlist, placeOf } from "../netlist/netlist.ts";
import type { Drive } from "./drives.ts";
import { type Doubt, ratioOf } from "./plan.ts";
import { ALWAYS } from "./stage.ts";

const CLOSE_FIGHT = "close-fight";

export const isCloseFight = (finding: Finding): boolean => finding.rule === CLOSE_FIGHT;

export const twoDigits = (value: number): number => Number(value.toPrecision(2));

/** "the path from Gnd gated by a, clk". */
export function pathText({ names }: Netlist, nodeIn: Int32Array, { path, source }: Drive): string {
  const gates = path.filter((link) => link.condition !== ALWAYS).map((link) => names.of(nodeIn[link.gate]));
  const origin = names.of(nodeIn[source]);
  return gates.length === 0 ? `the load from ${origin}` : `the path from ${origin} gated by ${gates.join(", ")}`;
}

function doubtText(netlist: Netlist, nodeIn: Int32Array, { fight, honoured, measured }: Doubt): string {
  const [winner, loser] = [fight.winner, fight.loser].map((drive) => pathText(netlist, nodeIn, drive));
  const weighing = measured
    ? `${winner} conducts ${twoDigits(ratioOf(fight))} times as well as ${loser}`
    : `${winner} meets ${loser}, and there is no geometry`;
  const outcome = !honoured
    ? "no strengths decide both this fight and its neighbours"
    : `too close to call, so ${fight.verdict === "even" ? "the node becomes X" : "the first is taken to win"}`;
  return `${weighing}: ${outcome}; resize them, or set their strengths in a rules file`;
}

export class CloseFights {
  private readonly kinds = new Map<string, { text: string; nodes: number[] }>();

  constructor(private readonly netlist: Netlist) {}

  add(doubt: Doubt, nodeIn: Int32Array): void {
    const { winner, loser, slot } = doubt.fight;
    const key = [
      winner.value,
      winner.path.length,
      loser.path.length,
      twoDigits(ratioOf(doubt.fight)),
      doubt.honoured,
    ].join();
    const kind = this.kinds.get(key) ?? { text: doubtText(this.netlist, nodeIn, doubt), nodes: [] };
    this.kinds.set(key, kind);
    kind.nodes.push(nodeIn[slot]);
  }

  findings(): Finding[] {
    const { names, nodes: columns } = this.netlist;
    return Array.from(this.kinds.values(), ({ text, nodes }) => {
      const others = nodes.length > 1 ? ` (and ${counted(nodes.length - 1, "node")} like it)` : "";
      return {
        rule: CLOSE_FIGHT,
        severity: "warning",
        message: `at ${names.of(nodes[0])}${others}, ${text}`,
        nodes: nodes.map((node) => names.of(node)),
        place: placeOf(columns, nodes[0]),
      };
    });
  }
}
