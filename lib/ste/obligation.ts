// An assertion with its names resolved and its expressions evaluated: what the trajectory is run against.
import { FALSE, type Logic, not, TRUE } from "../bdd/bdd.ts";
import { type FilePosition, Refusal } from "../diagnostics/finding.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { ExpressionEvaluator } from "./expression.ts";
import { selectionsOf } from "./node-selection.ts";
import { both, type Rails, UNKNOWN } from "./rails.ts";
import { type Assertion, type Claim, type Expression, mapStretches, type Stages } from "./specification.ts";
import { type Graph, mapGraph, type Stretch, type Variable } from "./specification.ts";
import { valuesOf } from "./variables.ts";

const MAX_ENTRIES = 2 ** 24;

/**
 * By time, the weakest value of each node that satisfies some claims (Seger and Bryant, section 5). It may have holes.
 */
export type Sequence = Map<number, Rails>[];

/** Expectations that must hold together for some value of `witnesses`, which are BDD variables. */
export interface Consequent {
  readonly witnesses: readonly number[];
  readonly settled: Sequence;
  readonly throughout: Sequence;
}

export interface Task {
  readonly kind: "stretch";
  readonly length: number;
  readonly antecedent: Sequence;
  /** By time, the storage nodes that are inputs then. */
  readonly driven: readonly (ReadonlySet<number> | undefined)[];
  readonly consequents: readonly Consequent[];
}

export interface Obligation {
  readonly timing: Assertion["timing"];
  readonly stepLimit?: number;
  /** The assignments that count. */
  readonly assumption: number;
  readonly stages: Stages<Task>;
  readonly graph?: Graph<Task>;
  /** Where expectations stand that apply under no assignment that counts. */
  readonly idle: readonly FilePosition[];
  readonly expectsSomething: boolean;
}

class Elaboration {
  assumption = TRUE;
  /** By the place of an expectation, whether any that a loop or a definition made of it can apply. */
  readonly applies = new Map<FilePosition, boolean>();
  private readonly evaluator: ExpressionEvaluator;
  private entries = 0;

  constructor(
    private readonly netlist: Netlist,
    private readonly bdd: Logic,
    private readonly assertion: Assertion,
  ) {
    this.evaluator = new ExpressionEvaluator(bdd);
    for (const assumption of assertion.assumptions) {
      const holds = this.evaluator.truth(assumption);
      this.requireDefined(assumption, this.assumption, assertion.position);
      this.assumption = bdd.and(this.assumption, holds);
    }
  }

  task({ length, givens, expects }: Stretch): Task {
    const antecedent: Sequence = [];
    const driven: Set<number>[] = [];
    for (const claim of givens) this.add(claim, antecedent, claim.drives ? driven : undefined);
    const groups = new Map<readonly Variable[] | undefined, Consequent>();
    for (const claim of expects) {
      const witnesses = claim.witnesses?.flatMap(({ bits }) => bits) ?? [];
      const group = groups.get(claim.witnesses) ?? { witnesses, settled: [], throughout: [] };
      groups.set(claim.witnesses, group);
      const applies = this.add(claim, claim.throughout ? group.throughout : group.settled);
      this.applies.set(claim.position, applies || (this.applies.get(claim.position) ?? false));
    }
    return { kind: "stretch", length, antecedent, driven, consequents: [...groups.values()] };
  }

  /** False if the claim never applies. */
  private add(claim: Claim, sequence: Sequence, driven?: Set<number>[]): boolean {
    const { bdd, evaluator } = this;
    const guard = claim.guard ? evaluator.truth(claim.guard) : TRUE;
    if (claim.guard) this.requireDefined(claim.guard, this.assumption, claim.position);
    const care = bdd.and(guard, this.assumption);
    const indices = claim.nodes.flatMap(({ parts }) => parts.filter((part) => typeof part !== "string"));
    for (const index of indices) {
      evaluator.alone(index);
      this.requireDefined(index, care, claim.position);
    }
    const selections = claim.nodes.map((name) => selectionsOf(this.netlist, bdd, evaluator, name, care));
    if (care === FALSE) return false;

    let bit = selections.reduce((width, [{ nodes }]) => width + nodes.length, 0);
    const value = evaluator.assigned(claim.value, bit);
    this.requireDefined(claim.value, care, claim.position);
    for (const alternatives of selections) {
      for (const { condition, nodes } of alternatives) {
        const unguarded = not(bdd.and(guard, condition));
        nodes.forEach((node, at) => {
          const f = value[bit - 1 - at];
          this.require(claim, node, { high: bdd.or(unguarded, f), low: bdd.or(unguarded, not(f)) }, sequence, driven);
        });
      }
      bit -= alternatives[0].nodes.length;
    }
    return true;
  }

  private require(claim: Claim, node: number, value: Rails, sequence: Sequence, driven?: Set<number>[]): void {
    for (const [from, to] of claim.times) {
      if ((this.entries += to - from + 1) > MAX_ENTRIES)
        throw new Refusal("ste-limit", `the assertion names over ${MAX_ENTRIES} nodes and times`, claim.position);
      for (let time = from; time <= to; time++) {
        const state = (sequence[time] ??= new Map());
        const known = state.get(node) ?? UNKNOWN;
        state.set(node, known === UNKNOWN ? value : both(this.bdd, known, value));
        if (driven) (driven[time] ??= new Set()).add(node);
      }
    }
  }

  private requireDefined(expression: Expression, care: number, position: FilePosition): void {
    const zero = this.bdd.solution(this.bdd.and(care, this.evaluator.undefinedWhen(expression)));
    if (!zero) return;
    const values = Object.entries(valuesOf(this.assertion.variables, zero));
    const when = values.length > 0 ? ` when ${values.map((pair) => pair.join(" = ")).join(", ")}` : "";
    throw new Refusal("ste-division", `this divides by zero${when}; exclude that with "when" or "assume"`, position);
  }
}

export function obligationOf(netlist: Netlist, bdd: Logic, assertion: Assertion): Obligation {
  const elaboration = new Elaboration(netlist, bdd, assertion);
  const stages = mapStretches(assertion.stages, (stretch) => elaboration.task(stretch));
  const graph = assertion.graph && mapGraph(assertion.graph, (stretch) => elaboration.task(stretch));
  const { assumption, applies } = elaboration;
  const idle = [...applies.keys()].filter((position) => !applies.get(position));
  const { timing, stepLimit } = assertion;
  return { timing, stepLimit, assumption, stages, graph, idle, expectsSomething: idle.length < applies.size };
}

export function mapTasks(obligation: Obligation, transform: (task: Task) => Task): Obligation {
  const { stages, graph } = obligation;
  return { ...obligation, stages: mapStretches(stages, transform), graph: graph && mapGraph(graph, transform) };
}

/** The task with every value of its antecedent and its consequents transformed. */
export function mapTask(task: Task, given: (value: Rails) => Rails, expected = given): Task {
  const mapped = (sequence: Sequence, transform: (value: Rails) => Rails): Sequence =>
    sequence.map((state) => new Map([...state].map(([node, value]) => [node, transform(value)])));
  return {
    ...task,
    antecedent: mapped(task.antecedent, given),
    consequents: task.consequents.map(({ witnesses, settled, throughout }) => ({
      witnesses,
      settled: mapped(settled, expected),
      throughout: mapped(throughout, expected),
    })),
  };
}
