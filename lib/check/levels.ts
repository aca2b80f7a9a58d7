import { members } from "../collections/groups.ts";
import type { WorkList } from "../collections/work-list.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { counted } from "../diagnostics/wording.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { D_TYPE, isSupply, N_TYPE, NONE, otherEnd, P_TYPE } from "../netlist/netlist.ts";
import { soleNeighbour } from "./boundary.ts";
import { FREE } from "./constants.ts";
import { aboutNode, inDummyCell } from "./findings.ts";
import { isBootstrapped } from "./harmless.ts";
import { reachable } from "./reach.ts";
import { stacksOf } from "./stacks.ts";
import { DRIVEN, hasFanout, ON_BOTH, type Survey } from "./survey.ts";

/** The nodes that some path can bring to 1, and to 0. */
export interface Levels {
  readonly high: WorkList;
  readonly low: WorkList;
  /** Likewise, without losing a threshold. */
  readonly fullHigh: WorkList;
  readonly fullLow: WorkList;
}

/** The inputs, and the ports that nothing inside can drive. */
function outsideSources({ drivers, pins, touches, partition }: Survey): number[] {
  const sources = [...drivers];
  for (let node = 0; node < pins.length; node++) {
    if (pins[node] && !(touches[partition.subnetworkOf[node]] & (ON_BOTH | DRIVEN))) sources.push(node);
  }
  return sources;
}

export function levelsOf(survey: Survey): Levels {
  const { netlist, live } = survey;
  const sources = outsideSources(survey);
  const from = (rail: number, barred = NONE): WorkList =>
    reachable(netlist, [rail, ...sources], (t) => live[t] === 1 && netlist.transistors.type[t] !== barred);
  const { vdd, gnd } = netlist;
  return { high: from(vdd), low: from(gnd), fullHigh: from(vdd, N_TYPE), fullLow: from(gnd, P_TYPE) };
}

/** A port with a push-pull driver is a pad or a clock, whose level is designed. Any other may be a mere label. */
function isDrivenPin({ netlist, pins }: Survey, node: number): boolean {
  if (!pins[node]) return false;
  const neighbours = members(channelsOf(netlist), node).map((t) => otherEnd(netlist.transistors, t, node));
  return neighbours.includes(netlist.vdd) && neighbours.includes(netlist.gnd);
}

/** A sense amplifier compares two weakened levels, by a pair of transistors on one tail. */
function isHalfOfPair(survey: Survey, t: number, isStrong: (node: number) => boolean): boolean {
  const { netlist } = survey;
  const { gate, source, drain } = netlist.transistors;
  return [source[t], drain[t]].some((tail) => {
    if (!stacksOf(survey).isInner[tail] || isSupply(netlist, tail)) return false;
    const onTail = members(channelsOf(netlist), tail);
    const neighbours = new Set(onTail.map((each) => otherEnd(netlist.transistors, each, tail)));
    return neighbours.size > 2 && onTail.some((other) => gate[other] !== gate[t] && !isStrong(gate[other]));
  });
}

/**
 * An n-type transistor passes 1 a threshold below its gate, and a p-type passes 0 a threshold above. A node is judged
 * by its best path, so a level restorer or the other half of a transmission gate clears it.
 */
function* checkLevel(survey: Survey, level: 0 | 1, reached: WorkList, full: WorkList): Generator<Finding> {
  const { netlist, live, process, constant } = survey;
  const { type, gate, source, drain } = netlist.transistors;
  const [rail, lossy, opposite] = level ? [netlist.vdd, N_TYPE, P_TYPE] : [netlist.gnd, P_TYPE, N_TYPE];
  const weakened: number[] = [];
  for (let index = 0; index < reached.size; index++) {
    const node = reached.at(index);
    if (!full.has(node) && hasFanout(netlist, node) && constant[node] === FREE) weakened.push(node);
  }
  if (weakened.length === 0) return;

  const boosted = new Map<number, boolean>();
  const isStrong = (node: number): boolean => {
    if (full.has(node) || !reached.has(node)) return true;
    if (!boosted.has(node)) boosted.set(node, isBootstrapped(survey, node) || isDrivenPin(survey, node));
    return boosted.get(node) === true;
  };
  const origins = [rail, ...outsideSources(survey)];
  const oneDrop = reachable(netlist, origins, (t) => live[t] === 1 && (type[t] !== lossy || isStrong(gate[t])));
  // A port between two transistors may be a labelled node of a pull-down stack, whose 1 nobody reads.
  const isOutput = (node: number): boolean => survey.pins[node] === 1 && soleNeighbour(netlist, node) !== NONE;
  const isVictim = (node: number): boolean =>
    reached.has(node) && !oneDrop.has(node) && (hasFanout(netlist, node) || isOutput(node));

  const poor = level ? "a threshold below Vdd" : "a threshold above Gnd";
  for (const node of weakened) {
    if (isStrong(node)) continue;
    const gated = members(fanoutOf(netlist), node).filter((t) => live[t] && !inDummyCell(netlist, t));
    const ends = [...gated].flatMap((t) => (type[t] === lossy ? [source[t], drain[t]] : []));
    const victims = [...new Set(ends.filter(isVictim))];
    if (victims.length > 0) {
      const first = netlist.names.of(victims[0]);
      const rest = victims.length > 1 ? ` and ${counted(victims.length - 1, "other node")}` : "";
      yield aboutNode(netlist, "threshold-drops", node, `stops ${poor} and gates a pass transistor`, {
        evidence: `, so a second threshold is lost at ${first}${rest}`,
        others: victims,
      });
    }
    if (process === "cmos" && gated.some((t) => type[t] === opposite && !isHalfOfPair(survey, t, isStrong))) {
      const complaint = `stops ${poor}, so the ${level ? "p" : "n"}-type transistors that it gates never turn fully off`;
      yield aboutNode(netlist, "degraded-level", node, complaint);
    }
  }
}

/** With enhancement loads alone every 1 has lost a threshold, and the process is made for that. */
function hasOnlyEnhancementLoads({ netlist: { transistors, vdd } }: Survey): boolean {
  const { type, gate, source, drain } = transistors;
  if (type.includes(P_TYPE) || type.includes(D_TYPE)) return false;
  return gate.some((node, t) => (source[t] === vdd || drain[t] === vdd) && (node === source[t] || node === drain[t]));
}

export function* checkLevels(survey: Survey, { high, low, fullHigh, fullLow }: Levels): Generator<Finding> {
  if (hasOnlyEnhancementLoads(survey)) return;
  yield* checkLevel(survey, 1, high, fullHigh);
  yield* checkLevel(survey, 0, low, fullLow);
}
