// Symbolic indexing (paper 008, 8.2): a name with an index stands for a different node under each value of it.
import { FALSE, type Logic, not, TRUE } from "../bdd/bdd.ts";
import type { Word } from "../bdd/words.ts";
import { Refusal } from "../diagnostics/finding.ts";
import { didYouMean } from "../diagnostics/wording.ts";
import { type Netlist, NONE } from "../netlist/netlist.ts";
import type { ExpressionEvaluator } from "./expression.ts";
import type { NodeName } from "./specification.ts";

export interface Selection {
  readonly condition: number;
  /** Most significant first. */
  readonly nodes: readonly number[];
}

/** The node or the vector with this name. */
export function findNodes(netlist: Netlist, name: string): readonly number[] | undefined {
  const node = netlist.names.find(name);
  if (node !== NONE) return [node];
  const named = (fold: (text: string) => string): readonly number[] | undefined =>
    netlist.vectors.find((vector) => fold(vector.name) === fold(name))?.nodes;
  return named(String) ?? named((text) => text.toLowerCase());
}

/** Each value that `word` can take where `care` holds, with the condition, within `within`, under which it does. */
function* casesOf(bdd: Logic, word: Word, within: number, care: number): Generator<[bigint, number]> {
  const open: [number, bigint, number][] = [[word.length, 0n, within]];
  for (let next = open.pop(); next; next = open.pop()) {
    const [bits, value, condition] = next;
    if (bdd.and(condition, care) === FALSE) continue;
    if (bits === 0) yield [value, condition];
    else {
      open.push([bits - 1, 2n * value + 1n, bdd.and(condition, word[bits - 1])]);
      open.push([bits - 1, 2n * value, bdd.and(condition, not(word[bits - 1]))]);
    }
  }
}

/** What a name stands for, wherever `care` holds. Every selection has the same number of nodes. */
export function selectionsOf(
  netlist: Netlist,
  bdd: Logic,
  evaluator: ExpressionEvaluator,
  { parts, position }: NodeName,
  care: number,
): Selection[] {
  const selections: Selection[] = [];
  const extend = (name: string, at: number, condition: number): void => {
    const part = parts[at];
    if (typeof part === "string") return extend(name + part, at + 1, condition);
    if (part) {
      for (const [value, narrower] of casesOf(bdd, evaluator.alone(part), condition, care))
        extend(name + value, at + 1, narrower);
      return;
    }
    const nodes = findNodes(netlist, name);
    if (!nodes) {
      const isArray = netlist.names.find(`${name}[0]`) !== NONE;
      const advice =
        selections.length > 0
          ? '; keep the index in range with "when" or "assume"'
          : isArray
            ? `; give a range, as in ${name}[1:0]`
            : didYouMean(name, netlist.names);
      throw new Refusal("unknown-node", `there is no node or vector ${name}${advice}`, position);
    }
    if (nodes.length !== (selections[0]?.nodes ?? nodes).length)
      throw new Refusal("ste-width", `${name} is not as wide as the others that the index selects`, position);
    selections.push({ condition, nodes });
  };
  extend("", 0, TRUE);
  return selections;
}
