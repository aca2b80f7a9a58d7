// The check of one obligation: a single run, or a fixed point and then the search for a run that shows its verdict.
import { FALSE } from "../bdd/bdd.ts";
import type { FilePosition, Finding } from "../diagnostics/finding.ts";
import { type Branching, type Course, iterationsOf, lengthOf } from "./branching.ts";
import { conditionOf, counterexampleOf, explanationOf } from "./explanation.ts";
import { pathsOf } from "./graphs/paths.ts";
import { judge, type Judgement } from "./judge.ts";
import type { Task } from "./obligation.ts";
import { addedValues, addedVariables } from "./refinement/additions.ts";
import { ADDITIONS_COVER, REAL_RUNS } from "./refinement/basis.ts";
import { type Decision, refined } from "./refinement/refine.ts";
import { SharedAdditions } from "./refinement/shared-additions.ts";
import type { BasisStep, ProofResult } from "./result.ts";
import { type Setting, trajectoryIn } from "./setting.ts";
import { unrolled } from "./specification.ts";
import { chosenBits } from "./variables.ts";

export interface Conclusion {
  readonly result: ProofResult;
  /** The BDD variables that are 1 in the counterexample, if there is one. */
  readonly ones?: ReadonlySet<number>;
}

export function idleWarning(position: FilePosition): Finding {
  const message = "this expectation never applies: its guard is false for every assignment";
  return { rule: "ste-idle", severity: "warning", message, nodes: [], position };
}

function decided(setting: Setting, tasks: readonly Task[]): Decision {
  if (setting.refine || setting.vacuity) return refined(setting, tasks);
  const { bdd, obligation, assertion } = setting;
  const trajectory = trajectoryIn(setting, lengthOf(tasks)).run(tasks);
  const judgement = judge(bdd, trajectory, obligation.assumption, chosenBits(assertion.variables));
  return { judgement, tasks, additions: [], isExact: true };
}

function shown(setting: Setting, decision: Decision, label?: Course["label"]): Conclusion {
  const { judgement, tasks, additions, isExact, basis, warnings } = decision;
  const { verdict, ones } = judgement;
  const result = { ...explanationOf(setting, judgement, tasks), ...label, basis, warnings };
  const added = additions.length > 0 ? addedVariables(setting.netlist, additions) : undefined;
  if (verdict === "proved") return { result: { ...result, added } };
  // Givens are vacuous whatever the added variables are.
  const values = verdict === "vacuous" ? {} : addedValues(setting, additions, ones);
  const condition = isExact ? conditionOf(setting, judgement.condition) : undefined;
  return { result: { ...result, counterexample: { ...result.counterexample, ...values }, condition, added }, ones };
}

/** What follows from a fixed point that has proved every run. */
function provedOnAll(setting: Setting, branching: Branching, shared: SharedAdditions): Conclusion {
  const added = shared.listed(setting.netlist);
  const basis: BasisStep[] = added ? [ADDITIONS_COVER] : [];
  const result = { name: setting.assertion.name, verdict: "proved", added } as const;
  if (!setting.vacuity) return { result: { ...result, basis: added && basis } };
  const { courses, text } = branching.samples();
  let warnings: Decision["warnings"];
  for (const { tasks, label } of courses) {
    const decision = decided(setting, tasks.map(shared.strengthened));
    if (decision.judgement.verdict !== "proved") return shown(setting, decided(setting, tasks), label);
    warnings ??= decision.warnings;
  }
  if (!warnings) basis.push({ ...REAL_RUNS, text: `${REAL_RUNS.text}, ${text}` });
  return { result: { ...result, basis, warnings } };
}

function concludeAll(setting: Setting, branching: Branching): Conclusion {
  const { name, variables } = setting.assertion;
  const shared = new SharedAdditions(setting, branching.once);
  const judged = (): Judgement =>
    branching.judged(shared.strengthened, [...chosenBits(variables), ...shared.variables]);
  const first = judged();
  if (first.verdict === "proved") return provedOnAll(setting, branching, shared);

  for (let learnt = true; learnt;) {
    let worst: (() => Conclusion) | undefined;
    const known = shared.variables.length;
    for (const { tasks, label } of branching.suspects(shared.strengthened)) {
      const decision = decided(setting, tasks);
      const { verdict } = decision.judgement;
      if (verdict === "failed") return shown(setting, decision, label);
      if (verdict === "proved") shared.learn(tasks, decision.additions);
      else if (verdict === first.verdict || decision.additions.length > 0)
        worst ??= () => shown(setting, decision, label);
    }
    if (worst) return worst();
    learnt = shared.variables.length > known;
    if (learnt && judged().verdict === "proved") return provedOnAll(setting, branching, shared);
  }
  const { verdict, ones } = first;
  const counterexample = counterexampleOf(setting, ones);
  return { result: { name, verdict, reason: branching.unshown[verdict], counterexample }, ones };
}

function concludeRuns(setting: Setting): Conclusion {
  const { stages, graph } = setting.obligation;
  if (graph) return concludeAll(setting, pathsOf(setting, graph));
  if (stages.some(({ kind }) => kind === "repeat")) return concludeAll(setting, iterationsOf(setting));
  return shown(setting, decided(setting, unrolled(stages)));
}

export function conclude(setting: Setting): Conclusion {
  const { assumption, expectsSomething, idle } = setting.obligation;
  const vacuous = (reason: string): Conclusion => ({
    result: { name: setting.assertion.name, verdict: "vacuous", reason },
  });
  if (assumption === FALSE) return vacuous("no assignment satisfies the assumptions");
  if (!expectsSomething) return vacuous("the guard of every expectation is always false");
  const { result, ones } = concludeRuns(setting);
  const warnings = [...idle.map(idleWarning), ...(result.warnings ?? [])];
  return { result: warnings.length > 0 ? { ...result, warnings } : result, ones };
}
