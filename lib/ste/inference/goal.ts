// An assertion that is decided by a plan, and the wording of a verdict that no run of the whole circuit gave.
import { type Bdd, FALSE, not, TRUE } from "../../bdd/bdd.ts";
import { NO_PROGRESS } from "../../diagnostics/progress.ts";
import type { Netlist } from "../../netlist/netlist.ts";
import { judge, type Judgement, type Outcome } from "../judge.ts";
import { mapTask, type Obligation, obligationOf } from "../obligation.ts";
import { idleWarning, conclude } from "../proof.ts";
import type { Rails } from "../rails.ts";
import type { BasisStep, ProofResult } from "../result.ts";
import { type Assertion, mapStretches } from "../specification.ts";
import type { Miss } from "../trajectory.ts";
import { chosenBits, FreshVariables, valuesOf } from "../variables.ts";

/** Up to this size, a counterexample is run again on the whole circuit, which gives waveforms and sources of X. */
const MOST_TRANSISTORS_RERUN = 20_000;

export class Goal {
  readonly obligation: Obligation;

  constructor(
    readonly design: Netlist,
    readonly bdd: Bdd,
    readonly assertion: Assertion,
  ) {
    this.obligation = obligationOf(design, bdd, assertion);
  }

  /** The result, if the assertion says nothing of any run. */
  emptyResult(): ProofResult | undefined {
    const { assumption, expectsSomething } = this.obligation;
    return assumption === FALSE || !expectsSomething ? this.run(this.obligation) : undefined;
  }

  judged(outcome: Outcome): Judgement {
    return judge(this.bdd, outcome, this.obligation.assumption, chosenBits(this.assertion.variables));
  }

  /** `judgement` names the design's nodes. `doubt` says why the plan leaves a node unknown. */
  result(judgement: Judgement, basis: readonly BasisStep[], doubt: (miss: Miss) => string): ProofResult {
    const { name, variables } = this.assertion;
    const { verdict, miss, ones } = judgement;
    const { idle } = this.obligation;
    const common = { name, verdict, basis, warnings: idle.length > 0 ? idle.map(idleWarning) : undefined };
    if (verdict === "proved") return common;

    const rerun = this.design.transistors.count <= MOST_TRANSISTORS_RERUN ? this.runOnly(ones) : undefined;
    if (rerun && rerun.verdict !== "proved") {
      const step = { kind: "run", text: "the whole circuit, for these values alone" } as const;
      return { ...common, ...rerun, condition: undefined, basis: [...basis, step] };
    }
    const free = variables.filter(({ existsIn }) => existsIn !== "expect");
    const shown = { ...common, counterexample: valuesOf(free, ones) };
    if (!miss) return { ...shown, reason: "the givens contradict each other or the circuit" };
    const { time, claimed, throughout } = miss;
    const node = this.design.names.of(miss.node);
    const expected = this.bdd.evaluate(claimed.high, ones) ? "1" : "0";
    const reason = verdict === "unknown" ? doubt(miss) : undefined;
    return { ...shown, node, time, expected, throughout: throughout || undefined, reason };
  }

  private run(obligation: Obligation): ProofResult {
    const { design: netlist, bdd, assertion } = this;
    const fresh = new FreshVariables(assertion.variables);
    return conclude({ netlist, bdd, assertion, obligation, fresh, progress: NO_PROGRESS }).result;
  }

  private runOnly(ones: ReadonlySet<number>): ProofResult {
    const { bdd, obligation } = this;
    const bits = this.assertion.variables.flatMap(({ existsIn, bits }) => (existsIn ? [] : bits));
    const constant = bdd.composer(new Map(bits.map((bit) => [bit, ones.has(bit) ? TRUE : FALSE])));
    const pinned = ({ high, low }: Rails): Rails => ({ high: constant(high), low: constant(low) });
    const literals = bits.map((bit) => (ones.has(bit) ? bdd.variable(bit) : not(bdd.variable(bit))));
    return this.run({
      ...obligation,
      assumption: literals.reduce((all, literal) => bdd.and(all, literal), constant(obligation.assumption)),
      stages: mapStretches(obligation.stages, (task) => mapTask(task, pinned)),
    });
  }
}
