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

/**
 * A latching sense amplifier is a cross-coupled pair on a switched tail, under a cross-coupled pair on the other
 * supply. It works on small differences, which switches cannot show: while both its inputs are precharged the first
 * pair joins them, so it must be weaker than whatever it senses.
 */
function senseAmplifierRoles(stage: Stage): Map<Switch, Role> {
  const roles = new Map<Switch, Role>();
  const find = (type: number, gate: number, slot: number, end: number): Switch | undefined =>
    stage.switchesAt[slot]?.find((link) => link.type === type && link.gate === gate && across(link, slot) === end);
  for (const link of stage.switches) {
    if (link.type !== N_TYPE) continue;
    for (const tail of [link.a, link.b].filter((end) => !isSource(stage, end))) {
      const output = across(link, tail);
      if (!find(N_TYPE, output, link.gate, tail) || !find(P_TYPE, output, link.gate, VDD)) continue;
      const load = find(P_TYPE, link.gate, output, VDD);
      if (load) roles.set(link, "sense").set(load, "sense load");
    }
  }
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
