import { members } from "../collections/groups.ts";
import type { Finding } from "../diagnostics/finding.ts";
import { listed } from "../diagnostics/wording.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { D_TYPE, N_TYPE, type Netlist, otherEnd, P_TYPE } from "../netlist/netlist.ts";
import { FREE, isTiedOn } from "./constants.ts";
import { aboutNode } from "./findings.ts";
import type { GateKind, Gates } from "./gates.ts";
import type { Levels } from "./levels.ts";
import { DOWN, type Edge, FIRST_INNER, OUTPUT, UP } from "./stages.ts";
import { hasFanout } from "./survey.ts";

/** Mead and Conway's least ratio of pull-up to pull-down L/W. */
const LEAST_RATIO = 4;
/** An input that has lost a threshold doubles its transistor's resistance, which gives their 8:1. */
const DEGRADED_GATE_FACTOR = 2;
/** A p-type channel's resistance, beside an n-type's of the same size. */
const P_RESISTANCE_FACTOR = 2.5;
/** Drawn and extracted lengths differ at bends and buried contacts, so a ratio may fall this far short. */
const TOLERANCE = 0.75;
/** The search for the worst path stops after this many steps. */
const MAX_STEPS = 4096;

interface Path {
  readonly cost: number;
  readonly edges: readonly Edge[];
}

/**
 * The path from a gate's output to UP or DOWN with the greatest sum of `costOf`; edges of no known cost are avoided.
 */
function worstPath(kind: GateKind, rail: number, costOf: (edge: Edge) => number): Path | undefined {
  const edges = kind.edges.filter(({ network }) => network === rail);
  const costs = edges.map(costOf);
  const [taken, visited] = [[] as Edge[], new Set([OUTPUT])];
  let worst: Path | undefined;
  let steps = 0;
  const walk = (vertex: number, cost: number): void => {
    edges.forEach((edge, index) => {
      const next = edge.from === vertex ? edge.to : edge.to === vertex ? edge.from : OUTPUT;
      if (visited.has(next) || Number.isNaN(costs[index]) || steps++ > MAX_STEPS) return;
      taken.push(edge);
      if (next !== rail) {
        visited.add(next);
        walk(next, cost + costs[index]);
        visited.delete(next);
      } else if (!worst || cost + costs[index] > worst.cost) worst = { cost: cost + costs[index], edges: [...taken] };
      taken.pop();
    });
  };
  walk(OUTPUT, 0);
  return worst;
}

/** Whether a node gets its 1 only through n-type pass transistors. A push-pull driver does not count. */
function isPassDriven(netlist: Netlist, { high, fullHigh }: Levels, node: number): boolean {
  if (fullHigh.has(node) || !high.has(node)) return false;
  return members(channelsOf(netlist), node).every((t) => otherEnd(netlist.transistors, t, node) !== netlist.vdd);
}

/** What always pulls a gate's output one way. */
export interface Load {
  /** UP or DOWN. */
  readonly rail: number;
  /** In parallel, each a series of edges from the output. */
  readonly paths: readonly (readonly Edge[])[];
}

export function loadOf(gates: Gates, output: number, kind: GateKind): Load | undefined {
  const { netlist, constant } = gates.survey;
  const isOn = ({ fingers }: Edge): boolean => isTiedOn(netlist, constant, gates.transistorIn(output, fingers[0]));
  const starts = kind.edges.filter((edge) => edge.from === OUTPUT && isOn(edge));
  if (starts.length === 0) return undefined;
  for (const rail of [UP, DOWN]) {
    const single = starts.filter(({ to }) => to === rail);
    if (single.length > 0) return { rail, paths: single.map((edge) => [edge]) };
    // Where channels have one length only, a weak load is a chain.
    const chain = worstPath(kind, rail, (edge) => (isOn(edge) ? 1 : NaN));
    if (chain) return { rail, paths: [chain.edges] };
  }
  return undefined;
}

/** Thesis 2.10: the opposing path of highest resistance must override the load. */
export function checkRatio(
  gates: Gates,
  levels: Levels,
  output: number,
  kind: GateKind,
  { rail, paths }: Load,
): Finding | undefined {
  const { netlist, live, constant } = gates.survey;
  const { width, length, strength, gate } = netlist.transistors;
  if (constant[output] !== FREE) return undefined;
  const [opposite, pull] = rail === UP ? [DOWN, "pull-down"] : [UP, "pull-up"];
  const loadType = paths[0][0].type;
  const first = (edge: Edge): number => gates.transistorIn(output, edge.fingers[0]);
  const conductance = ({ fingers, type }: Edge): number => {
    const transistors = fingers.map((finger) => gates.transistorIn(output, finger));
    return transistors.reduce((sum, t) => sum + width[t] / length[t], 0) / (type === P_TYPE ? P_RESISTANCE_FACTOR : 1);
  };
  // A path through a node that gates something is a pass transistor's, into another circuit.
  const isOnPath = (edge: Edge): boolean =>
    live[first(edge)] === 1 &&
    (edge.to < FIRST_INNER || !hasFanout(netlist, gates.nodeIn(output, kind.slots[edge.to])));
  const isDegraded = (edge: Edge): boolean => loadType !== N_TYPE && isPassDriven(netlist, levels, gate[first(edge)]);
  const report = (path: Path, complaint: string, evidence: string): Finding => {
    const others = path.edges.map((edge) => gate[first(edge)]);
    const through = listed(others.map((node) => netlist.names.of(node)));
    return aboutNode(netlist, "ratio", output, complaint, { evidence: `: through ${through} ${evidence}`, others });
  };

  const drawn = (edges: readonly Edge[]): number => edges.reduce((sum, edge) => sum + 1 / conductance(edge), 0);
  const load = 1 / paths.reduce((sum, edges) => sum + 1 / drawn(edges), 0);
  if (Number.isNaN(load)) {
    if (!netlist.assigned) return undefined;
    const toBeat = Math.max(...paths.map((edges) => Math.min(...edges.map((edge) => strength[first(edge)]))));
    const isTooWeak = (edge: Edge): number => Number(strength[first(edge)] <= toBeat);
    const path = worstPath(kind, opposite, (edge) => (isOnPath(edge) ? isTooWeak(edge) : NaN));
    if (!path || path.cost === 0) return undefined;
    return report(path, `has a ${pull} no stronger than its load`, `it cannot beat strength ${toBeat}`);
  }

  const resistance = (edge: Edge): number => (isDegraded(edge) ? DEGRADED_GATE_FACTOR : 1) / conductance(edge);
  const path = worstPath(kind, opposite, (edge) => (isOnPath(edge) ? resistance(edge) : NaN));
  if (!path || load / path.cost >= TOLERANCE * LEAST_RATIO) return undefined;
  const [ratio, needed] = [load, LEAST_RATIO * path.cost].map((each) => Number((each / drawn(path.edges)).toFixed(1)));
  const which = loadType === D_TYPE ? "depletion load" : "load";
  return report(path, `has a ${pull} too weak for its ${which}`, `the ratio is ${ratio}:1, and should be ${needed}:1`);
}
