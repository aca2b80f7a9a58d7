// Verilog's rules for sizes: an operand is widened to its context, unless its operator leaves it self-determined.
import { type Bdd, FALSE, not, TRUE } from "../bdd/bdd.ts";
import * as words from "../bdd/words.ts";
import type { Word } from "../bdd/words.ts";
import type { Expression } from "./specification.ts";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

const ONE_BIT_BINARY = new Set(["<", "<=", ">", ">=", "==", "!=", "&&", "||"]);
const ONE_BIT_UNARY = new Set(["!", "&", "|", "^"]);

function widthOf(expression: Expression): number {
  switch (expression.kind) {
    case "number":
    case "variable":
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
}

export class ExpressionEvaluator {
  constructor(private readonly bdd: Bdd) {}

  /** The value that an assignment to `width` bits would store. */
  assigned(expression: Expression, width: number): Word {
    return this.low(expression, Math.max(width, widthOf(expression)), width);
  }

  truth(expression: Expression): number {
    return words.nonZero(this.bdd, this.alone(expression));
  }

  private alone(expression: Expression): Word {
    return this.assigned(expression, widthOf(expression));
  }

  /** The lowest `needed` bits in a context of `width` bits. A product's unused high bits would cost the most. */
  private low(expression: Expression, width: number, needed: number): Word {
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

  private binary({ operator, left, right }: Of<"binary">, width: number, operand: (part: Expression) => Word): Word {
    const { bdd } = this;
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
        return words.divide(bdd, whole(left), whole(right)).quotient;
      case "%":
        return words.divide(bdd, whole(left), whole(right)).remainder;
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
