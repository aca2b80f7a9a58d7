import type { FilePosition } from "../diagnostics/finding.ts";

export interface Variable {
  readonly name: string;
  /** The BDD variable of each bit, least significant first. */
  readonly bits: readonly number[];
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
  | { readonly kind: "concatenation"; readonly parts: readonly Expression[] };

/** A node or a vector of the netlist. */
export interface NodeName {
  readonly name: string;
  readonly position: FilePosition;
}

/** "These nodes have this value at these times, when the guard holds." */
export interface Claim {
  /** Most significant first. */
  readonly nodes: readonly NodeName[];
  readonly value: Expression;
  /** Inclusive ranges. */
  readonly times: readonly (readonly [number, number])[];
  readonly guard?: Expression;
}

export interface Assertion {
  readonly name: string;
  readonly position: FilePosition;
  readonly timing: "phase" | "step";
  /** The variables that it mentions. */
  readonly variables: readonly Variable[];
  readonly givens: readonly Claim[];
  readonly expects: readonly Claim[];
}
