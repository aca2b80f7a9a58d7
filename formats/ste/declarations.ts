// The statements that give a name a meaning.
import { didYouMean } from "../../lib/diagnostics/wording.ts";
import type { Variable } from "../../lib/ste/specification.ts";
import type { Context } from "./draft.ts";
import { ExpressionParser, MAX_WIDTH } from "./expressions.ts";
import type { Macro, Scope } from "./scope.ts";
import { refuseToken, type Token, type TokenStream } from "./tokens.ts";

function readNeighbour({ tokens, scope }: Context): Variable {
  const start = tokens.peek();
  const value = new ExpressionParser(tokens, scope).expression();
  if (value.kind === "variable") return value.variable;
  throw refuseToken(start, `"beside" needs a variable${didYouMean(start.text, scope.keys())}`);
}

/** "NAME[WIDTH], ... [beside VARIABLE]". Variables declared together are interleaved, most significant bits first. */
export function declareVariables(context: Context, into: Scope, existsIn?: Variable["existsIn"]): Variable[] {
  const { tokens, scope, specification } = context;
  const declared = tokens.commaList(() => {
    const name = tokens.name("a variable's name");
    if (!tokens.accept("[")) return { name, bits: [0] };
    const width = new ExpressionParser(tokens, scope).integer("a width", 1, MAX_WIDTH);
    if (tokens.peek().text === ":")
      throw refuseToken(name, `give the number of bits, as in ${name.text}[${width + 1}]`);
    tokens.expect("]");
    return { name, bits: Array<number>(width) };
  });
  const beside = tokens.accept("beside") ? readNeighbour(context) : undefined;
  const widest = declared.reduce((most, { bits }) => Math.max(most, bits.length), 0);
  tokens.spend(widest * declared.length);
  for (let bit = widest - 1; bit >= 0; bit--) {
    for (const { bits } of declared) if (bit < bits.length) bits[bit] = specification.bitCount++;
  }
  return declared.map(({ name, bits }) => {
    const variable = { name: name.text, bits, existsIn, beside };
    into.declare(name, variable);
    return variable;
  });
}

/** "NAME = CONSTANT". The command line overrides one that stands outside every block. */
export function declareParameter({ tokens, scope, specification }: Context): void {
  const name = tokens.name("a parameter's name");
  tokens.expect("=");
  let value = new ExpressionParser(tokens, scope).constant("a parameter");
  if (scope.isOutermost) {
    value = specification.overrides.get(name.text) ?? value;
    specification.parametersSeen.add(name.text);
  }
  scope.declare(name, { kind: "constant", value });
}

/** "NAME[(PARAMETERS)] = TEXT", or for statements "NAME[(PARAMETERS)] { ... }". */
export function declareMacro({ tokens, scope }: Context, kind: Macro["kind"]): void {
  const name = tokens.name("the definition's name");
  let parameters: Token[] = [];
  if (tokens.accept("(") && !tokens.accept(")")) {
    parameters = tokens.commaList(() => tokens.name("a parameter's name"));
    tokens.expect(")");
  }
  const body = kind === "statements" ? skipBlock(tokens) : skipDefinition(tokens);
  scope.declare(name, { kind, parameters, body, scope });
}

/** Passes over "{ ... }", and returns a stream at its first brace. */
export function skipBlock(tokens: TokenStream): TokenStream {
  const block = tokens.fork();
  tokens.expect("{");
  tokens.skipTo("}");
  tokens.take();
  return block;
}

/** Passes over "= TEXT", which goes on in the next line after an operator. */
function skipDefinition(tokens: TokenStream): TokenStream {
  tokens.expect("=");
  tokens.skipNewlines();
  const body = tokens.skipTo("", "}", "\n");
  const endsInOperator = (): boolean => tokens.peek(-1).kind === "symbol" && !")]}".includes(tokens.peek(-1).text);
  while (endsInOperator() && tokens.peek().kind === "newline") {
    tokens.skipNewlines();
    tokens.skipTo("", "}", "\n");
  }
  return body;
}
