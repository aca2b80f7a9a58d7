// From the judgement of a run without loops to a result that a person can read.
import { NodeLimit } from "../bdd/node-table.ts";
import { coverOf } from "../bdd/queries.ts";
import type { Judgement } from "./judge.ts";
import type { Task } from "./obligation.ts";
import { replay } from "./replay.ts";
import type { ProofResult } from "./result.ts";
import type { Setting } from "./setting.ts";
import { unknownSources } from "./unknown-sources.ts";
import { valuesOf } from "./variables.ts";

const MOST_CONDITION_LITERALS = 16;

export function counterexampleOf({ assertion }: Setting, ones: ReadonlySet<number>): Record<string, string> {
  const free = assertion.variables.filter(({ existsIn }) => existsIn !== "expect");
  return valuesOf(free, ones);
}

/** A function of the assertion's variables as a sum of products, if that is short. */
export function conditionOf(
  { assertion, bdd, obligation }: Setting,
  condition: () => number,
): ProofResult["condition"] {
  const names = new Map(
    assertion.variables.flatMap(({ name, bits }) =>
      bits.map((bit, at) => [bit, bits.length > 1 ? `${name}[${at}]` : name] as const).reverse(),
    ),
  );
  try {
    const cubes = coverOf(bdd, condition(), MOST_CONDITION_LITERALS, obligation.assumption);
    if (cubes?.some((cube) => [...cube.keys()].some((bit) => !names.has(bit)))) return undefined;
    return cubes?.map((cube) => [...names].flatMap(([bit, name]) => (cube.has(bit) ? [[name, !!cube.get(bit)]] : [])));
  } catch (error) {
    if (error instanceof NodeLimit) return undefined;
    throw error;
  }
}

/** All but the condition. */
export function explanationOf(setting: Setting, judgement: Judgement, tasks: readonly Task[]): ProofResult {
  const { netlist, bdd, obligation, assertion } = setting;
  const { verdict, ones, miss } = judgement;
  if (verdict === "proved") return { name: assertion.name, verdict };
  const run = replay(netlist, bdd, obligation, tasks, judgement);
  const result = { name: assertion.name, verdict, counterexample: counterexampleOf(setting, ones), run };
  if (!miss) return { ...result, node: netlist.names.of(run.clash?.node as number), time: run.clash?.time };

  const { node, time, claimed, throughout } = miss;
  const found = { ...result, node: netlist.names.of(node), time, throughout: throughout || undefined };
  const [mayBeOne, mayBeZero] = [claimed.high, claimed.low].map((rail) => bdd.evaluate(rail, ones));
  if (!mayBeOne && !mayBeZero)
    return { ...found, reason: `${found.node} is expected to be both 0 and 1 at time ${time}` };
  const expected = mayBeOne ? "1" : "0";
  if (verdict === "failed") return { ...found, expected };
  if (!bdd.evaluate(miss.unknown, ones))
    return { ...found, reason: "every value of an exists leaves a node wrong or X" };
  return { ...found, expected, sources: unknownSources(run, node, time) };
}
