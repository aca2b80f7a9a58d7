// The order of strengths before any fight is weighed. It settles the overlaps of one unit delay, such as that of a
// clock and its complement, which a real circuit rides out and which would otherwise leave an X in a latch.
import { D_TYPE, N_TYPE, P_TYPE } from "../netlist/netlist.ts";
import { passesPoorly } from "./conductance.ts";
import { GATES, VDD } from "./encoding.ts";
import { across, ALWAYS, isSource, type Stage, type Switch, TRANSMISSION_GATE } from "./stage.ts";

export const ROLE_LEVELS = { sense: -1000, load: 1, "sense load": 2, follower: 2, pass: 3, driver: 4 };
export type Role = keyof typeof ROLE_LEVELS;

/** Whether a slot lies within a series of transistors of one type, and gates nothing. */
export function isStackNode(stage: Stage, slot: number): boolean {
  const links = stage.switchesAt[slot];
  if (links.length === 0 || stage.flags[slot] & GATES) return false;
  return links[0].type !== TRANSMISSION_GATE && links.every((link) => link.type === links[0].type);
}

/** Two cross-coupled inverters whose n transistors share a switched tail. */
interface Latch {
  readonly sides: readonly number[];
  readonly lower: readonly Switch[];
  readonly upper: readonly Switch[];
}

function latchesOnTails(stage: Stage): Latch[] {
  /** The switch that holds the other side of a cross-coupled pair, if `link` holds `side`. */
  const partnerOf = (link: Switch, side: number): Switch | undefined =>
    stage.switchesAt[link.gate]?.find(
      (other) => other.type === link.type && other.gate === side && across(other, link.gate) === across(link, side),
    );
  const latches: Latch[] = [];
  for (const down of stage.switches) {
    if (down.type !== N_TYPE || isSource(stage, down.a) || isSource(stage, down.b)) continue;
    for (const side of [down.a, down.b].filter((end) => end < down.gate)) {
      const otherDown = partnerOf(down, side);
      const up = otherDown && stage.switchesAt[side].find((link) => link.type === P_TYPE && link.gate === down.gate);
      const otherUp = up && partnerOf(up, side);
      if (otherUp) latches.push({ sides: [side, down.gate], lower: [down, otherDown], upper: [up, otherUp] });
    }
  }
  return latches;
}

/**
 * A latching sense amplifier works on small differences, which switches cannot show: while both its inputs are
 * precharged its lower pair joins them, so that must be weaker than whatever it senses. A memory cell on a gated ground
 * looks the same, but every line that it meets is shared with other cells.
 */
function senseAmplifierRoles(stage: Stage): Map<Switch, Role> {
  const latches = latchesOnTails(stage);
  const lines = latches.map(({ sides, lower, upper }) =>
    sides.flatMap((side) =>
      stage.switchesAt[side].flatMap((link) =>
        lower.includes(link) || upper.includes(link) ? [] : across(link, side),
      ),
    ),
  );
  const latchesOn = new Int32Array(stage.flags.length);
  for (const own of lines) for (const line of new Set(own)) latchesOn[line]++;

  const roles = new Map<Switch, Role>();
  latches.forEach(({ lower, upper }, index) => {
    if (lines[index].every((line) => line > VDD && latchesOn[line] > 1)) return;
    for (const link of lower) roles.set(link, "sense");
    for (const link of upper) roles.set(link, "sense load");
  });
  return roles;
}

/** By switch. */
export function rolesOf(stage: Stage): Role[] {
  const sensing = senseAmplifierRoles(stage);
  const inStack = stage.flags.map((_, slot) => isStackNode(stage, slot));
  return stage.switches.map((link) => {
    const follows = link.a <= VDD && passesPoorly(link.type, link.a);
    if (link.type === D_TYPE || (link.condition === ALWAYS && (link.a === VDD || follows))) return "load";
    if (follows) return "follower";
    return sensing.get(link) ?? (link.a <= VDD || inStack[link.a] || inStack[link.b] ? "driver" : "pass");
  });
}
