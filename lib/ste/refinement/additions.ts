// The variables that refinement adds to an antecedent (Tzoref and Grumberg, section 3), and their names.
import { type Bdd, not } from "../../bdd/bdd.ts";
import { memoized } from "../../collections/memo.ts";
import type { Netlist } from "../../netlist/netlist.ts";
import type { Task } from "../obligation.ts";
import { both, UNKNOWN } from "../rails.ts";
import type { AddedVariable } from "../result.ts";
import type { Setting } from "../setting.ts";

/** An input at some time, or a storage node at time 0. */
export interface Source {
  readonly node: number;
  readonly time: number;
  readonly kind: AddedVariable["kind"];
}

/** "The node is this variable when the guard holds." Nothing else gives the node a value then. */
export interface Addition extends Source {
  readonly variable: number;
  readonly guard: number;
}

/** The task, which begins at time `start`, with those of the additions that fall within it. */
export function withAdditions(bdd: Bdd, task: Task, start: number, additions: Iterable<Addition>): Task {
  const antecedent = task.antecedent.slice();
  for (const { node, time, variable, guard } of additions) {
    const local = time - start;
    if (local < 0 || local >= task.length) continue;
    if (antecedent[local] === task.antecedent[local]) antecedent[local] = new Map(antecedent[local]);
    const value = bdd.variable(variable);
    const added = { high: bdd.or(not(guard), value), low: bdd.or(not(guard), not(value)) };
    antecedent[local].set(node, both(bdd, antecedent[local].get(node) ?? UNKNOWN, added));
  }
  return { ...task, antecedent };
}

/** Each task of a run, with the time at which it begins. */
export function timed(tasks: readonly Task[]): [Task, number][] {
  let end = 0;
  return tasks.map((task) => [task, (end += task.length) - task.length]);
}

const INDEXED_NAME = /^(.*)\[(\d+)\]$/;
const vectorNames = memoized(
  ({ vectors }: Netlist) => new Map(vectors.flatMap(({ name, nodes }) => nodes.map((node) => [node, name] as const))),
);

/** Equal for the bits of one vector at one time. */
export function vectorKey(netlist: Netlist, { node, time }: Source): string {
  const name = netlist.names.of(node);
  return `${INDEXED_NAME.exec(name)?.[1] ?? vectorNames(netlist).get(node) ?? name} ${time}`;
}

/** Neighbouring bits together, most significant first, under a name such as "a[3:0]". */
function rangesOf<Bit extends Source>(netlist: Netlist, sources: readonly Bit[]): [string, Bit[]][] {
  const stems = new Map<string, { stem: string; index: number; bit: Bit }[]>();
  for (const bit of sources) {
    const name = netlist.names.of(bit.node);
    const [, stem = name, digits] = INDEXED_NAME.exec(name) ?? [];
    const key = `${stem} ${bit.time}`;
    if (!stems.has(key)) stems.set(key, []);
    stems.get(key)?.push({ stem, index: Number(digits), bit });
  }
  return [...stems.values()].flatMap((bits) => {
    const runs: (typeof bits)[] = [];
    for (const each of bits.sort((a, b) => b.index - a.index)) {
      if (runs.at(-1)?.at(-1)?.index === each.index + 1) runs.at(-1)?.push(each);
      else runs.push([each]);
    }
    return runs.map((run): [string, Bit[]] => {
      const [{ stem, index, bit }] = run;
      const name = run.length > 1 ? `${stem}[${index}:${index - run.length + 1}]` : netlist.names.of(bit.node);
      return [name, run.map((each) => each.bit)];
    });
  });
}

export function addedVariables(netlist: Netlist, sources: readonly Source[]): AddedVariable[] {
  return rangesOf(netlist, sources).map(([nodes, [{ time, kind }]]) => ({ nodes, time, kind }));
}

/** The values of the additions that apply under an assignment, by names such as "a[3:0]@1". */
export function addedValues(
  { netlist, bdd }: Setting,
  additions: readonly Addition[],
  ones: ReadonlySet<number>,
): Record<string, string> {
  const applying = additions.filter(({ guard }) => bdd.evaluate(guard, ones));
  return Object.fromEntries(
    rangesOf(netlist, applying).map(([name, bits]) => [
      `${name}@${bits[0].time}`,
      bits.map(({ variable }) => Number(ones.has(variable))).join(""),
    ]),
  );
}
