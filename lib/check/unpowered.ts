// Neighbouring gates share a supply contact. Without it their networks end in each other, so neither output is stuck.
import { members } from "../collections/groups.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { isInput, otherEnd, P_TYPE } from "../netlist/netlist.ts";
import { aboutNode } from "./findings.ts";
import type { Gates } from "./gates.ts";
import { stacksOf } from "./stacks.ts";
import { MAX_STAGE_TRANSISTORS } from "./stages.ts";
import type { Survey } from "./survey.ts";

/** A transistor that leads out of a stack. */
interface Exit {
  readonly t: number;
  readonly inner: number;
  readonly outer: number;
}

/** The exits of each stack that touches no supply. */
function* stacksOffSupplies(survey: Survey): Generator<Exit[]> {
  const { netlist } = survey;
  const { isInner, onVdd, onGnd } = stacksOf(survey);
  const isWithin = (node: number): boolean => isInner[node] === 1 && !isInput(netlist, node);
  const seen = new Uint8Array(isInner.length);
  for (let first = 0; first < isInner.length; first++) {
    if (!isWithin(first) || seen[first] || onVdd.has(first) || onGnd.has(first)) continue;
    const stack = new Set([first]);
    const exits: Exit[] = [];
    for (const inner of stack) {
      seen[inner] = 1;
      for (const t of members(channelsOf(netlist), inner)) {
        const outer = otherEnd(netlist.transistors, t, inner);
        if (isWithin(outer)) stack.add(outer);
        else exits.push({ t, inner, outer });
      }
    }
    yield exits;
  }
}

/** Whether a transistor with the same gate pulls the outer node the other way, which makes that a gate's output. */
function hasComplement(survey: Survey, { t, outer }: Exit): boolean {
  const { transistors } = survey.netlist;
  const { type, gate } = transistors;
  const opposite = stacksOf(survey)[type[t] === P_TYPE ? "onGnd" : "onVdd"];
  const isComplement = (other: number): boolean =>
    gate[other] === gate[t] && type[other] !== type[t] && opposite.has(otherEnd(transistors, other, outer));
  const channels = members(channelsOf(survey.netlist), outer);
  return !isInput(survey.netlist, outer) && channels.length <= MAX_STAGE_TRANSISTORS && channels.some(isComplement);
}

/** A stack that holds half of a CMOS gate, and that no supply, port or other gate feeds. */
export function* checkUnpoweredStacks(gates: Gates): Generator<Finding> {
  const { survey } = gates;
  const { netlist, pins, process } = survey;
  if (process !== "cmos") return;
  const canFeed = (node: number): boolean =>
    isInput(netlist, node) || pins[node] === 1 || gates.kindAt(node)?.complementary === true;

  for (const exits of stacksOffSupplies(survey)) {
    const halves = exits.filter((exit) => hasComplement(survey, exit));
    // A stack with one outer node only dangles, which has a rule of its own.
    if (halves.length === 0 || exits.every(({ outer }) => outer === halves[0].outer)) continue;
    const outputs = new Set(halves.map(({ outer }) => outer));
    if (exits.some(({ outer }) => !outputs.has(outer) && canFeed(outer))) continue;
    const [{ t, inner, outer }] = halves;
    const [network, supply] = netlist.transistors.type[t] === P_TYPE ? ["pull-up", "Vdd"] : ["pull-down", "Gnd"];
    yield aboutNode(netlist, "unpowered-stack", inner, `lies in a ${network} that does not reach ${supply}`, {
      evidence: `, so ${netlist.names.of(outer)} lacks it`,
      others: [...outputs],
    });
  }
}
