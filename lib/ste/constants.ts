// Times, widths, indices and parameters are integers of any size and sign, computed while a specification is read.
import { Bdd, TRUE } from "../bdd/bdd.ts";
import { memoized } from "../collections/memo.ts";
import { ExpressionEvaluator } from "./expression.ts";
import { type BinaryOperator, type Expression, operandsOf } from "./specification.ts";

const UNSIZED_WIDTH = 32;
const LARGEST_SHIFT = 65_536n;

const ARITHMETIC: Partial<Record<BinaryOperator, (a: bigint, b: bigint) => bigint | boolean | undefined>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? undefined : a / b),
  "%": (a, b) => (b === 0n ? undefined : a % b),
  "<<": (a, b) => (b < 0n || b > LARGEST_SHIFT ? undefined : a << b),
  ">>": (a, b) => (b < 0n ? undefined : a >> b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "&&": (a, b) => a !== 0n && b !== 0n,
  "||": (a, b) => a !== 0n || b !== 0n,
};

/** An integer as if it were written in decimal. */
export function unsized(value: bigint): Expression {
  if (value < 0n) return { kind: "unary", operator: "-", operand: unsized(-value) };
  return { kind: "number", value, width: Math.max(UNSIZED_WIDTH, value.toString(2).length) };
}

export const isConstant: (expression: Expression) => boolean = memoized(
  (expression: Expression): boolean => expression.kind !== "variable" && operandsOf(expression).every(isConstant),
);

function bitwiseValue(expression: Expression): bigint {
  const bits = new ExpressionEvaluator(new Bdd()).alone(expression);
  return bits.reduceRight((value, bit) => 2n * value + (bit === TRUE ? 1n : 0n), 0n);
}

/** The value of a constant expression; undefined if it divides by zero or shifts too far. */
export const integerOf: (expression: Expression) => bigint | undefined = memoized((expression: Expression) => {
  if (expression.kind === "number") return expression.value;
  if (expression.kind === "choice") {
    const condition = integerOf(expression.condition);
    return condition === undefined ? undefined : integerOf(condition ? expression.then : expression.otherwise);
  }
  const operands = operandsOf(expression).map(integerOf);
  if (operands.includes(undefined)) return undefined;
  const [a, b] = operands as bigint[];
  if (expression.kind === "unary" && expression.operator === "-") return -a;
  const operation = expression.kind === "binary" && ARITHMETIC[expression.operator];
  if (!operation) return bitwiseValue(expression);
  const value = operation(a, b);
  return value === undefined ? undefined : BigInt(value);
});
