import { D_TYPE, isInput, N_TYPE, P_TYPE } from "../netlist/netlist.ts";
import { type Harmless, HARMLESS_KINDS, harmlessKind } from "./harmless.ts";
import { stacksOf } from "./stacks.ts";
import type { Process, Survey } from "./survey.ts";

/** The counts of the manual's section 8. */
export interface Statistics {
  readonly technology: Process;
  readonly nodes: { inputs: number; storage: number };
  readonly transistors: { n: number; p: number; d: number };
  readonly blocks: number;
  readonly transistorUses: { pullUp: number; pullDown: number; pass: number };
  /** Storage nodes, by the paths that they lie on. */
  readonly nodeUses: { pullUp: number; pullDown: number; both: number; neither: number };
  /** These transistors have no use above. */
  readonly harmless: Record<Harmless, number>;
}

/**
 * A pull-up path leads from Vdd, and a pull-down path from Gnd, to the first node that gates a transistor, is a port,
 * or has channels of two types. Every transistor on neither is a pass transistor.
 */
export function statisticsOf(survey: Survey): Statistics {
  const { netlist } = survey;
  const { type, source, drain, count } = netlist.transistors;
  const byType = [0, 0, 0];
  for (let t = 0; t < count; t++) byType[type[t]]++;

  const { onVdd, onGnd } = stacksOf(survey);
  const [up, down] = [onVdd, onGnd].map((stack) => ({
    has: (t: number) => stack.has(source[t]) || stack.has(drain[t]),
    nodes: new Uint8Array(netlist.nodes.count),
  }));
  const harmless = Object.fromEntries(HARMLESS_KINDS.map((kind) => [kind, 0])) as Record<Harmless, number>;
  const transistorUses = { pullUp: 0, pullDown: 0, pass: 0 };
  for (let t = 0; t < count; t++) {
    const kind = harmlessKind(survey, t);
    if (kind) {
      harmless[kind]++;
      continue;
    }
    const touchesVdd = source[t] === netlist.vdd || drain[t] === netlist.vdd;
    const path = touchesVdd ? up : down.has(t) ? down : up.has(t) ? up : undefined;
    transistorUses[path === up ? "pullUp" : path === down ? "pullDown" : "pass"]++;
    if (path) path.nodes[source[t]] = path.nodes[drain[t]] = 1;
  }

  const nodeUses = { pullUp: 0, pullDown: 0, both: 0, neither: 0 };
  let inputs = 0;
  for (let node = 0; node < netlist.nodes.count; node++) {
    if (isInput(netlist, node)) inputs++;
    else if (up.nodes[node]) nodeUses[down.nodes[node] ? "both" : "pullUp"]++;
    else nodeUses[down.nodes[node] ? "pullDown" : "neither"]++;
  }
  return {
    technology: survey.process,
    nodes: { inputs, storage: netlist.nodes.count - inputs },
    transistors: { n: byType[N_TYPE], p: byType[P_TYPE], d: byType[D_TYPE] },
    blocks: netlist.blocks.length,
    transistorUses,
    nodeUses,
    harmless,
  };
}
