// The default assignment. Strengths and sizes are ranks within a subnetwork, since only there do they meet.
import type { Finding } from "../diagnostics/finding.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { CloseFights, isCloseFight } from "./close-fights.ts";
import { CodeCache, Encoder } from "./encoding.ts";
import { type Plan, planOf } from "./plan.ts";
import { loadOn, sizesByLoad } from "./sizes.ts";
import { withTiesStarted } from "./ties.ts";

export function hasCapacitances(netlist: Netlist, own: readonly number[], nodeIn: Int32Array): boolean {
  return own.some((slot) => netlist.nodes.capacitance[nodeIn[slot]] > 0);
}

function sizesOf(netlist: Netlist, { own, sizeClasses, sizes }: Plan, nodeIn: Int32Array): readonly number[] {
  if (!sizeClasses || !hasCapacitances(netlist, own, nodeIn)) return sizes;
  const loads = own.map((slot) => loadOn(netlist, nodeIn[slot]));
  return sizesByLoad(sizeClasses, loads);
}

/**
 * Fights that are too close to call join the netlist's findings, in place of any from an earlier assignment, unless
 * `isOverridden` says that the user is about to set the strength of one of their transistors.
 */
export function assignAutomatically(given: Netlist, isOverridden?: (transistor: number) => boolean): Netlist {
  const netlist = withTiesStarted(given);
  const { count } = partitionOf(netlist);
  const strength = new Uint8Array(netlist.transistors.count).fill(1);
  const size = new Uint8Array(netlist.nodes.count).fill(1);
  const encoder = new Encoder(netlist);
  const plans = new CodeCache(planOf);
  const closeFights = new CloseFights(netlist);
  const { nodeIn } = encoder;
  for (let subnetwork = 0; subnetwork < count; subnetwork++) {
    encoder.encode(subnetwork);
    const plan = plans.get(encoder);
    for (let at = 0; at < plan.strengths.length; at++) strength[encoder.transistorAt(at)] = plan.strengths[at];
    const sizes = sizesOf(netlist, plan, nodeIn);
    for (let at = 0; at < sizes.length; at++) size[nodeIn[plan.own[at]]] = sizes[at];
    for (const doubt of plan.doubts) {
      if (!doubt.positions.some((at) => isOverridden?.(encoder.transistorAt(at)))) closeFights.add(doubt, nodeIn);
    }
  }
  return {
    ...netlist,
    nodes: { ...netlist.nodes, size },
    transistors: { ...netlist.transistors, strength },
    assigned: true,
    findings: [...netlist.findings.filter((finding) => !isCloseFight(finding)), ...closeFights.findings()],
  };
}

/**
 * The netlist as it is if it has strengths and sizes, else with the automatic ones. A tool that does not show the
 * netlist's findings passes a `listener`, which hears of the close fights.
 */
export function ensureAssigned(netlist: Netlist, listener?: { report(finding: Finding): void }): Netlist {
  if (netlist.assigned) return netlist;
  const assigned = assignAutomatically(netlist);
  for (const finding of assigned.findings.filter(isCloseFight)) listener?.report(finding);
  return assigned;
}
