// One assignment's run, simulated again with constants so that it can be explained and written out.
import { Bdd, FALSE, TRUE } from "../bdd/bdd.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { X } from "../sim/values.ts";
import type { Judgement } from "./judge.ts";
import { mapTask, type Obligation, type Task } from "./obligation.ts";
import { type Rails, scalarOf, scalarRails, UNKNOWN } from "./rails.ts";
import { defaultStepLimit, SymbolicNetwork } from "./symbolic-network.ts";
import { type Miss, Trajectory } from "./trajectory.ts";

/** One time of a run. Values are LOW, HIGH or X. */
export interface Moment {
  /** The nodes that are given a definite value. */
  readonly givens: ReadonlyMap<number, number>;
  /** The storage nodes that are inputs at this time. */
  readonly driven: ReadonlySet<number>;
  readonly expects: ReadonlyMap<number, number>;
  /** The nodes that differ from the time before; before the first, all are X. */
  readonly changed: Int32Array;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
  readonly settled: boolean;
}

export interface Run {
  readonly netlist: Netlist;
  readonly timing: Obligation["timing"];
  readonly stepLimit: number;
  readonly moments: readonly Moment[];
  /** For a miss within a phase: the node, and the steps after which it is wrong. */
  readonly glitch?: { readonly node: number; readonly steps: number };
  /** The first given that could not hold. */
  readonly clash?: { readonly node?: number; readonly time: number };
}

function definiteValues(states: readonly (ReadonlyMap<number, Rails> | undefined)[]): Map<number, number> {
  const values = states.flatMap((state) => [...(state ?? [])].map(([node, rails]) => [node, scalarOf(rails)] as const));
  return new Map(values.filter(([, value]) => value !== X));
}

/** Runs `tasks`, whose values belong to `bdd`, under the assignment in which exactly `ones` are 1. */
export function replay(
  netlist: Netlist,
  bdd: Bdd,
  obligation: Obligation,
  tasks: readonly Task[],
  { ones, miss }: Pick<Judgement, "ones" | "miss">,
): Run {
  const constant = (f: number): number => (bdd.evaluate(f, ones) ? TRUE : FALSE);
  const scalar = tasks.map((task) => mapTask(task, ({ high, low }) => ({ high: constant(high), low: constant(low) })));
  const values = new Uint8Array(netlist.nodes.count).fill(X);
  const moments: Moment[] = [];
  let clash: Run["clash"];
  const trajectory = new Trajectory(netlist, new Bdd(), obligation, ({ network, unsettled, time }, task, local) => {
    const differing: number[] = [];
    for (let node = 0; node < values.length; node++)
      if (scalarOf(network.railsOf(node)) !== values[node]) differing.push(node);
    const before = Uint8Array.from(differing, (node) => values[node]);
    const after = Uint8Array.from(differing, (node) => (values[node] = scalarOf(network.railsOf(node))));
    moments.push({
      givens: definiteValues([task.antecedent[local]]),
      driven: task.driven[local] ?? new Set(),
      expects: definiteValues(task.consequents.flatMap((each) => [each.settled[local], each.throughout[local]])),
      changed: Int32Array.from(differing),
      before,
      after,
      settled: unsettled.at(-1) !== time,
    });
    if (network.conflict === TRUE) clash ??= { node: network.firstClash, time };
  });
  trajectory.run(scalar);
  const { timing, stepLimit = defaultStepLimit(netlist) } = obligation;
  const run = { netlist, timing, stepLimit, moments, clash };
  return miss?.throughout && timing === "phase" ? { ...run, glitch: glitchOf(run, miss) } : run;
}

function glitchOf({ netlist, moments, stepLimit }: Run, { node, time }: Miss): Run["glitch"] {
  const network = new SymbolicNetwork(netlist, new Bdd());
  for (const { changed, after } of moments.slice(0, time))
    changed.forEach((each, at) => network.set(each, scalarRails(after[at])));
  const { givens, driven, expects } = moments[time];
  for (const each of driven) network.force(each, UNKNOWN);
  network.constrain(new Map([...givens].map(([each, value]) => [each, scalarRails(value)])));
  let steps = 0;
  while (steps < stepLimit && scalarOf(network.railsOf(node)) === expects.get(node) && network.step()) steps++;
  return { node, steps };
}
