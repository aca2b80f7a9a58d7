// A node's next-state formulas, in the notation of Bryant's "Boolean Analysis of MOS Circuits".
import { analyzeShape } from "../../lib/analysis/analyze-shape.ts";
import {
  FALSE_REGISTER,
  HIGH_RAIL,
  type Program,
  railOf,
  RAILS,
  slotOf,
  TRUE_REGISTER,
} from "../../lib/analysis/program.ts";
import { staleSlot, type Variant } from "../../lib/analysis/steady-state.ts";
import { members } from "../../lib/collections/groups.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { partitionOf } from "../../lib/netlist/partition.ts";
import { FIRST_OWN_SLOT, type Shape, shapesOf } from "../../lib/netlist/shapes.ts";

// A longer part gets a name.
const LONGEST_REPEATED = 24;
const LONGEST_PART = 100;

export interface Definition {
  readonly name: string;
  readonly formula: string;
}

/** The formulas of some registers, after those of the shared parts, which are named t1, t2... */
function definitionsOf(
  program: Program,
  roots: Map<string, number>,
  nameOf: (register: number) => string,
): Definition[] {
  const { inputCount, isAnd, left, right } = program;
  const uses = new Int32Array(inputCount + isAnd.length);
  const rootRegisters = new Set(roots.values());
  for (const register of roots.values()) uses[register]++;
  for (let operation = isAnd.length - 1; operation >= 0; operation--) {
    if (uses[inputCount + operation] > 0) for (const operand of [left[operation], right[operation]]) uses[operand]++;
  }

  const definitions: Definition[] = [];
  const parts = new Map<number, { text: string; isSum: boolean }>();
  const textOf = (register: number, inProduct = false): string => {
    const { text, isSum } = parts.get(register) ?? { text: nameOf(register), isSum: false };
    return isSum && inProduct ? `(${text})` : text;
  };
  isAnd.forEach((and, operation) => {
    const register = inputCount + operation;
    if (uses[register] === 0) return;
    const text = [left, right].map((side) => textOf(side[operation], and === 1)).join(and === 1 ? " & " : " | ");
    const longest = uses[register] > 1 ? LONGEST_REPEATED : rootRegisters.has(register) ? Infinity : LONGEST_PART;
    if (text.length <= longest) parts.set(register, { text, isSum: and === 0 });
    else {
      const name = `t${definitions.length + 1}`;
      definitions.push({ name, formula: text });
      parts.set(register, { text: name, isSum: false });
    }
  });
  return [...definitions, ...[...roots].map(([name, register]) => ({ name, formula: textOf(register) }))];
}

/** For a storage node. A prime marks the value after the step. */
export function formulasOf(netlist: Netlist, node: number, variantOf: (shape: Shape) => Variant): Definition[] {
  const { subnetworkOf, transistors } = partitionOf(netlist);
  const { shapes, shapeOf, slots } = shapesOf(netlist);
  const subnetwork = subnetworkOf[node];
  const [shape, nodes] = [shapes[shapeOf[subnetwork]], members(slots, subnetwork)];
  const variant = variantOf(shape);
  const own = nodes.indexOf(node) - FIRST_OWN_SLOT;
  const program = analyzeShape(
    shape,
    variant,
    Array.from(shape.sizes, (_, other) => other === own),
  );

  const slotName = (slot: number): string => {
    const name = netlist.names.of(nodes[slot]);
    return /[\s&|()!'"]/.test(name) ? JSON.stringify(name) : name;
  };
  const nameOf = (register: number): string => {
    if (register === FALSE_REGISTER || register === TRUE_REGISTER) return register === TRUE_REGISTER ? "1" : "0";
    const slot = slotOf(register);
    const high = register === railOf(slot, HIGH_RAIL);
    if (slot < shape.slotCount) return `${slotName(slot)}.${Number(high)}`;
    const fault = variant.faults?.[slot - shape.slotCount];
    if (!fault) return `${slotName(FIRST_OWN_SLOT + slot - staleSlot(shape, variant, 0))}.*`;
    const site =
      fault.kind === "held"
        ? `${slotName(FIRST_OWN_SLOT + fault.index)}.@`
        : `T${members(transistors, subnetwork)[fault.index] + 1}.@${Number(fault.kind === "closed")}`;
    return high ? site : `!${site}`;
  };

  const index = program.kept.indexOf(own);
  const name = slotName(FIRST_OWN_SLOT + own);
  const roots = new Map(
    RAILS.map((rail) => [`${name}.${Number(rail === HIGH_RAIL)}'`, program.results[railOf(index, rail)]]),
  );
  if (variant.decay) roots.set(`${name}.*'`, program.results[railOf(program.kept.length, 0) + index]);
  return definitionsOf(program, roots, nameOf);
}
