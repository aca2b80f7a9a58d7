import { Bdd } from "../bdd/bdd.ts";
import { NodeLimit } from "../bdd/node-table.ts";
import { memoized } from "../collections/memo.ts";
import { Refusal } from "../diagnostics/finding.ts";
import { NO_PROGRESS, type Progress } from "../diagnostics/progress.ts";
import { withInputs } from "../netlist/edit.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { proveIndexed } from "./indexing/prove-indexed.ts";
import type { Verdict } from "./judge.ts";
import { obligationOf } from "./obligation.ts";
import { conclude } from "./proof.ts";
import type { ProofResult } from "./result.ts";
import type { Methods } from "./setting.ts";
import type { Assertion } from "./specification.ts";
import { FreshVariables, orderOf } from "./variables.ts";

export type { ProofResult, Verdict };

export interface ProofOptions extends Methods {
  readonly nodeLimit?: number;
  /** Sift the variables whenever the BDDs grow large. */
  readonly reorder?: boolean;
  readonly collectionInterval?: number;
  readonly progress?: Progress;
}

/** A functional block is code, of which nothing is known. So its outputs are inputs: X unless they are given. */
export const withBlocksCut = memoized((netlist: Netlist): Netlist => {
  const outputs = netlist.blocks.flatMap((block) => block.outputs);
  return outputs.length === 0 ? netlist : { ...withInputs(netlist, outputs), blocks: [] };
});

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
  const { indexing } = assertion;
  const { refine, vacuity, progress = NO_PROGRESS } = options;
  const variables = [...assertion.variables, ...(indexing?.indices ?? [])];
  return withVariables({ ...assertion, variables }, options, (bdd) => {
    const context = { netlist, bdd, assertion, fresh: new FreshVariables(variables), progress, refine, vacuity };
    if (indexing) return proveIndexed(context, assertion, indexing);
    return conclude({ ...context, obligation: obligationOf(netlist, bdd, assertion) }).result;
  });
}
