import { didYouMean } from "../../lib/diagnostics/wording.ts";
import type { BinaryOperator, Expression, UnaryOperator, Variable } from "../../lib/ste/specification.ts";
import { refuseToken, type Token, type TokenStream } from "./tokens.ts";

export const MAX_WIDTH = 65_536;
const UNSIZED_WIDTH = 32;

/** Verilog's binary operators, loosest first. */
const LEVELS = ["||", "&&", "|", "^ ~^ ^~", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"].map((level) =>
  level.split(" "),
);
const UNARY = ["!", "~", "-", "+", "&", "|", "^"];
const RADIX_PREFIXES: Record<string, string> = { b: "0b", o: "0o", d: "", h: "0x" };

function literal(token: Token): Expression {
  const [, size = "", radix = "d", digits] = /^(?:(\d*)'(.))?(.*)$/.exec(
    token.text.toLowerCase().replaceAll("_", ""),
  ) as string[];
  let value: bigint;
  try {
    value = BigInt(RADIX_PREFIXES[radix] + digits);
  } catch {
    throw refuseToken(token, `${token.text} is not a number`);
  }
  const needed = value.toString(2).length;
  const width = size === "" ? Math.max(UNSIZED_WIDTH, needed) : Number(size);
  if (needed > width) throw refuseToken(token, `${token.text} does not fit in ${width} bits`);
  if (width > MAX_WIDTH) throw refuseToken(token, `a number can have at most ${MAX_WIDTH} bits`);
  return { kind: "number", value, width };
}

export class ExpressionParser {
  /** The variables mentioned since the caller last cleared it. */
  readonly mentioned = new Set<Variable>();

  constructor(
    private readonly tokens: TokenStream,
    private readonly variables: ReadonlyMap<string, Variable>,
  ) {}

  expression(): Expression {
    const condition = this.binary(0);
    if (!this.tokens.accept("?")) return condition;
    const then = this.expression();
    this.tokens.expect(":");
    return { kind: "choice", condition, then, otherwise: this.expression() };
  }

  private binary(level: number): Expression {
    if (level === LEVELS.length) return this.unary();
    let left = this.binary(level + 1);
    while (LEVELS[level].includes(this.tokens.peek().text)) {
      const operator = this.tokens.take().text.replace("^~", "~^") as BinaryOperator;
      left = { kind: "binary", operator, left, right: this.binary(level + 1) };
    }
    return left;
  }

  private unary(): Expression {
    const { tokens } = this;
    if (UNARY.includes(tokens.peek().text)) {
      return { kind: "unary", operator: tokens.take().text as UnaryOperator, operand: this.unary() };
    }
    if (tokens.peek().kind === "number") return literal(tokens.take());
    if (tokens.accept("{")) return this.concatenation();
    if (!tokens.accept("(")) return this.variable();
    const inner = this.expression();
    tokens.expect(")");
    return inner;
  }

  private concatenation(): Expression {
    const { tokens } = this;
    let parts = tokens.commaList(() => this.expression());
    const [count] = parts;
    if (parts.length === 1 && count.kind === "number" && count.value <= MAX_WIDTH && tokens.accept("{")) {
      parts = Array<Expression>(Number(count.value)).fill(this.concatenation());
    }
    tokens.expect("}");
    return { kind: "concatenation", parts };
  }

  private variable(): Expression {
    const { tokens } = this;
    const token = tokens.name("a value");
    const variable = this.variables.get(token.text);
    if (!variable)
      throw refuseToken(
        token,
        `variable ${token.text} is not declared${didYouMean(token.text, this.variables.keys())}`,
      );
    this.mentioned.add(variable);
    if (!tokens.accept("[")) return { kind: "variable", variable, low: 0, width: variable.bits.length };
    const high = tokens.integer(`a bit of ${variable.name}`, variable.bits.length - 1);
    const low = tokens.accept(":") ? tokens.integer("the lower bit", high) : high;
    tokens.expect("]");
    return { kind: "variable", variable, low, width: high - low + 1 };
  }
}
