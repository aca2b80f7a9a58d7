// Liberty's Boolean expressions. Tightest first: ' and !, then ^, then & or * or a blank, then | or +.
import { bitConstant, type Expression, negation } from "../../lib/ste/specification.ts";
import { type Attribute, refuseLiberty } from "./groups.ts";

const TOKEN = /\\"[^"]*\\"|[^\s()!'^&*|+]+|\S/g;
const OPERATOR = /^[()!'^&*|+]$/;
const MAX_TOKENS = 1000;

/**
 * `signal` gives the value of a name. `used` counts the tokens of a function together with those of the pins it names.
 */
export function readFunction(
  { text, position }: Attribute,
  signal: (name: string) => Expression,
  used: { tokens: number },
): Expression {
  const tokens: string[] = [];
  for (const [token] of text.matchAll(TOKEN)) {
    if (++used.tokens > MAX_TOKENS) throw refuseLiberty(`a function can have at most ${MAX_TOKENS} tokens`, position);
    tokens.push(token);
  }
  let at = 0;
  const accept = (...marks: string[]): boolean => marks.includes(tokens[at]) && ++at > 0;
  const unexpected = (wanted: string): Error =>
    refuseLiberty(
      `expected ${wanted}, not ${at < tokens.length ? `"${tokens[at]}"` : "the end"}, in "${text}"`,
      position,
    );
  const startsOperand = (): boolean => at < tokens.length && (!OPERATOR.test(tokens[at]) || "(!".includes(tokens[at]));
  const chain = (operator: "|" | "&" | "^", goesOn: () => boolean, operand: () => Expression): Expression => {
    let left = operand();
    while (goesOn()) left = { kind: "binary", operator, left, right: operand() };
    return left;
  };

  const sum = (): Expression => chain("|", () => accept("|", "+"), product);
  const product = (): Expression => chain("&", () => accept("&", "*") || startsOperand(), parity);
  const parity = (): Expression => chain("^", () => accept("^"), factor);
  const factor = (): Expression => {
    if (!startsOperand()) throw unexpected("a name");
    if (accept("!")) return negation(factor());
    const token = tokens[at++];
    let value =
      token === "(" ? sum() : /^[01]$/.test(token) ? bitConstant(Number(token)) : signal(token.replaceAll('\\"', ""));
    if (token === "(" && !accept(")")) throw unexpected('")"');
    while (accept("'")) value = negation(value);
    return value;
  };

  const whole = sum();
  if (at < tokens.length) throw unexpected("an operator");
  return whole;
}
