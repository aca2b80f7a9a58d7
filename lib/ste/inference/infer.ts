// Proofs from lemmas (Darbari's thesis, section 8.2.2), by one rule of which the thesis's rules are cases: under the
// assignments for which the facts so far imply a lemma's givens, its expectations are facts too.
import { FALSE, TRUE } from "../../bdd/bdd.ts";
import { type FilePosition, type Finding, Refusal } from "../../diagnostics/finding.ts";
import { counted, listed } from "../../diagnostics/wording.ts";
import type { Task } from "../obligation.ts";
import type { BasisStep, ProofResult } from "../result.ts";
import type { SymmetryOf } from "../symmetry/transfer.ts";
import type { Miss } from "../trajectory.ts";
import { type Extent, Facts, forEachEntry } from "./facts.ts";
import type { Goal } from "./goal.ts";
import { type Instance, instantiator, joinedTask } from "./instance.ts";
import type { Use } from "./plan.ts";

class Derivation {
  readonly task: Task;
  readonly facts: Facts;
  private readonly instances: Instance[] = [];
  /** The places of the steps that have applied under some assignment. */
  private readonly applied = new Set<FilePosition>();

  constructor(private readonly goal: Goal) {
    const { design, bdd, obligation, assertion } = goal;
    this.task = joinedTask(obligation, assertion.name, assertion.position);
    this.facts = new Facts(design, bdd, obligation.timing);
    this.facts.add("throughout", this.task.antecedent, 0, TRUE);
  }

  apply(instance: Instance): void {
    const { facts } = this;
    const { bdd, obligation } = this.goal;
    const { use, task, condition } = instance;
    this.requireSameDrivers(instance);
    const holds = (extent: Extent): number => bdd.and(condition, facts.showsAll(extent, task.antecedent, use.time));
    const [fully, atLeast] = [holds("throughout"), holds(this.extentNeeded(task))];
    for (const { settled, throughout } of task.consequents) {
      facts.add("throughout", throughout, use.time, fully);
      for (const sequence of [settled, throughout]) facts.add("settled", sequence, use.time, atLeast);
    }
    this.instances.push(instance);
    if (bdd.and(atLeast, obligation.assumption) !== FALSE) this.applied.add(use.position);
  }

  idleWarnings(): Finding[] {
    const positions = new Set(this.instances.map(({ use }) => use.position));
    const message = "this lemma never applies here: its givens do not follow from what comes before it";
    return [...positions]
      .filter((position) => !this.applied.has(position))
      .map((position) => ({ rule: "ste-idle", severity: "warning", message, nodes: [], position }));
  }

  /** Why an expectation does not follow, under the assignment in which exactly `ones` are 1. */
  gap({ node, time, claimed, throughout }: Miss, ones: ReadonlySet<number>): string {
    const { bdd, design } = this.goal;
    const fact = (each: number, high: number, at: number, extent: Extent): string =>
      `${design.names.of(each)} is ${Number(bdd.evaluate(high, ones))} ${extent === "settled" ? "at" : "throughout"} time ${at}`;
    const wanted = fact(node, claimed.high, time, throughout ? "throughout" : "settled");
    for (const { use, task, condition } of this.instances) {
      const values = task.consequents.flatMap((each) =>
        [each.throughout, ...(throughout ? [] : [each.settled])].flatMap(
          (all) => all[time - use.time]?.get(node) ?? [],
        ),
      );
      if (values.every(({ high, low }) => bdd.evaluate(bdd.and(high, low), ones))) continue;
      const step = `${use.lemma.name}, on line ${use.position.line}, would show that ${wanted}`;
      if (!bdd.evaluate(condition, ones)) return `${step}, but its assumption or its guard is false`;
      const extent = throughout ? "throughout" : this.extentNeeded(task);
      let lacking: string | undefined;
      forEachEntry(task.antecedent, use.time, (given, at, value) => {
        if (!bdd.evaluate(this.facts.shows(extent, given, at, value), ones))
          lacking ??= fact(given, value.high, at, extent);
      });
      return lacking
        ? `${step}, but nothing shows that ${lacking}`
        : `${step}, but it comes before a step that it needs`;
    }
    return `no lemma shows that ${wanted}`;
  }

  /**
   * A given holds from the start of its phase, so a settled value does not meet it: a glitch before that could change
   * stored state. But a phase ends in a stable state, and a lemma of one phase applies to that state by itself.
   */
  private extentNeeded({ length }: Task): Extent {
    return length === 1 || this.goal.obligation.timing === "step" ? "settled" : "throughout";
  }

  /** Driving a node changes the circuit, and a lemma is about one circuit. */
  private requireSameDrivers({ use, task }: Instance): void {
    for (let time = 0; time < task.length; time++) {
      const [own, goals] = [task.driven[time], this.task.driven[use.time + time]];
      const odd = [...(own ?? []), ...(goals ?? [])].find((node) => !own?.has(node) || !goals?.has(node));
      if (odd === undefined) continue;
      const [lemma, goal] = [use.lemma.name, this.goal.assertion.name];
      const [does, doesNot] = own?.has(odd) ? [lemma, goal] : [goal, lemma];
      const message = `${does} drives ${this.goal.design.names.of(odd)} at time ${use.time + time}, and ${doesNot} does not`;
      throw new Refusal("ste-lemma", message, use.position);
    }
  }
}

function basisOf(uses: readonly Use[]): BasisStep[] {
  const groups = new Map<string, number>();
  for (const { lemma, powers } of uses) {
    const symmetries = [...new Set(powers.map(({ symmetry }) => symmetry.name))];
    const key = lemma.name + (symmetries.length > 0 ? `, by ${listed(symmetries)}` : "");
    groups.set(key, (groups.get(key) ?? 0) + 1);
  }
  return [...groups].map(([key, count]) => ({ kind: "inferred", text: `${counted(count, "use")} of ${key}` }));
}

/** The lemmas must have been proved. */
export function infer(goal: Goal, uses: readonly Use[], symmetryOf: SymmetryOf): ProofResult {
  const derivation = new Derivation(goal);
  const instanceOf = instantiator(goal, symmetryOf);
  for (const use of uses) derivation.apply(instanceOf(use));
  const { task, facts } = derivation;
  const groups = task.consequents.map((each) => ({ witnesses: each.witnesses, misses: facts.missesOf(each) }));
  const judgement = goal.judged({ groups, network: facts, repeatedConflict: FALSE });
  const result = goal.result(judgement, basisOf(uses), (miss) => derivation.gap(miss, judgement.ones));
  const warnings = [...(result.warnings ?? []), ...derivation.idleWarnings()];
  return warnings.length > 0 ? { ...result, warnings } : result;
}
