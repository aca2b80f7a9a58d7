// A declaration with its names resolved.
import { Bdd, TRUE } from "../../bdd/bdd.ts";
import { Refusal } from "../../diagnostics/finding.ts";
import { counted } from "../../diagnostics/wording.ts";
import { isSupply, type Netlist } from "../../netlist/netlist.ts";
import { ExpressionEvaluator } from "../expression.ts";
import { selectionsOf } from "../node-selection.ts";
import type { NodeName } from "../specification.ts";
import type { Move, SymmetryDeclaration } from "./declaration.ts";
import { entryFor, identity, type NodeMap } from "./node-map.ts";

export interface Moves {
  /** It fixes the nodes that are not named. */
  readonly map: NodeMap;
  /** Those that a move names, even if it leaves them in place. */
  readonly named: ReadonlySet<number>;
  readonly captured: ReadonlySet<number>;
}

/** The nodes of names that depend on no variable. None may be a supply. */
export function fixedNodes(netlist: Netlist, names: readonly NodeName[]): number[] {
  const bdd = new Bdd();
  const evaluator = new ExpressionEvaluator(bdd);
  return names.flatMap((name) => {
    const [{ nodes }] = selectionsOf(netlist, bdd, evaluator, name, TRUE);
    if (nodes.some((node) => isSupply(netlist, node)))
      throw new Refusal("ste-symmetry", "a supply cannot be moved, inverted, captured or cut", name.position);
    return nodes;
  });
}

function cyclesOf(netlist: Netlist, move: Move): number[][] {
  const nodes = fixedNodes(netlist, move.nodes);
  if (move.kind !== "swap") return [nodes];
  const others = fixedNodes(netlist, move.others);
  if (others.length !== nodes.length) {
    const message = `this swaps ${counted(nodes.length, "node")} with ${others.length}`;
    throw new Refusal("ste-width", message, move.nodes[0].position);
  }
  return nodes.map((node, at) => [node, others[at]]);
}

export function movesOf(netlist: Netlist, declaration: SymmetryDeclaration): Moves {
  const map = identity(netlist.nodes.count);
  const captured = new Set(fixedNodes(netlist, declaration.captured));
  const [moved, inverted] = [new Set<number>(), new Set<number>()];
  for (const move of declaration.moves) {
    const refuse = (node: number, cause: string): Refusal =>
      new Refusal("ste-symmetry", `${netlist.names.of(node)} ${cause}`, move.nodes[0].position);
    const seen = move.kind === "invert" ? inverted : moved;
    for (const cycle of cyclesOf(netlist, move)) {
      cycle.forEach((node, at) => {
        if (seen.has(node)) throw refuse(node, `is ${seen === moved ? "moved" : "inverted"} twice`);
        seen.add(node);
        if (seen === inverted) return;
        const next = cycle[(at + 1) % cycle.length];
        if (captured.has(node) && !captured.has(next))
          throw refuse(node, `is captured, so ${netlist.names.of(next)}, to which it moves, must be too`);
        map[node] = entryFor(next);
      });
    }
  }
  for (const node of inverted) map[node] ^= 1;
  return { map, named: new Set([...moved, ...inverted]), captured };
}
