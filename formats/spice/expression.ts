// SPICE numbers and parameter expressions.
import { MAX_NESTING } from "../../lib/netlist/hierarchy.ts";
import type { Allowance } from "../limits.ts";
import { type Card, refusalAt } from "./cards.ts";

const SUFFIXES: Record<string, number> = {
  t: 1e12, g: 1e9, meg: 1e6, x: 1e6, k: 1e3, mil: 25.4e-6, m: 1e-3, u: 1e-6, µ: 1e-6, μ: 1e-6,
  n: 1e-9, p: 1e-12, f: 1e-15, a: 1e-18,
}; // prettier-ignore
/** HSPICE also takes Fortran's "d" for an exponent. */
const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?)(meg|mil|[tgxkmuµμnpfa])?[a-zω]*$/;
const TOKEN = /(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?[a-zµμ]*|[a-z_][\w.]*|\*\*|[<>=!]=|<>|&&|\|\||\S/g;

type Operator = readonly [precedence: number, apply: (a: number, b: number) => number];
const POWER = 8;
const MOST_ARGUMENTS = 1000;
const OPERATORS = new Map<string, Operator>([
  ["||", [1, (a, b) => Number(a !== 0 || b !== 0)]],
  ["&&", [2, (a, b) => Number(a !== 0 && b !== 0)]],
  ["==", [3, (a, b) => Number(a === b)]],
  ["!=", [3, (a, b) => Number(a !== b)]],
  ["<>", [3, (a, b) => Number(a !== b)]],
  ["<", [4, (a, b) => Number(a < b)]],
  [">", [4, (a, b) => Number(a > b)]],
  ["<=", [4, (a, b) => Number(a <= b)]],
  [">=", [4, (a, b) => Number(a >= b)]],
  ["+", [5, (a, b) => a + b]],
  ["-", [5, (a, b) => a - b]],
  ["*", [6, (a, b) => a * b]],
  ["/", [6, (a, b) => a / b]],
  ["%", [6, (a, b) => a % b]],
  ["\\", [6, (a, b) => Math.trunc(a / b)]],
  ["**", [POWER, Math.pow]],
  ["^", [POWER, Math.pow]],
]);

type Operation = (...values: number[]) => number;
const OF_MATH =
  "abs ceil floor exp log log10 max min pow sqrt sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh";
const nominal: Operation = (value) => value;
const choice: Operation = (condition, chosen, otherwise) => (condition !== 0 ? chosen : otherwise);
const FUNCTIONS = new Map<string, Operation>([
  ...OF_MATH.split(" ").map((name) => [name, Math[name as "min"]] as const),
  ...Object.entries<Operation>({
    ln: Math.log,
    int: Math.trunc,
    sgn: Math.sign,
    arctan: Math.atan,
    // Halves go to the even neighbour.
    nint: (value) => (Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value)),
    sqr: (value) => value * value,
    pwr: (base, exponent) => Math.abs(base) ** exponent,
    ternary_fcn: choice,
    if: choice,
    gauss: nominal,
    agauss: nominal,
    unif: nominal,
    aunif: nominal,
  }),
]);

/** The value of "1.5u" or "10pF"; NaN for anything else. */
export function spiceNumber(word: string): number {
  const match = NUMBER.exec(word.toLowerCase());
  return match ? Number(match[1].replace("d", "e")) * (match[2] ? SUFFIXES[match[2]] : 1) : NaN;
}

interface Definition {
  readonly text: string;
  readonly card: Card;
  /** Whose names the text uses. */
  readonly scope: Parameters;
  readonly formals?: readonly string[];
}

/** One level of parameters. Each is evaluated when first used, so a process library's thousands cost nothing. */
export class Parameters {
  private readonly entries = new Map<string, Definition | number>();

  /** Functions that call each other twice can take exponential time, so each step spends the allowance. */
  constructor(
    readonly allowance: Allowance,
    private readonly outer?: Parameters,
  ) {}

  /** `name` may be a function's heading, as in "area(w, l)". */
  define(name: string, text: string, card: Card, scope: Parameters = this): void {
    const [key, ...formals] = name.toLowerCase().match(/[^\s(),]+/g) ?? [""];
    this.entries.set(key, { text, card, scope, formals: name.includes("(") ? formals : undefined });
  }

  set(name: string, value: number): void {
    this.entries.set(name, value);
  }

  evaluate(text: string, card: Card): number {
    const plain = spiceNumber(text);
    const value = Number.isNaN(plain) ? new Evaluation(text, card, this, { depth: 0 }).result() : plain;
    if (!Number.isFinite(value)) throw refusalAt(card, `${text} has no finite value`);
    return value;
  }

  /** The level that defines a name, and what it holds. */
  find(name: string): [Parameters, Definition | number] | undefined {
    const entry = this.entries.get(name);
    return entry === undefined ? this.outer?.find(name) : [this, entry];
  }
}

class Evaluation {
  private readonly tokens: string[];
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly card: Card,
    private readonly scope: Parameters,
    private readonly effort: { depth: number },
  ) {
    this.spend(0, text.length);
    this.tokens = text.toLowerCase().replace(/['"]/g, " ").replaceAll("{", "(").replaceAll("}", ")").match(TOKEN) ?? [];
  }

  result(): number {
    const value = this.conditional();
    if (this.at < this.tokens.length) throw this.malformed();
    return value;
  }

  private conditional(): number {
    const condition = this.binary(0);
    if (!this.take("?")) return condition;
    const chosen = this.deeper(() => this.conditional());
    this.expect(":");
    const otherwise = this.deeper(() => this.conditional());
    return condition !== 0 ? chosen : otherwise;
  }

  private binary(least: number): number {
    let left = this.deeper(() => this.operand());
    for (let operator; (operator = OPERATORS.get(this.tokens[this.at])) && operator[0] >= least;) {
      const [precedence, apply] = operator;
      this.at++;
      left = apply(left, this.binary(precedence + 1));
    }
    return left;
  }

  private operand(): number {
    if (this.take("-")) return -this.binary(POWER);
    if (this.take("+")) return this.binary(POWER);
    if (this.take("!")) return Number(this.binary(POWER) === 0);
    if (this.take("(")) {
      const value = this.conditional();
      this.expect(")");
      return value;
    }
    const token = this.tokens[this.at++] ?? "";
    if (/^[a-z_]/.test(token)) return this.take("(") ? this.call(token) : this.parameter(token);
    const value = spiceNumber(token);
    if (Number.isNaN(value)) throw this.malformed();
    return value;
  }

  private parameter(name: string): number {
    const [owner, entry] = this.scope.find(name) ?? [];
    if (!owner && name === "pi") return Math.PI;
    if (!owner || entry === undefined) throw refusalAt(this.card, `the parameter ${name} is not defined`);
    if (typeof entry === "number") return entry;
    const value = new Evaluation(entry.text, entry.card, entry.scope, this.effort).result();
    owner.set(name, value);
    return value;
  }

  private call(name: string): number {
    const values: number[] = [];
    if (this.tokens[this.at] !== ")") {
      do values.push(this.conditional());
      while (this.take(",") && values.length < MOST_ARGUMENTS);
    }
    this.expect(")");
    const entry = this.scope.find(name)?.[1];
    if (typeof entry === "object" && entry.formals) {
      const inner = new Parameters(entry.scope.allowance, entry.scope);
      entry.formals.forEach((formal, index) => inner.set(formal, values[index] ?? NaN));
      return new Evaluation(entry.text, entry.card, inner, this.effort).result();
    }
    const builtIn = FUNCTIONS.get(name);
    if (!builtIn) throw refusalAt(this.card, `the function ${name} is not defined`);
    return builtIn(...values);
  }

  private deeper(evaluate: () => number): number {
    const { effort } = this;
    this.spend(1);
    if (++effort.depth > MAX_NESTING) {
      throw refusalAt(this.card, `this expression is defined by itself, or nests more than ${MAX_NESTING} deep`);
    }
    const value = evaluate();
    effort.depth--;
    return value;
  }

  private spend(steps: number, characters = 0): void {
    const excess = this.scope.allowance.spend(steps, characters);
    if (excess) throw refusalAt(this.card, excess, "too-large");
  }

  private take(token: string): boolean {
    const found = this.tokens[this.at] === token;
    if (found) this.at++;
    return found;
  }

  private expect(token: string): void {
    if (!this.take(token)) throw this.malformed();
  }

  private malformed(): Error {
    return refusalAt(this.card, `expected a number or an expression, not "${this.text}"`);
  }
}
