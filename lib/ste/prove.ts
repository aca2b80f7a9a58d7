import { Bdd, FALSE } from "../bdd/bdd.ts";
import { NodeLimit } from "../bdd/node-table.ts";
import { coverOf } from "../bdd/queries.ts";
import { memoized } from "../collections/memo.ts";
import { type FilePosition, type Finding, Refusal } from "../diagnostics/finding.ts";
import { NO_PROGRESS, type Progress } from "../diagnostics/progress.ts";
import { withInputs } from "../netlist/edit.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { judge, type Judgement, type Verdict } from "./judge.ts";
import { type Obligation, obligationOf, type Task } from "./obligation.ts";
import { replay } from "./replay.ts";
import type { ProofResult } from "./result.ts";
import { type Assertion, type Stages, unrolled } from "./specification.ts";
import { Trajectory } from "./trajectory.ts";
import { unknownSources } from "./unknown-sources.ts";
import { orderOf, valuesOf } from "./variables.ts";

export type { ProofResult, Verdict };

export interface ProofOptions {
  readonly nodeLimit?: number;
  /** Sift the variables whenever the BDDs grow large. */
  readonly reorder?: boolean;
  readonly collectionInterval?: number;
  readonly progress?: Progress;
}

const MOST_CONDITION_LITERALS = 16;
/** How often the iterations are taken in the search for a run that shows a verdict, and the longest such run. */
const REPETITIONS = [0, 1, 2, 3, 4, 8, 16];
const LONGEST_UNROLLING = 4096;
const UNSHOWN = {
  failed: "a node is wrong, though in no short run that takes every iteration equally often",
  vacuous: "the givens of an iteration contradict those before it or the circuit",
  unknown: "the states of an iteration merge to X, though no short run shows a fault",
};

/** A functional block is code, of which nothing is known. So its outputs are inputs: X unless they are given. */
export const withBlocksCut = memoized((netlist: Netlist): Netlist => {
  const outputs = netlist.blocks.flatMap((block) => block.outputs);
  return outputs.length === 0 ? netlist : { ...withInputs(netlist, outputs), blocks: [] };
});

function lengthOf(stages: Stages<Task>, repetitions: number): number {
  const each = stages.map((stage) =>
    stage.kind === "repeat" ? repetitions * lengthOf(stage.stages, repetitions) : stage.length,
  );
  return each.reduce((sum, length) => sum + length, 0);
}

export function idleWarning(position: FilePosition): Finding {
  const message = "this expectation never applies: its guard is false for every assignment";
  return { rule: "ste-idle", severity: "warning", message, nodes: [], position };
}

/** The check of one obligation, whose functions belong to `bdd`. The assertion lends its name and variables. */
export class Proof {
  constructor(
    private readonly netlist: Netlist,
    private readonly bdd: Bdd,
    private readonly assertion: Pick<Assertion, "name" | "variables">,
    private readonly obligation: Obligation,
    private readonly progress: Progress = NO_PROGRESS,
  ) {}

  result(): ProofResult {
    const { name } = this.assertion;
    const { assumption, expectsSomething, idle } = this.obligation;
    if (assumption === FALSE) return { name, verdict: "vacuous", reason: "no assignment satisfies the assumptions" };
    if (!expectsSomething)
      return { name, verdict: "vacuous", reason: "the guard of every expectation is always false" };
    return idle.length > 0 ? { ...this.decide(), warnings: idle.map(idleWarning) } : this.decide();
  }

  private decide(): ProofResult {
    const { name } = this.assertion;
    const { stages } = this.obligation;
    const whole = this.judged(stages);
    if (whole.verdict === "proved") return { name, verdict: "proved" };
    if (stages.every(({ kind }) => kind === "stretch")) return this.explained(whole, unrolled(stages));

    // A fixed point merges runs, and its X may hide a failure. So look for one run that shows the worst.
    let shown: ProofResult | undefined;
    for (const repetitions of REPETITIONS.filter((count) => lengthOf(stages, count) <= LONGEST_UNROLLING)) {
      const tasks = unrolled(stages, repetitions);
      const judgement = this.judged(tasks);
      const explained = (): ProofResult => ({ ...this.explained(judgement, tasks), repetitions });
      if (judgement.verdict === "failed") return explained();
      if (judgement.verdict === whole.verdict) shown ??= explained();
    }
    return (
      shown ?? { name, verdict: whole.verdict, reason: UNSHOWN[whole.verdict], counterexample: this.valuesOf(whole) }
    );
  }

  private judged(stages: Stages<Task>): Judgement {
    const { netlist, bdd, obligation, assertion } = this;
    const total = lengthOf(stages, 1);
    const trajectory = new Trajectory(netlist, bdd, obligation, ({ time }) =>
      this.progress(`proving ${assertion.name}`, Math.min(time + 1, total), total),
    );
    const chosen = assertion.variables.flatMap(({ existsIn, bits }) => (existsIn === "given" ? bits : []));
    return judge(bdd, trajectory.run(stages), obligation.assumption, chosen);
  }

  private explained(judgement: Judgement, tasks: readonly Task[]): ProofResult {
    const { netlist, bdd } = this;
    const { verdict, ones, miss } = judgement;
    const run = replay(netlist, bdd, this.obligation, tasks, judgement);
    const counterexample = this.valuesOf(judgement);
    const result = { name: this.assertion.name, verdict, counterexample, condition: this.conditionOf(judgement), run };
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

  private valuesOf({ ones }: Judgement): Record<string, string> {
    const free = this.assertion.variables.filter(({ existsIn }) => existsIn !== "expect");
    return valuesOf(free, ones);
  }

  private conditionOf(judgement: Judgement): ProofResult["condition"] {
    const names = new Map(
      this.assertion.variables.flatMap(({ name, bits }) =>
        bits.map((bit, at) => [bit, bits.length > 1 ? `${name}[${at}]` : name] as const).reverse(),
      ),
    );
    try {
      const cubes = coverOf(this.bdd, judgement.condition(), MOST_CONDITION_LITERALS, this.obligation.assumption);
      return cubes?.map((cube) =>
        [...names].flatMap(([bit, name]) => (cube.has(bit) ? [[name, !!cube.get(bit)]] : [])),
      );
    } catch (error) {
      if (error instanceof NodeLimit) return undefined;
      throw error;
    }
  }
}

/** Runs `work`, which must be repeatable, with BDDs in the order of the variables. A limit becomes a refusal. */
export function withVariables<Result>(
  { name, position, variables }: Pick<Assertion, "name" | "position" | "variables">,
  options: ProofOptions,
  work: (bdd: Bdd) => Result,
): Result {
  const bdd = new Bdd({ ...options, order: orderOf(variables) });
  const attempt = (): Result => work(bdd);
  try {
    return options.reorder ? bdd.reordering(attempt) : attempt();
  } catch (error) {
    if (error instanceof NodeLimit)
      throw new Refusal("bdd-limit", `to prove ${name}, ${error.message}, or try --reorder or --node-limit`, position);
    if (error instanceof RangeError && error.message.includes("call stack"))
      throw new Refusal("ste-limit", `${name} has too many variables, or too long an expression`, position);
    throw error;
  }
}

/** Symbolic trajectory evaluation of one assertion, from the state in which every node is X. It follows no plan. */
export function prove(design: Netlist, assertion: Assertion, options: ProofOptions = {}): ProofResult {
  const netlist = withBlocksCut(design);
  return withVariables(assertion, options, (bdd) =>
    new Proof(netlist, bdd, assertion, obligationOf(netlist, bdd, assertion), options.progress).result(),
  );
}
