// What has been read so far of a specification, and of the assertion that is open.
import { expressionsIn } from "../../lib/ste/inference/plan.ts";
import { type Assertion, type Claim, type Expression, operandsOf, type Repeat } from "../../lib/ste/specification.ts";
import {
  leavesOf,
  type Stages,
  type Stretch,
  stretchOf,
  unrolled,
  type Variable,
} from "../../lib/ste/specification.ts";
import type { Host, Source } from "../source.ts";
import type { GraphDraft, MachineDraft, VertexDraft } from "./graphs/draft.ts";
import type { IndexingDraft } from "./indexing/draft.ts";
import type { PlanDraft, SymmetryDraft } from "./plans/draft.ts";
import { withPlanChecked } from "./plans/finish.ts";
import type { Scope } from "./scope.ts";
import { refuseToken, type Token, type TokenStream } from "./tokens.ts";

export type Timing = Pick<Assertion, "timing" | "stepLimit">;

export class SpecificationDraft {
  readonly assertions = new Map<string, Assertion>();
  /** The files that are being read, outermost first, and the names of all that have been. */
  readonly open: Source[] = [];
  readonly included = new Set<string>();
  readonly parametersSeen = new Set<string>();
  timing: Timing = { timing: "phase" };
  bitCount = 0;

  constructor(
    readonly host: Pick<Host, "open"> | undefined,
    readonly overrides: ReadonlyMap<string, bigint>,
  ) {}
}

/** A sequence of stages, of which the last may still gain claims. */
export class StagesDraft {
  givens: Claim[] = [];
  expects: Claim[] = [];
  /** From `length`. */
  least = 0;
  private readonly stages: (Stretch | Repeat<Stretch>)[] = [];

  constructor(readonly repeated = false) {}

  /** The time at which the present stretch begins. */
  get elapsed(): number {
    return unrolled(this.stages).reduce((sum, { length }) => sum + length, 0);
  }

  /** Ends the present stretch, and adds an iteration if there is one. */
  close(repeat?: Repeat<Stretch>): Stages<Stretch> {
    const stretch = stretchOf(this.givens, this.expects);
    const length = Math.max(stretch.length, this.least);
    if (length > 0) this.stages.push({ ...stretch, length });
    if (repeat) this.stages.push(repeat);
    [this.givens, this.expects, this.least] = [[], [], 0];
    return this.stages;
  }
}

export interface AssertionDraft {
  timing: Timing;
  readonly assumptions: Expression[];
  readonly plan: PlanDraft;
  readonly graph: GraphDraft;
  readonly indexing: IndexingDraft;
}

/** Where a statement stands, and what the statements around it add to its claims. */
export interface Context {
  readonly tokens: TokenStream;
  readonly scope: Scope;
  readonly specification: SpecificationDraft;
  readonly assertion?: AssertionDraft;
  readonly stages?: StagesDraft;
  readonly symmetry?: SymmetryDraft;
  /** The machine of an operation that is being read, and the state or event. */
  readonly machine?: MachineDraft;
  readonly vertex?: VertexDraft;
  readonly role?: "given" | "drive" | "expect";
  /** Added to every time. */
  readonly offset: number;
  readonly guard?: Expression;
  readonly throughout?: boolean;
  readonly witnesses?: Variable[];
  /** True inside a block or a definition that has a time or a guard. */
  readonly qualified?: boolean;
}

/** Reads what follows its keyword. */
export type Statement = (context: Context, keyword: Token) => void;

/** For a statement on which a time, a guard or a role would be lost. */
export function requirePlain({ role, qualified }: Context, keyword: Token): void {
  if (role || qualified)
    throw refuseToken(keyword, `"${keyword.text}" cannot stand under "given", "expect", "at" or "when"`);
}

/** In order of declaration: the lowest bit's number rises with each, and along one. */
function variablesIn(roots: Iterable<Expression>): Variable[] {
  const seen = new Set(roots);
  const variables = new Set<Variable>();
  for (const expression of seen) {
    if (expression.kind === "variable") variables.add(expression.variable);
    for (const operand of operandsOf(expression)) seen.add(operand);
  }
  return [...variables].sort((a, b) => a.bits[0] - b.bits[0]);
}

/** Several `exists` may use one name, which a counterexample must tell apart. */
function withDistinctNames(variables: readonly Variable[]): Variable[] {
  const uses = new Map<string, number>();
  return variables.map((variable) => {
    const earlier = uses.get(variable.name) ?? 0;
    uses.set(variable.name, earlier + 1);
    return earlier === 0 ? variable : { ...variable, name: `${variable.name}'${earlier + 1}` };
  });
}

export function finishAssertion(name: Token, assertion: AssertionDraft, draft: StagesDraft): Assertion {
  const { timing, assumptions } = assertion;
  const plan = assertion.plan.finish();
  const outside = draft.close();
  const graph = assertion.graph.finish(name, outside);
  const stages = graph ? [] : outside;
  const stretches = leavesOf({ stages, graph });
  if (stretches.every(({ expects }) => expects.length === 0))
    throw refuseToken(name, `assertion ${name.text} expects nothing`);
  const expressions = stretches
    .flatMap(({ givens, expects }) => [...givens, ...expects])
    .flatMap(({ nodes, value, guard }) => [value, guard, ...nodes.flatMap(({ parts }) => parts)])
    .filter((part) => typeof part === "object");
  const mentioned = variablesIn([...assumptions, ...expressions, ...(plan ? expressionsIn(plan) : [])]);
  return withPlanChecked({
    name: name.text,
    position: name.position,
    ...timing,
    variables: withDistinctNames(mentioned),
    assumptions,
    stages,
    graph,
    indexing: assertion.indexing.finish(mentioned, variablesIn(assertion.indexing.relation)),
    plan,
  });
}
