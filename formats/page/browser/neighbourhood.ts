// The part of a netlist that a schematic shows, as trees that grow from one net.
import { N_TYPE } from "../../../lib/netlist/netlist.ts";
import type { Design } from "./design.ts";

/** Like transistors in parallel. */
export interface Finger {
  readonly transistor: number;
  count: number;
}

/** The transistors that join two nodes, the further node, and what lies beyond it. */
export interface Branch {
  readonly fingers: readonly Finger[];
  readonly node: number;
  beyond: readonly Branch[];
  /** The number of that node's transistors for which there was no room. */
  leftOut: number;
}

const MOST_LEVELS = 4;
const MOST_AT_A_NODE = 8;
const MOST_DRAWN = 48;
const MOST_LOADS = 8;

function fingersOf({ page }: Design, transistors: Iterable<number>): Finger[] {
  const { type, strength, gate, source, drain } = page.transistors;
  const fingers = new Map<string, Finger>();
  for (const transistor of transistors) {
    const ends = [source[transistor], drain[transistor]].sort();
    const key = [type[transistor], strength[transistor], gate[transistor], ...ends].join();
    const finger = fingers.get(key);
    if (finger) finger.count++;
    else fingers.set(key, { transistor, count: 1 });
  }
  return [...fingers.values()];
}

const total = (fingers: readonly Finger[]): number => fingers.reduce((sum, { count }) => sum + count, 0);

/** A path ends at an input, at a net that gates something and so is another stage's output, or where all is drawn. */
export function neighbourhoodOf(
  design: Design,
  root: number,
): { up: Branch[]; down: Branch[]; loads: Finger[]; leftOut: number } {
  const used = new Set<number>();
  let room = MOST_DRAWN;
  const grow = (branch: Branch): void => {
    const free = design.channelsAt(branch.node).filter((transistor) => !used.has(transistor));
    for (const transistor of free) used.add(transistor);
    const farEnd = ({ transistor }: Finger): number => design.otherEnd(transistor, branch.node);
    const toSupply = (finger: Finger): number => Number(design.isSupply(farEnd(finger)));
    const fingers = fingersOf(design, free).sort((a, b) => toSupply(b) - toSupply(a));
    branch.leftOut = total(fingers.splice(Math.min(MOST_AT_A_NODE, room)));
    room -= fingers.length;
    branch.beyond = [...new Set(fingers.map(farEnd))].map((node) => ({
      fingers: fingers.filter((finger) => farEnd(finger) === node),
      node,
      beyond: [],
      leftOut: 0,
    }));
  };

  const trunk: Branch = { fingers: [], node: root, beyond: [], leftOut: 0 };
  let level = [trunk];
  for (let depth = 0; depth < MOST_LEVELS; depth++) {
    level.forEach(grow);
    level = level
      .flatMap(({ beyond }) => beyond)
      .filter(({ node }) => !design.isInput(node) && design.gatedBy(node).length === 0 && !design.isSupply(root));
  }

  const { vdd, gnd, transistors } = design.page;
  const reaches = (supply: number, { node, beyond }: Branch): boolean =>
    node === supply || beyond.some((next) => reaches(supply, next));
  const goesUp = (branch: Branch): boolean =>
    reaches(vdd, branch) === reaches(gnd, branch)
      ? branch.fingers.every(({ transistor }) => transistors.type[transistor] !== N_TYPE)
      : reaches(vdd, branch);
  const loads = fingersOf(
    design,
    design.gatedBy(root).filter((transistor) => !used.has(transistor)),
  );
  const leftOut = trunk.leftOut + total(loads.splice(MOST_LOADS));
  return { up: trunk.beyond.filter(goesUp), down: trunk.beyond.filter((each) => !goesUp(each)), loads, leftOut };
}
