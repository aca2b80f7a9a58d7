// Neighbouring gates share a supply contact. Without it their networks end in each other, so neither output is stuck.
import { members } from "../collections/groups.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { isInput, otherEnd, P_TYPE } from "../netlist/netlist.ts";
import { aboutNode } from "./findings.ts";
import type { Gates } from "./gates.ts";
import { stacksOf } from "./stacks.ts";
import { MAX_STAGE_TRANSISTORS } from "./stages.ts";

/** A stack that holds half of a CMOS gate, and that no supply, port or other gate feeds. */
export function* checkUnpoweredStacks(gates: Gates): Generator<Finding> {
  const { netlist, pins, process } = gates.survey;
  if (process !== "cmos") return;
  const { transistors } = netlist;
  const { type, gate } = transistors;
  const channels = channelsOf(netlist);
  const { isInner, onVdd, onGnd } = stacksOf(gates.survey);
  const seen = new Uint8Array(isInner.length);

  /** Whether the output has a transistor with the same gate that pulls it the other way. */
  const hasComplement = (t: number, output: number): boolean =>
    members(channels, output)
      .subarray(0, MAX_STAGE_TRANSISTORS)
      .some(
        (other) =>
          gate[other] === gate[t] &&
          type[other] !== type[t] &&
          (type[t] === P_TYPE ? onGnd : onVdd).has(otherEnd(transistors, other, output)),
      );

  for (let first = 0; first < isInner.length; first++) {
    if (!isInner[first] || seen[first] || onVdd.has(first) || onGnd.has(first) || isInput(netlist, first)) continue;
    const [stack, outputs, others] = [[first], new Set<number>(), new Set<number>()];
    let last = { node: first, t: 0 };
    seen[first] = 1;
    for (const node of stack) {
      for (const t of members(channels, node)) {
        const far = otherEnd(transistors, t, node);
        if (isInner[far] && !isInput(netlist, far)) {
          if (!seen[far]) stack.push(far);
          seen[far] = 1;
        } else if (!isInput(netlist, far) && hasComplement(t, far)) {
          outputs.add(far);
          last = { node, t };
        } else others.add(far);
      }
    }
    const feeds = (node: number): boolean =>
      !outputs.has(node) && (isInput(netlist, node) || pins[node] === 1 || gates.kindAt(node)?.complementary === true);
    if (outputs.size === 0 || new Set([...outputs, ...others]).size < 2 || [...others].some(feeds)) continue;
    const [network, supply] = type[last.t] === P_TYPE ? ["pull-up", "Vdd"] : ["pull-down", "Gnd"];
    const output = otherEnd(transistors, last.t, last.node);
    yield aboutNode(netlist, "unpowered-stack", last.node, `lies in a ${network} that does not reach ${supply}`, {
      evidence: `, that of ${netlist.names.of(output)}`,
      others: [...outputs],
    });
  }
}
