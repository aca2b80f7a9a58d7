// A subnetwork as a graph of switches between slots. Parallel fingers are one switch, and so is a transmission gate.
import { D_TYPE, N_TYPE, NONE, P_TYPE } from "../netlist/netlist.ts";
import { literalOf, negated, subjectOf } from "../netlist/signals.ts";
import { type Job, measuredConductance, nominalConductance } from "./conductance.ts";
import { decodeConductance, GATES, GND, OUTPUT, SOURCE, VDD, WORD, WORDS } from "./encoding.ts";

export const ALWAYS = literalOf(VDD, false);
export const NEVER = negated(ALWAYS);
export const TRANSMISSION_GATE = 3;

export interface Switch {
  readonly index: number;
  /** The ends, lower slot first, so a supply is `a`. */
  readonly a: number;
  readonly b: number;
  /** A transistor type, or TRANSMISSION_GATE. */
  type: number;
  readonly gate: number;
  /** The literal under which it conducts once inverters have settled. */
  readonly condition: number;
  /** The slot that controls it by feedback, or NONE. */
  held: number;
  /** When it passes a 0, and a 1. */
  readonly conductance: [number, number];
  /** Positions in the code. */
  readonly transistors: number[];
}

export interface Stage {
  readonly switches: readonly Switch[];
  /** By slot; empty for a source. */
  readonly switchesAt: readonly (readonly Switch[])[];
  readonly flags: readonly number[];
  /** The slots of its storage nodes. */
  readonly own: readonly number[];
  /** False if a transistor has no geometry: conductances are then nominal. */
  readonly measured: boolean;
}

export const across = (link: Switch, slot: number): number => (link.a === slot ? link.b : link.a);
export const isSource = (stage: Stage, slot: number): boolean => (stage.flags[slot] & SOURCE) !== 0;
/** Whether anything outside the subnetwork sees the slot's value. */
export const isObserved = (stage: Stage, slot: number): boolean => (stage.flags[slot] & (GATES | OUTPUT)) !== 0;

function conditionOf(type: number, gateLiteral: number): number {
  if (type === D_TYPE) return ALWAYS;
  const literal = type === N_TYPE ? gateLiteral : negated(gateLiteral);
  return literal === literalOf(GND, true) ? ALWAYS : literal === literalOf(GND, false) ? NEVER : literal;
}

function jobOf({ a, type, condition, held }: Switch): Job {
  if (condition === ALWAYS) return type === D_TYPE || a === VDD || (a === GND && type === P_TYPE) ? "load" : "plain";
  return held === NONE ? "plain" : subjectOf(condition) === held ? "soleKeeper" : "keeper";
}

function fingersMerged(code: Int32Array, flags: number[], measured: boolean): Switch[] {
  const switches = new Map<string, Switch>();
  for (let base = 0; base < code.length; base += WORDS) {
    const [type, a, b, gate, held] = [WORD.type, WORD.a, WORD.b, WORD.gate, WORD.held].map((word) => code[base + word]);
    flags[a] = code[base + WORD.aFlags];
    flags[b] = code[base + WORD.bFlags];
    const key = `${type} ${a} ${b} ${gate}`;
    const condition = conditionOf(type, code[base + WORD.literal]);
    const link = switches.get(key) ?? {
      index: NONE,
      a,
      b,
      type,
      gate,
      condition,
      held,
      conductance: [0, 0],
      transistors: [],
    };
    switches.set(key, link);
    link.transistors.push(base / WORDS);
    for (const value of [0, 1]) {
      if (!measured) link.conductance[value] = nominalConductance(jobOf(link), type, value);
      else
        link.conductance[value] += measuredConductance(decodeConductance(code[base + WORD.conductance]), type, value);
    }
  }
  return [...switches.values()];
}

/** An n and a p channel side by side, away from the supplies, are taken to open together unless they cannot. */
function transmissionGatesMerged(fingers: readonly Switch[]): Switch[] {
  const isPassing = (link: Switch, type: number): boolean =>
    link.type === type && link.a > VDD && link.condition !== NEVER;
  const unpaired = new Map<string, Switch>();
  for (const link of fingers) if (isPassing(link, N_TYPE)) unpaired.set(`${link.a} ${link.b}`, link);
  return fingers.filter((link) => {
    const twin = isPassing(link, P_TYPE) ? unpaired.get(`${link.a} ${link.b}`) : undefined;
    if (!twin || twin.condition === negated(link.condition)) return true;
    unpaired.delete(`${link.a} ${link.b}`);
    twin.type = TRANSMISSION_GATE;
    for (const position of link.transistors) twin.transistors.push(position);
    for (const value of [0, 1]) twin.conductance[value] += link.conductance[value];
    return false;
  });
}

export function stageOf(code: Int32Array): Stage {
  const flags = [SOURCE, SOURCE];
  const measured = code.every((word, at) => at % WORDS !== WORD.conductance || decodeConductance(word) > 0);
  const switches = transmissionGatesMerged(fingersMerged(code, flags, measured)).map((link, index) => ({
    ...link,
    index,
  }));
  const switchesAt = Array.from(flags, (): Switch[] => []);
  for (const link of switches) {
    for (const end of [link.a, link.b]) if (!(flags[end] & SOURCE)) switchesAt[end].push(link);
  }
  const own = [...switchesAt.keys()].filter((slot) => switchesAt[slot].length > 0);
  return { switches, switchesAt, flags: Array.from(flags, (flag) => flag ?? 0), own, measured };
}
