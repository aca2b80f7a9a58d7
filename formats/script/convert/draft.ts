import { assignSizes, assignStrengths, type Ratio, type StrengthRule } from "../../../lib/assign/manual.ts";
import type { Finding } from "../../../lib/diagnostics/finding.ts";
import { NetlistEditor } from "../../../lib/netlist/editor.ts";
import { INPUT, type Netlist } from "../../../lib/netlist/netlist.ts";
import { withSupplies } from "../../../lib/netlist/supplies.ts";

/** The network that CONVERT is editing, and how much of it has been assigned. */
export class Draft extends NetlistEditor {
  private anyRankGiven = false;
  private everyStrengthGiven = this.original.assigned;

  constructor(
    netlist: Netlist | undefined,
    readonly report: (finding: Finding) => void,
  ) {
    super(netlist);
  }

  setNodeType(node: number, type: number | "input"): void {
    const { flags, size } = this.parts.nodes;
    flags[node] = type === "input" ? flags[node] | INPUT : flags[node] & ~INPUT;
    size[node] = type === "input" ? 1 : type;
    this.anyRankGiven ||= type !== "input";
  }

  setStrength(transistor: number, strength: number): void {
    this.parts.transistors.strength[transistor] = strength;
    this.anyRankGiven = true;
  }

  assignStrengths(rule: StrengthRule): void {
    const { netlist, transistors } = this.snapshot();
    const assigned = assignStrengths(netlist, rule);
    transistors.forEach((transistor, at) => this.setStrength(transistor, assigned.netlist.transistors.strength[at]));
    this.everyStrengthGiven = true;
    assigned.findings.forEach((finding) => this.report(finding));
  }

  assignSizes(ratio: Ratio): void {
    const { netlist, nodes } = this.snapshot();
    const assigned = assignSizes(netlist, ratio);
    nodes.forEach((node, at) => (this.parts.nodes.size[node] = assigned.netlist.nodes.size[at]));
    this.anyRankGiven = true;
    assigned.findings.forEach((finding) => this.report(finding));
  }

  /** Once any strength or size is given, the rest count as 1 (manual, 7.1.11). Until then, all are left open. */
  finished(): Netlist {
    if (this.anyRankGiven && !this.everyStrengthGiven) {
      const message =
        "transistors that were given no strength have strength 1; strength nmos, cmos or ratio assigns them all";
      this.report({ rule: "unassigned-strengths", severity: "warning", message, nodes: [] });
    }
    return withSupplies({ ...this.snapshot().netlist, assigned: this.original.assigned || this.anyRankGiven });
  }
}
