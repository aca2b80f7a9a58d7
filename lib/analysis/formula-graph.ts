export const FALSE = 0;
export const TRUE = 1;

export const CONSTANT = 0;
export const VARIABLE = 1;
export const AND = 2;
export const OR = 3;

/** Keys pack two operands into one double, which bounds the graph. */
const MAX_TERMS = 2 ** 26;

/** A shared graph of AND and OR over variables. A term is an index, and its operands have lower indices. */
export class FormulaGraph {
  readonly operator: number[] = [CONSTANT, CONSTANT];
  /** A variable's number, or the first operand. */
  readonly left: number[] = [FALSE, TRUE];
  readonly right: number[] = [FALSE, TRUE];
  private readonly known = [
    new Map<number, number>(),
    new Map<number, number>(),
    new Map<number, number>(),
    new Map<number, number>(),
  ];

  variable(number: number): number {
    return this.intern(VARIABLE, number, 0);
  }

  and(a: number, b: number): number {
    return this.combine(AND, a, b);
  }

  or(a: number, b: number): number {
    return this.combine(OR, a, b);
  }

  private combine(operator: number, one: number, other: number): number {
    const [a, b] = one < other ? [one, other] : [other, one];
    if (a === b || a === (operator === AND ? TRUE : FALSE)) return b;
    if (a <= TRUE) return a;
    if (this.operator[b] >= AND && (this.left[b] === a || this.right[b] === a)) {
      // a & (a & c) is a & c, and a & (a | c) is a; likewise for OR.
      return this.operator[b] === operator ? b : a;
    }
    return this.intern(operator, a, b);
  }

  private intern(operator: number, left: number, right: number): number {
    const key = left * MAX_TERMS + right;
    let term = this.known[operator].get(key);
    if (term === undefined) {
      term = this.operator.push(operator) - 1;
      this.left.push(left);
      this.right.push(right);
      this.known[operator].set(key, term);
    }
    return term;
  }
}
