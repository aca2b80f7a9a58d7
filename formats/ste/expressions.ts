import { didYouMean } from "../../lib/diagnostics/wording.ts";
import { integerOf, isConstant, unsized } from "../../lib/ste/constants.ts";
import { widthOf } from "../../lib/ste/expression.ts";
import { type BinaryOperator, bitConstant, type Expression, wholeVariable } from "../../lib/ste/specification.ts";
import type { UnaryOperator, Variable } from "../../lib/ste/specification.ts";
import { bindArguments, expand, isMacro, type Macro, type Names, Scope } from "./scope.ts";
import { refuseToken, type Token, type TokenStream } from "./tokens.ts";

export const MAX_WIDTH = 65_536;
export const MAX_INTEGER = 2 ** 31 - 1;

/** Verilog's binary operators, loosest first. */
const LEVELS = ["||", "&&", "|", "^ ~^ ^~", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(" ").map((operator) => [operator, rank])));
const UNARY = ["!", "~", "-", "+", "&", "|", "^"];
const RADIX_PREFIXES: Record<string, string> = { b: "0b", o: "0o", d: "", h: "0x" };
/** The operator of each function over a range, and its value for an empty one. */
const FOLDS = new Map<string, [BinaryOperator, Expression]>([
  ["any", ["||", bitConstant(0)]],
  ["all", ["&&", bitConstant(1)]],
  ["sum", ["+", unsized(0n)]],
]);

function literal(token: Token): Expression {
  const [, size = "", radix = "d", digits] = /^(?:(\d*)'(.))?(.*)$/.exec(
    token.text.toLowerCase().replaceAll("_", ""),
  ) as string[];
  const tooWide = (): Error => refuseToken(token, `a number can have at most ${MAX_WIDTH} bits`);
  if (digits.length > MAX_WIDTH) throw tooWide();
  if (!(radix === "d" ? /^\d+$/ : /^[\da-f]+$/).test(digits)) throw refuseToken(token, `${token.text} is not a number`);
  let value: bigint;
  try {
    value = BigInt(RADIX_PREFIXES[radix] + digits);
  } catch {
    throw refuseToken(token, `${token.text} is not a number`);
  }
  const width = size === "" ? widthOf(unsized(value)) : Number(size);
  if (value.toString(2).length > width) throw refuseToken(token, `${token.text} does not fit in ${width} bits`);
  if (width > MAX_WIDTH) throw tooWide();
  return { kind: "number", value, width };
}

/** A balanced tree, so that a long range does not nest deeply. */
function folded(operator: BinaryOperator, terms: readonly Expression[]): Expression {
  if (terms.length === 1) return terms[0];
  const half = terms.length >> 1;
  const [left, right] = [terms.slice(0, half), terms.slice(half)].map((part) => folded(operator, part));
  return { kind: "binary", operator, left, right };
}

export class ExpressionParser {
  /** The variables mentioned, outside definitions, since the caller last cleared it. */
  readonly mentioned = new Set<Variable>();

  constructor(
    private readonly tokens: TokenStream,
    private readonly names: Names,
  ) {}

  expression(): Expression {
    const { tokens } = this;
    const condition = this.binary(0);
    if (!tokens.accept("?")) return condition;
    tokens.skipNewlines();
    const then = tokens.nested(() => this.expression());
    tokens.expect(":");
    tokens.skipNewlines();
    return { kind: "choice", condition, then, otherwise: tokens.nested(() => this.expression()) };
  }

  /** An expression without variables. `what` names it in an error. */
  constant(what: string): bigint {
    const start = this.tokens.peek();
    return this.valueOf(this.expression(), start, what);
  }

  integer(what: string, least: number, most: number): number {
    const start = this.tokens.peek();
    return this.bounded(this.expression(), start, what, least, most);
  }

  bounded(expression: Expression, start: Token, what: string, least: number, most: number): number {
    const value = this.valueOf(expression, start, what);
    if (value < least || value > most)
      throw refuseToken(start, `${what} must be from ${least} to ${most}, not ${value}`);
    return Number(value);
  }

  /** "NAME in FIRST..LAST [by STEP]": a scope for each value. A range that ends just before it begins is empty. */
  loop(): Iterable<Scope> {
    const { tokens, names } = this;
    const name = tokens.name("the loop's variable");
    tokens.expect("in");
    const first = this.integer("a loop's start", -MAX_INTEGER, MAX_INTEGER);
    tokens.expect("..");
    const last = this.integer("a loop's end", -MAX_INTEGER, MAX_INTEGER);
    const step = tokens.accept("by") ? this.integer("a loop's step", -MAX_INTEGER, MAX_INTEGER) : 1;
    if (step === 0) throw refuseToken(name, "a loop's step cannot be 0");
    const count = Math.floor((last - first) / step) + 1;
    if (count < 0) throw refuseToken(name, `the range ${first}..${last} runs backward; add "by ${-step}"`);
    tokens.spend(count);
    return (function* () {
      for (let at = 0; at < count; at++)
        yield new Scope(names).declare(name, { kind: "constant", value: BigInt(first + at * step) });
    })();
  }

  private valueOf(expression: Expression, start: Token, what: string): bigint {
    if (!isConstant(expression)) throw refuseToken(start, `${what} cannot depend on a variable`);
    const value = integerOf(expression);
    if (value === undefined) throw refuseToken(start, `${what} divides by zero, or is too large`);
    return value;
  }

  private binary(loosest: number): Expression {
    const { tokens } = this;
    let left = this.power();
    for (let rank; (rank = PRECEDENCE.get(tokens.peek().text) ?? -1) >= loosest;) {
      const operator = tokens.take().text.replace("^~", "~^") as BinaryOperator;
      tokens.skipNewlines();
      left = { kind: "binary", operator, left, right: this.binary(rank + 1) };
      // Both are remembered, so asking as the chain grows keeps them from recurring down all of it.
      isConstant(left);
      widthOf(left);
    }
    return left;
  }

  private power(): Expression {
    const start = this.tokens.peek();
    const operand = this.unary();
    if (!this.tokens.accept("**")) return operand;
    const base = this.valueOf(operand, start, "a power's base");
    const most = Math.floor(MAX_WIDTH / base.toString(2).length);
    return unsized(base ** BigInt(this.bounded(this.unary(), start, "this exponent", 0, most)));
  }

  private unary(): Expression {
    const { tokens } = this;
    const start = tokens.peek();
    if (start.kind === "number") return literal(tokens.take());
    return tokens.nested(() => {
      if (UNARY.includes(start.text))
        return { kind: "unary", operator: tokens.take().text as UnaryOperator, operand: this.unary() };
      let value = this.primary();
      if (widthOf(value) > MAX_WIDTH) throw refuseToken(start, `a value can have at most ${MAX_WIDTH} bits`);
      while (tokens.accept("[")) value = this.selection(value);
      return value;
    });
  }

  private primary(): Expression {
    const { tokens } = this;
    if (tokens.accept("{")) return this.concatenation();
    if (!tokens.accept("(")) return this.named(tokens.name("a value"));
    const inner = this.expression();
    tokens.expect(")");
    return inner;
  }

  private concatenation(): Expression {
    const { tokens } = this;
    const start = tokens.peek();
    let parts = tokens.commaList(() => this.expression());
    if (parts.length === 1 && tokens.accept("{")) {
      const count = this.bounded(parts[0], start, "a repetition's count", 1, MAX_WIDTH);
      tokens.spend(count);
      parts = Array<Expression>(count).fill(tokens.nested(() => this.concatenation()));
    }
    tokens.expect("}");
    return { kind: "concatenation", parts };
  }

  /** "[BIT]" or "[HIGH:LOW]". A single bit may be chosen by variables, and is 0 beyond the operand. */
  private selection(operand: Expression): Expression {
    const { tokens } = this;
    const start = tokens.peek();
    const index = this.expression();
    if (!isConstant(index) && tokens.accept("]"))
      return {
        kind: "slice",
        operand: { kind: "binary", operator: ">>", left: operand, right: index },
        low: 0,
        width: 1,
      };
    const high = this.bounded(index, start, "the bit", 0, widthOf(operand) - 1);
    const low = tokens.accept(":") ? this.integer("the lower bit", 0, high) : high;
    tokens.expect("]");
    const width = high - low + 1;
    if (operand.kind === "variable") return { ...operand, low: operand.low + low, width };
    if (operand.kind !== "number") return { kind: "slice", operand, low, width };
    return { kind: "number", value: BigInt.asUintN(width, operand.value >> BigInt(low)), width };
  }

  private named(name: Token): Expression {
    const binding = this.names.get(name.text);
    if (!binding) return this.builtIn(name);
    if (isMacro(binding)) return this.expansion(name, binding);
    if ("kind" in binding) return unsized(binding.value);
    this.mentioned.add(binding);
    return wholeVariable(binding);
  }

  private expansion(name: Token, macro: Macro): Expression {
    if (macro.kind === "nodes" || macro.kind === "statements")
      throw refuseToken(name, `${name.text} stands for ${macro.kind}, not for a value`);
    const scope = bindArguments(name, macro, this.tokens, this.names);
    const read = (): Expression => expand(macro, (body) => new ExpressionParser(body, scope).expression());
    return macro.parameters.length === 0 ? (macro.value ??= read()) : read();
  }

  private builtIn(name: Token): Expression {
    const { tokens } = this;
    const fold = FOLDS.get(name.text);
    if ((!fold && name.text !== "clog2") || !tokens.accept("("))
      throw refuseToken(name, `variable ${name.text} is not declared${didYouMean(name.text, this.names.keys())}`);
    const value = fold ? this.fold(...fold) : this.logarithm();
    tokens.expect(")");
    return value;
  }

  private fold(operator: BinaryOperator, empty: Expression): Expression {
    const scopes = this.loop();
    this.tokens.expect(":");
    const term: Macro = { kind: "argument", parameters: [], body: this.tokens.skipTo(")"), scope: this.names };
    const terms = Array.from(scopes, (scope) => expand(term, (body) => new ExpressionParser(body, scope).expression()));
    return folded(operator, [empty, ...terms]);
  }

  private logarithm(): Expression {
    const count = this.constant("the operand of clog2");
    return unsized(count <= 1n ? 0n : BigInt((count - 1n).toString(2).length));
  }
}
