import { members } from "../collections/groups.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { D_TYPE, isInput, P_TYPE } from "../netlist/netlist.ts";
import { FREE, HIGH } from "./constants.ts";
import { aboutNode, cellOf } from "./findings.ts";
import { isBootstrapped } from "./harmless.ts";
import type { Levels } from "./levels.ts";
import type { RuleName } from "./rules.ts";
import { DRIVEN, hasChannels, ON_BOTH, ON_GND, ON_VDD, PINNED, READ, type Survey, touchesAround } from "./survey.ts";

type Anomaly = readonly [rule: RuleName, complaint: string];

/** Whether the node switches a circuit, unlike a capacitor, an enhancement load or a test structure. */
function controlsAnything(survey: Survey, node: number): boolean {
  const { type, source, drain } = survey.netlist.transistors;
  return members(fanoutOf(survey.netlist), node).some((t) => {
    if (!survey.live[t] || type[t] === D_TYPE) return false;
    if (isInput(survey.netlist, source[t]) && isInput(survey.netlist, drain[t])) return true;
    const around = touchesAround(survey, t);
    if (around & DRIVEN || (around & ON_BOTH) === ON_BOTH) return true;
    return (around & (type[t] === P_TYPE ? ON_VDD : ON_GND)) !== 0 && (around & (READ | PINNED)) !== 0;
  });
}

/** For a node whose subnetwork touches no supply and no input. */
function undrivenAnomaly({ netlist }: Survey, node: number, isRead: boolean): Anomaly | undefined {
  const gated = members(fanoutOf(netlist), node);
  // A spare or a replica does suffer from a floating gate. The dummy cells round a memory are drawn with them.
  if (gated.length > 0 && gated.every((t) => /dummy/i.test(cellOf(netlist, t) ?? ""))) return undefined;
  if (isRead) return ["floating-gate", "gates transistors but nothing drives it"];
  return gated.length > 0 ? ["undriven-node", "is never driven"] : undefined;
}

function tiedAnomaly(survey: Survey, node: number, touches: number): Anomaly | undefined {
  const { netlist, constant } = survey;
  const isLoaded = members(channelsOf(netlist), node).some((t) => netlist.transistors.type[t] === D_TYPE);
  if (isLoaded && (touches & ON_BOTH) === ON_VDD) {
    return [touches & PINNED ? "one-way-node" : "stuck-node", "can never be 0: it has a load and no pull-down"];
  }
  return ["constant-node", `is always ${constant[node] === HIGH ? 1 : 0}`];
}

/** Nodes that nothing drives, and nodes that can never be 0 or never be 1. */
export function* checkNodes(survey: Survey, { high, low }: Levels): Generator<Finding> {
  const { netlist, partition, constant, pins } = survey;
  const blockInputs = new Set(netlist.blocks.flatMap((block) => block.inputs));

  const anomalyOf = (node: number): Anomaly | undefined => {
    const touches = survey.touches[partition.subnetworkOf[node]];
    const isRead = blockInputs.has(node) || controlsAnything(survey, node);
    if (!(touches & (ON_BOTH | DRIVEN))) {
      return touches & PINNED && hasChannels(netlist, node) ? undefined : undrivenAnomaly(survey, node, isRead);
    }
    if (!isRead && !pins[node]) return undefined;
    if (constant[node] !== FREE) return tiedAnomaly(survey, node, touches);
    if (!high.has(node) && !low.has(node)) {
      return pins[node] ? undefined : ["undriven-node", "is driven only through transistors that are tied off"];
    }
    const never = `can never be ${high.has(node) ? 0 : 1}`;
    if (touches & PINNED) return ["one-way-node", `${never} unless a port is driven from outside`];
    if (touches & DRIVEN || (touches & ON_BOTH) === ON_BOTH) {
      return ["one-way-node", `${never}, since transistors are tied off`];
    }
    return isBootstrapped(survey, node) ? undefined : ["stuck-node", never];
  };

  for (let node = 0; node < netlist.nodes.count; node++) {
    if ((high.has(node) && low.has(node)) || isInput(netlist, node)) continue;
    const anomaly = anomalyOf(node);
    if (anomaly) yield aboutNode(netlist, anomaly[0], node, anomaly[1]);
  }
}
