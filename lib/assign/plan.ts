// The assignment of one kind of subnetwork, in terms of its slots.
import { WORDS } from "./encoding.ts";
import { type Fight, fightsOf } from "./fights.ts";
import { type Role, rolesOf } from "./roles.ts";
import { isAlwaysDriven, ranked, sizeClassOf } from "./sizes.ts";
import { type Stage, stageOf } from "./stage.ts";
import { isHonoured, strengthsOf } from "./strengths.ts";

export interface Analysis {
  readonly stage: Stage;
  /** By switch. */
  readonly roles: readonly Role[];
  readonly strengths: Uint8Array;
  readonly fights: readonly Fight[];
}

/** What each instance needs of an analysis. */
export interface Plan {
  /** By a transistor's position in the code. */
  readonly strengths: Uint8Array;
  readonly own: readonly number[];
  /** By position in `own`. There are no classes where sizes cannot matter. */
  readonly sizeClasses?: readonly number[];
  readonly sizes: readonly number[];
  /** For each node that has any, the least decisive of the fights that the user must hear of. */
  readonly doubts: readonly Doubt[];
}

export interface Doubt {
  readonly fight: Fight;
  readonly honoured: boolean;
  readonly measured: boolean;
  /** Of the transistors on both paths. */
  readonly positions: readonly number[];
}

export const ratioOf = ({ winner, loser }: Fight): number => winner.conductance / loser.conductance;

export function analyse(code: Int32Array): Analysis {
  const stage = stageOf(code);
  const roles = rolesOf(stage);
  const fights = fightsOf(stage, roles);
  return { stage, roles, fights, strengths: strengthsOf(stage, roles, fights) };
}

function doubtsOf({ stage, fights, strengths }: Analysis): Doubt[] {
  const bySlot = new Map<number, Doubt>();
  for (const fight of fights.filter((fight) => fight.ratioed)) {
    const honoured = isHonoured(fight, strengths);
    if (honoured && fight.verdict === "clear") continue;
    const known = bySlot.get(fight.slot);
    if (known && ratioOf(known.fight) <= ratioOf(fight)) continue;
    const positions = [...fight.winner.path, ...fight.loser.path].flatMap((link) => link.transistors);
    bySlot.set(fight.slot, { fight, honoured, measured: stage.measured, positions });
  }
  return [...bySlot.values()];
}

export function planOf(code: Int32Array): Plan {
  const analysis = analyse(code);
  const { stage } = analysis;
  const strengths = new Uint8Array(code.length / WORDS);
  for (const link of stage.switches)
    for (const position of link.transistors) strengths[position] = analysis.strengths[link.index];
  const sizesMatter = stage.own.length > 1 && !isAlwaysDriven(stage);
  const sizeClasses = sizesMatter ? stage.own.map((slot) => sizeClassOf(stage, slot)) : undefined;
  return { strengths, own: stage.own, sizeClasses, sizes: ranked(sizeClasses ?? []), doubts: doubtsOf(analysis) };
}
