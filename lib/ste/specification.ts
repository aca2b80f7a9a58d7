import type { FilePosition } from "../diagnostics/finding.ts";
import type { Plan } from "./inference/plan.ts";

export interface Variable {
  readonly name: string;
  /** The BDD variable of each bit, least significant first. */
  readonly bits: readonly number[];
  /** Set if `exists` introduced it, to the part of the assertion in which it stands. */
  readonly existsIn?: "given" | "expect";
  /** The variable with which it is interleaved in the BDD order, if that was declared earlier. */
  readonly beside?: Variable;
}

export type UnaryOperator = "!" | "~" | "-" | "+" | "&" | "|" | "^";
// prettier-ignore
export type BinaryOperator =
  | "*" | "/" | "%" | "+" | "-" | "<<" | ">>" | "<" | "<=" | ">" | ">=" | "==" | "!=" | "&" | "^" | "~^" | "|" | "&&" | "||";

/** An unsigned Verilog expression. */
export type Expression =
  | { readonly kind: "number"; readonly value: bigint; readonly width: number }
  | { readonly kind: "variable"; readonly variable: Variable; readonly low: number; readonly width: number }
  | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Expression }
  | {
      readonly kind: "binary";
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: "choice";
      readonly condition: Expression;
      readonly then: Expression;
      readonly otherwise: Expression;
    }
  | { readonly kind: "concatenation"; readonly parts: readonly Expression[] }
  | { readonly kind: "slice"; readonly operand: Expression; readonly low: number; readonly width: number };

/** A node or a vector of the netlist. Its name is the parts joined, each expression's value in decimal. */
export interface NodeName {
  readonly parts: readonly (string | Expression)[];
  readonly position: FilePosition;
}

/** "These nodes have this value at these times, when the guard holds." */
export interface Claim {
  readonly position: FilePosition;
  /** Most significant first. */
  readonly nodes: readonly NodeName[];
  readonly value: Expression;
  /** Inclusive ranges, from the start of its stage. */
  readonly times: readonly (readonly [number, number])[];
  readonly guard?: Expression;
  /** Of a given: the nodes are inputs at these times. */
  readonly drives?: boolean;
  /** Of an expectation: it holds at every step of a phase, and not only at the end. */
  readonly throughout?: boolean;
  /** Of an expectation: all claims with this same array must hold together for some value of its variables. */
  readonly witnesses?: readonly Variable[];
}

/** One stretch of time. The next stage begins after `length` phases or steps. */
export interface Stretch {
  readonly kind: "stretch";
  readonly length: number;
  readonly givens: readonly Claim[];
  readonly expects: readonly Claim[];
}

/** Stages that happen any number of times, or not at all (Seger and Bryant, section 6). */
export interface Repeat<Leaf> {
  readonly kind: "repeat";
  readonly stages: Stages<Leaf>;
}

export type Stages<Leaf> = readonly (Leaf | Repeat<Leaf>)[];

/**
 * Stretches that may follow each other in many ways (Jain, Nelson and Bryant). Every state can be reached from a start.
 */
export interface Graph<Leaf> {
  readonly states: readonly { readonly name: string; readonly leaf: Leaf; readonly next: readonly number[] }[];
  readonly starts: readonly number[];
}

/** A way to prove an assertion with X in place of some of its variables. It does not change the meaning. */
export interface Indexing {
  readonly position: FilePosition;
  readonly targets: readonly Variable[];
  /** The parts of the user's relation (Melham and Jones). If there are none, it is derived (Adams et al.). */
  readonly relation: readonly Expression[];
  /** The variables that only the relation mentions. */
  readonly indices: readonly Variable[];
}

export interface Assertion {
  readonly name: string;
  readonly position: FilePosition;
  readonly timing: "phase" | "step";
  /** The steps after which a phase that still changes goes to X. */
  readonly stepLimit?: number;
  /** The variables that it mentions, in order of declaration. */
  readonly variables: readonly Variable[];
  /** Only assignments that satisfy all of these count. */
  readonly assumptions: readonly Expression[];
  /** Empty if there is a graph. */
  readonly stages: Stages<Stretch>;
  readonly graph?: Graph<Stretch>;
  readonly indexing?: Indexing;
  readonly plan?: Plan;
}

export function mapGraph<From, To>({ states, starts }: Graph<From>, transform: (leaf: From) => To): Graph<To> {
  return { starts, states: states.map((state) => ({ ...state, leaf: transform(state.leaf) })) };
}

/** Each stretch once, whether they form stages or a graph. */
export function leavesOf<Leaf extends { kind: "stretch" }>(whole: {
  readonly stages: Stages<Leaf>;
  readonly graph?: Graph<Leaf>;
}): Leaf[] {
  return whole.graph?.states.map(({ leaf }) => leaf) ?? unrolled(whole.stages);
}

export function mapStretches<From extends { kind: "stretch" }, To>(
  stages: Stages<From>,
  transform: (stretch: From) => To,
): Stages<To> {
  return stages.map((stage) =>
    stage.kind === "repeat" ? { kind: "repeat", stages: mapStretches(stage.stages, transform) } : transform(stage),
  );
}

/** The stretches in order, with every iteration taken `repetitions` times. */
export function unrolled<Leaf extends { kind: "stretch" }>(stages: Stages<Leaf>, repetitions = 1): Leaf[] {
  return stages.flatMap((stage) =>
    stage.kind === "repeat" ? Array<Leaf[]>(repetitions).fill(unrolled(stage.stages, repetitions)).flat() : [stage],
  );
}

/** A stretch that ends with its last claim. */
export function stretchOf(givens: readonly Claim[], expects: readonly Claim[]): Stretch {
  let length = 0;
  for (const { times } of [...givens, ...expects]) for (const [, to] of times) length = Math.max(length, to + 1);
  return { kind: "stretch", length, givens, expects };
}

export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "number":
    case "variable":
      return [];
    case "unary":
    case "slice":
      return [expression.operand];
    case "binary":
      return [expression.left, expression.right];
    case "choice":
      return [expression.condition, expression.then, expression.otherwise];
    case "concatenation":
      return expression.parts;
  }
}

export function wholeVariable(variable: Variable): Expression {
  return { kind: "variable", variable, low: 0, width: variable.bits.length };
}

export function bitConstant(value: number): Expression {
  return { kind: "number", value: BigInt(value), width: 1 };
}

export function negation(operand: Expression): Expression {
  return { kind: "unary", operator: "!", operand };
}
