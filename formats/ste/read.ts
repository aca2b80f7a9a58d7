import { Refusal } from "../../lib/diagnostics/finding.ts";
import type { Assertion, Claim, NodeName, Variable } from "../../lib/ste/specification.ts";
import type { Source } from "../source.ts";
import { ExpressionParser, MAX_WIDTH } from "./expressions.ts";
import { refuseToken, TokenStream } from "./tokens.ts";

const MAX_TIME = 1_000_000;

class SpecificationReader {
  private readonly tokens: TokenStream;
  private readonly variables = new Map<string, Variable>();
  private readonly expressions: ExpressionParser;
  private bitCount = 0;
  private timing: Assertion["timing"] = "phase";

  constructor(source: Source) {
    this.tokens = new TokenStream(source);
    this.expressions = new ExpressionParser(this.tokens, this.variables);
  }

  read(): Assertion[] {
    const { tokens } = this;
    const assertions: Assertion[] = [];
    for (tokens.skipNewlines(); tokens.peek().kind !== "end"; tokens.skipNewlines()) {
      if (tokens.accept("var")) this.declare();
      else if (tokens.accept("timing")) this.timing = this.readTiming();
      else if (tokens.accept("assert")) assertions.push(this.assertion());
      else throw tokens.unexpected("var, timing or assert");
    }
    return assertions;
  }

  /** Variables declared together are interleaved by significance, most significant bits first. */
  private declare(): void {
    const { tokens } = this;
    const declared = tokens.commaList(() => {
      const token = tokens.name("a variable's name");
      if (this.variables.has(token.text)) throw refuseToken(token, `variable ${token.text} is declared twice`);
      let width = 1;
      if (tokens.accept("[")) {
        width = tokens.integer("a width", MAX_WIDTH);
        if (width === 0) throw refuseToken(token, `variable ${token.text} has no bits`);
        tokens.expect("]");
      }
      const variable = { name: token.text, bits: Array<number>(width) };
      this.variables.set(token.text, variable);
      return variable.bits;
    });
    for (let bit = Math.max(...declared.map((bits) => bits.length)) - 1; bit >= 0; bit--) {
      for (const bits of declared) if (bit < bits.length) bits[bit] = this.bitCount++;
    }
  }

  private readTiming(): Assertion["timing"] {
    if (this.tokens.accept("phase")) return "phase";
    if (this.tokens.accept("step")) return "step";
    throw this.tokens.unexpected("phase or step");
  }

  private assertion(): Assertion {
    const { tokens, expressions } = this;
    const name = tokens.name("the assertion's name");
    const [givens, expects]: Claim[][] = [[], []];
    let { timing } = this;
    expressions.mentioned.clear();
    tokens.expect("{");
    for (tokens.skipNewlines(); !tokens.accept("}"); tokens.skipNewlines()) {
      if (tokens.accept("given")) givens.push(this.claim());
      else if (tokens.accept("expect")) expects.push(this.claim());
      else if (tokens.accept("timing")) timing = this.readTiming();
      else throw tokens.unexpected('given, expect, timing or "}"');
      if (!["\n", "}"].includes(tokens.peek().text)) throw tokens.unexpected("the end of the statement");
    }
    if (expects.length === 0) throw refuseToken(name, `assertion ${name.text} expects nothing`);
    const variables = [...this.variables.values()].filter((variable) => expressions.mentioned.has(variable));
    return { name: name.text, position: name.position, timing, variables, givens, expects };
  }

  private claim(): Claim {
    const { tokens, expressions } = this;
    const nodes = this.nodes();
    tokens.expect("is");
    const value = expressions.expression();
    const times: Claim["times"] = tokens.accept("at") ? tokens.commaList(() => this.timeRange()) : [[0, 0]];
    return { nodes, value, times, guard: tokens.accept("when") ? expressions.expression() : undefined };
  }

  private timeRange(): [number, number] {
    const start = this.tokens.peek();
    const from = this.tokens.integer("a time", MAX_TIME);
    const to = this.tokens.accept("..") ? this.tokens.integer("a time", MAX_TIME) : from;
    if (to < from) throw refuseToken(start, `the range ${from}..${to} runs backward`);
    return [from, to];
  }

  private nodes(): NodeName[] {
    const { tokens } = this;
    if (tokens.accept("{")) {
      const parts = tokens.commaList(() => this.nodes());
      tokens.expect("}");
      return parts.flat();
    }
    const { kind, text, position } = tokens.peek().kind === "string" ? tokens.take() : tokens.name("a node");
    const name = kind === "string" ? text.slice(1, -1).replace(/\\(["\\])/g, "$1") : text;
    if (!tokens.accept("[")) return [{ name, position }];
    const first = tokens.integer("an index", MAX_WIDTH);
    const last = tokens.accept(":") ? tokens.integer("an index", MAX_WIDTH) : first;
    tokens.expect("]");
    const step = Math.sign(last - first);
    return Array.from({ length: Math.abs(last - first) + 1 }, (_, at) => ({
      name: `${name}[${first + step * at}]`,
      position,
    }));
  }
}

export function readSpecification(source: Source): Assertion[] {
  const assertions = new SpecificationReader(source).read();
  if (assertions.length === 0) throw new Refusal("ste-syntax", "there is no assertion to prove", { file: source.name });
  return assertions;
}
