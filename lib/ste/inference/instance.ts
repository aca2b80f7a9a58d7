// A lemma in the terms of a goal: moved by symmetries, with values for its variables.
import { memoized } from "../../collections/memo.ts";
import { type FilePosition, Refusal } from "../../diagnostics/finding.ts";
import { ExpressionEvaluator } from "../expression.ts";
import { type Consequent, mapTask, type Obligation, obligationOf, type Sequence, type Task } from "../obligation.ts";
import type { Assertion } from "../specification.ts";
import { type SymmetryOf, Transfer } from "../symmetry/transfer.ts";
import type { Goal } from "./goal.ts";
import type { Use } from "./plan.ts";

export interface Instance {
  readonly use: Use;
  readonly task: Task;
  /** Where the step's guard and the lemma's assumptions hold. */
  readonly condition: number;
}

/** The stages as one task. */
export function joinedTask({ stages }: Obligation, name: string, position: FilePosition): Task {
  const antecedent: Sequence = [];
  const driven: Task["driven"][number][] = [];
  const consequents: Consequent[] = [];
  let length = 0;
  const shifted = <Item>(items: readonly Item[], into: Item[] = []): Item[] => {
    items.forEach((item, time) => (into[length + time] = item));
    return into;
  };
  for (const stage of stages) {
    if (stage.kind !== "stretch")
      throw new Refusal("ste-lemma", `${name} has a "repeat", which a proof from lemmas cannot follow`, position);
    shifted(stage.antecedent, antecedent);
    shifted(stage.driven, driven);
    for (const { witnesses, settled, throughout } of stage.consequents)
      consequents.push({ witnesses, settled: shifted(settled), throughout: shifted(throughout) });
    length += stage.length;
  }
  return { kind: "stretch", length, antecedent, driven, consequents };
}

function requireUsable({ lemma, position }: Use, goal: Assertion): void {
  if (lemma.timing !== goal.timing || lemma.stepLimit !== goal.stepLimit)
    throw new Refusal("ste-lemma", `${lemma.name} has another "timing" than ${goal.name}`, position);
  if (lemma.variables.some(({ existsIn }) => existsIn))
    throw new Refusal("ste-lemma", `${lemma.name} has an "exists", so it cannot be a lemma`, position);
}

export function instantiator({ design, bdd, assertion }: Goal, symmetryOf: SymmetryOf): (use: Use) => Instance {
  const evaluator = new ExpressionEvaluator(bdd);
  const obligationFor = memoized((lemma: Assertion) => obligationOf(design, bdd, lemma));
  return (use) => {
    const { lemma, bindings, powers, guard, position } = use;
    requireUsable(use, assertion);
    const substitution = new Map<number, number>();
    for (const [{ bits }, value] of bindings)
      evaluator.assigned(value, bits.length).forEach((f, at) => substitution.set(bits[at], f));
    const bound = bdd.composer(substitution);
    const obligation = obligationFor(lemma);
    const whole = joinedTask(obligation, lemma.name, position);
    const task = mapTask(whole, ({ high, low }) => ({ high: bound(high), low: bound(low) }));
    const transfer = Transfer.of(design, bdd, evaluator, powers, symmetryOf);
    const assumed = bound(obligation.assumption);
    return {
      use,
      task: transfer.task(task, { timing: lemma.timing, alone: true, playedBack: false }),
      condition: guard ? bdd.and(evaluator.truth(guard), assumed) : assumed,
    };
  };
}
