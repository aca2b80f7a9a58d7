// Symbolic indexing (Seger and Bryant, 8.2): a name with an index stands for a different node under each value of it.
import { FALSE, type Logic, not, TRUE } from "../bdd/bdd.ts";
import type { Word } from "../bdd/words.ts";
import { memoized } from "../collections/memo.ts";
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

/** The values of some indices, in decimal, and the condition under which they have them. */
type Choice = readonly [readonly string[], number];

function* choicesOf(bdd: Logic, words: readonly Word[], care: number, [values, within]: Choice): Generator<Choice> {
  if (values.length === words.length) return yield [values, within];
  for (const [value, condition] of casesOf(bdd, words[values.length], within, care))
    yield* choicesOf(bdd, words, care, [[...values, String(value)], condition]);
}

/** A memory's cells are named again and again with one address, and listing its values is most of the work. */
const knownChoices = memoized<ExpressionEvaluator, Map<string, Choice[]>>(() => new Map());

/** What a name stands for, wherever `care` holds. Every selection has the same number of nodes. */
export function selectionsOf(
  netlist: Netlist,
  bdd: Logic,
  evaluator: ExpressionEvaluator,
  { parts, position }: NodeName,
  care: number,
): Selection[] {
  const selections: Selection[] = [];
  const words = parts.flatMap((part) => (typeof part === "string" ? [] : [evaluator.alone(part)]));
  const key = [care, ...words].join(" ");
  const choices: Choice[] = [];
  for (const choice of knownChoices(evaluator).get(key) ?? choicesOf(bdd, words, care, [[], TRUE])) {
    choices.push(choice);
    const [values, condition] = choice;
    let [name, index] = ["", 0];
    for (const part of parts) name += typeof part === "string" ? part : values[index++];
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
  }
  knownChoices(evaluator).set(key, choices);
  return selections;
}
