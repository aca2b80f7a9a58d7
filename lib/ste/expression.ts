// Verilog's rules for sizes: an operand is widened to its context, unless its operator leaves it self-determined.
import { FALSE, type Logic, not, TRUE } from "../bdd/bdd.ts";
import * as words from "../bdd/words.ts";
import type { Word } from "../bdd/words.ts";
import { memoized } from "../collections/memo.ts";
import { type Expression, operandsOf } from "./specification.ts";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

const ONE_BIT_BINARY = new Set(["<", "<=", ">", ">=", "==", "!=", "&&", "||"]);
const ONE_BIT_UNARY = new Set(["!", "&", "|", "^"]);

/** The width that an expression has when it stands alone. */
export const widthOf: (expression: Expression) => number = memoized((expression: Expression): number => {
  switch (expression.kind) {
    case "number":
    case "variable":
    case "slice":
      return expression.width;
    case "unary":
      return ONE_BIT_UNARY.has(expression.operator) ? 1 : widthOf(expression.operand);
    case "binary":
      if (ONE_BIT_BINARY.has(expression.operator)) return 1;
      if (expression.operator === "<<" || expression.operator === ">>") return widthOf(expression.left);
      return Math.max(widthOf(expression.left), widthOf(expression.right));
    case "choice":
      return Math.max(widthOf(expression.then), widthOf(expression.otherwise));
    case "concatenation":
      return expression.parts.reduce((sum, part) => sum + widthOf(part), 0);
  }
});

const divides: (expression: Expression) => boolean = memoized(
  (expression: Expression): boolean =>
    (expression.kind === "binary" && "/%".includes(expression.operator)) || operandsOf(expression).some(divides),
);

/** It remembers what it has evaluated, since expressions share parts; so do not keep one across a collection. */
export class ExpressionEvaluator {
  private readonly values = memoized<Expression, Map<string, Word>>(() => new Map());

  /** For a division, when its divisor was zero in each context in which it has been evaluated. */
  private readonly divisors = memoized<Expression, Set<number>>(() => new Set());

  constructor(private readonly bdd: Logic) {}

  /** The value that an assignment to `width` bits would store. */
  assigned(expression: Expression, width: number): Word {
    return this.low(expression, Math.max(width, widthOf(expression)), width);
  }

  truth(expression: Expression): number {
    return words.nonZero(this.bdd, this.alone(expression));
  }

  /** The assignments under which a value, which must have been evaluated, rests on a division by zero. */
  undefinedWhen(whole: Expression): number {
    const { bdd } = this;
    const when: (expression: Expression) => number = memoized((expression: Expression): number => {
      if (!divides(expression)) return FALSE;
      const parts = operandsOf(expression).map(when);
      const [first, second, third] = parts;
      if (expression.kind === "choice") return bdd.or(first, bdd.ite(this.truth(expression.condition), second, third));
      if (expression.kind === "binary" && (expression.operator === "&&" || expression.operator === "||")) {
        const left = this.truth(expression.left);
        return bdd.or(first, bdd.and(expression.operator === "&&" ? left : not(left), second));
      }
      return words.nonZero(bdd, [...parts, ...this.divisors(expression)]);
    });
    return when(whole);
  }

  alone(expression: Expression): Word {
    return this.assigned(expression, widthOf(expression));
  }

  /** The lowest `needed` bits in a context of `width` bits. A product's unused high bits would cost the most. */
  private low(expression: Expression, width: number, needed: number): Word {
    const values = this.values(expression);
    const key = `${width} ${needed}`;
    if (!values.has(key)) values.set(key, this.compute(expression, width, needed));
    return values.get(key) as Word;
  }

  private compute(expression: Expression, width: number, needed: number): Word {
    const operand = (part: Expression): Word => this.low(part, width, needed);
    switch (expression.kind) {
      case "number":
        return words.constantWord(expression.value, needed);
      case "variable": {
        const bits = expression.variable.bits.slice(expression.low, expression.low + expression.width);
        return words.fitted(
          bits.map((bit) => this.bdd.variable(bit)),
          needed,
        );
      }
      case "unary":
        return words.fitted(this.unary(expression, operand), needed);
      case "binary":
        return words.fitted(this.binary(expression, width, operand), needed);
      case "choice":
        return words.choose(
          this.bdd,
          this.truth(expression.condition),
          operand(expression.then),
          operand(expression.otherwise),
        );
      case "slice":
        return words.fitted(
          this.assigned(expression.operand, expression.low + expression.width).slice(expression.low),
          needed,
        );
      case "concatenation":
        return words.fitted(
          expression.parts.toReversed().flatMap((part) => this.alone(part)),
          needed,
        );
    }
  }

  private unary({ operator, operand: inner }: Of<"unary">, operand: (part: Expression) => Word): Word {
    const { bdd } = this;
    switch (operator) {
      case "+":
        return operand(inner);
      case "~":
        return operand(inner).map(not);
      case "-": {
        const value = operand(inner);
        return words.subtract(bdd, words.fitted([], value.length), value);
      }
      case "!":
        return [not(this.truth(inner))];
      case "|":
        return [this.truth(inner)];
      case "&":
        return [this.alone(inner).reduce((all, bit) => bdd.and(all, bit), TRUE)];
      case "^":
        return [this.alone(inner).reduce((odd, bit) => bdd.xor(odd, bit), FALSE)];
    }
  }

  private binary(expression: Of<"binary">, width: number, operand: (part: Expression) => Word): Word {
    const { bdd } = this;
    const { operator, left, right } = expression;
    const whole = (part: Expression): Word => this.low(part, width, width);
    const compared = (part: Expression): Word => this.assigned(part, Math.max(widthOf(left), widthOf(right)));
    const bitwise = (combine: (a: number, b: number) => number): Word => {
      const other = operand(right);
      return operand(left).map((bit, index) => combine(bit, other[index]));
    };
    switch (operator) {
      case "+":
        return words.add(bdd, operand(left), operand(right));
      case "-":
        return words.subtract(bdd, operand(left), operand(right));
      case "*":
        return words.multiply(bdd, operand(left), operand(right));
      case "/":
      case "%":
        this.divisors(expression).add(not(words.nonZero(bdd, whole(right))));
        return words.divide(bdd, whole(left), whole(right))[operator === "/" ? "quotient" : "remainder"];
      case "<<":
        return words.shift(bdd, operand(left), this.alone(right), 1);
      case ">>":
        return words.shift(bdd, whole(left), this.alone(right), -1);
      case "&":
        return bitwise((a, b) => bdd.and(a, b));
      case "|":
        return bitwise((a, b) => bdd.or(a, b));
      case "^":
        return bitwise((a, b) => bdd.xor(a, b));
      case "~^":
        return bitwise((a, b) => not(bdd.xor(a, b)));
      case "==":
        return [words.equal(bdd, compared(left), compared(right))];
      case "!=":
        return [not(words.equal(bdd, compared(left), compared(right)))];
      case "<":
        return [words.less(bdd, compared(left), compared(right))];
      case ">":
        return [words.less(bdd, compared(right), compared(left))];
      case "<=":
        return [not(words.less(bdd, compared(right), compared(left)))];
      case ">=":
        return [not(words.less(bdd, compared(left), compared(right)))];
      case "&&":
        return [bdd.and(this.truth(left), this.truth(right))];
      case "||":
        return [bdd.or(this.truth(left), this.truth(right))];
    }
  }
}
