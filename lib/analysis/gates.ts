// Recognises logic gates, as MOSSIM I's CONVERT did, but by what they compute, so nMOS and CMOS are alike.
import { D_TYPE } from "../netlist/netlist.ts";
import { FIRST_OWN_SLOT, type Shape } from "../netlist/shapes.ts";
import { analyzeShape } from "./analyze-shape.ts";
import { HIGH_RAIL, inputsRead, LOW_RAIL, type Program, railOf, slotOf } from "./program.ts";
import { isOwnSlot } from "./steady-state.ts";

/** AOI is any other static inverting gate. A "p" adds one pass transistor, or one transmission gate, at the output. */
export const GATE_KINDS = ["NOT", "NAND", "NOR", "AOI", "NOTp", "NANDp", "NORp", "AOIp", "other"] as const;
export type GateKind = (typeof GATE_KINDS)[number];
type StaticKind = "NOT" | "NAND" | "NOR" | "AOI";

/** Its own, and one behind a pass transistor. */
export const MOST_GATE_OUTPUTS = 2;
/** A larger subnetwork is not analysed a second time without its pass transistor. */
const MOST_GATE_TRANSISTORS = 256;

/** The input registers of one formula, and the operators that join them. */
function partsOf(program: Program, rail: number): { leaves: Set<number>; operators: Set<number> } {
  const parts = { leaves: new Set<number>(), operators: new Set<number>() };
  const registers = new Set([program.results[rail]]);
  for (const register of registers) {
    const operation = register - program.inputCount;
    if (operation < 0) parts.leaves.add(register);
    else {
      parts.operators.add(program.isAnd[operation]);
      registers.add(program.left[operation]).add(program.right[operation]);
    }
  }
  return parts;
}

/** The gate that drives `output`, if its 1 comes from inputs that are 0 and its 0 from the same inputs at 1. */
function staticGateAt(shape: Shape, output: number): StaticKind | undefined {
  const observed = Array.from(shape.sizes, (_, own) => own === output);
  const program = analyzeShape(shape, {}, observed);
  const read = inputsRead(program);
  if (read.some((is, register) => is === 1 && slotOf(register) < FIRST_OWN_SLOT + shape.sizes.length)) return undefined;
  const [up, down] = [partsOf(program, HIGH_RAIL), partsOf(program, LOW_RAIL)];
  const mirrored = [...up.leaves].every(
    (leaf) => leaf === railOf(slotOf(leaf), LOW_RAIL) && down.leaves.has(railOf(slotOf(leaf), HIGH_RAIL)),
  );
  if (!mirrored || up.leaves.size !== down.leaves.size) return undefined;
  if (up.leaves.size === 1) return "NOT";
  if (down.operators.size > 1) return "AOI";
  return down.operators.has(1) ? "NAND" : "NOR";
}

/** If an own node hangs from another by one switch: that other, and the shape without the switch. */
function withoutPass(shape: Shape, own: number): { driver: number; rest: Shape } | undefined {
  const slot = FIRST_OWN_SLOT + own;
  const touches = (transistor: number): boolean =>
    shape.source[transistor] === slot || shape.drain[transistor] === slot;
  const pass = [...shape.type.keys()].filter(touches);
  const ends = new Set(pass.map((transistor) => shape.source[transistor] + shape.drain[transistor] - slot));
  const types = new Set(pass.map((transistor) => shape.type[transistor]));
  const [end] = ends;
  if (ends.size !== 1 || !isOwnSlot(shape, end) || types.size !== pass.length || types.has(D_TYPE)) return undefined;
  const stays = (_: number, transistor: number): boolean => !touches(transistor);
  const { type, strength, gate, source, drain } = shape;
  const rest = {
    ...shape,
    type: type.filter(stays),
    strength: strength.filter(stays),
    gate: gate.filter(stays),
    source: source.filter(stays),
    drain: drain.filter(stays),
  };
  return { driver: end - FIRST_OWN_SLOT, rest };
}

export function gateKindOf(shape: Shape, observed: readonly boolean[]): GateKind {
  const outputs = observed.flatMap((is, own) => (is ? [own] : []));
  if (outputs.length > MOST_GATE_OUTPUTS || shape.type.length > MOST_GATE_TRANSISTORS) return "other";
  for (const output of outputs) {
    const pass = withoutPass(shape, output);
    if (!pass || !outputs.every((own) => own === output || own === pass.driver)) continue;
    const kind = staticGateAt(pass.rest, pass.driver);
    if (kind) return `${kind}p`;
  }
  return (outputs.length === 1 ? staticGateAt(shape, outputs[0]) : undefined) ?? "other";
}
