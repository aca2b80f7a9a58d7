import type { Expression, Variable } from "../../lib/ste/specification.ts";
import { refuseToken, type Token, type TokenStream } from "./tokens.ts";

/** Text that is read again at each use, with its arguments put for its parameters. */
export interface Macro {
  /** A `let`, a `nodes`, a `define`, or an argument, which is read as whatever its use needs. */
  readonly kind: "value" | "nodes" | "statements" | "argument";
  readonly parameters: readonly Token[];
  readonly body: TokenStream;
  readonly scope: Names;
  /** A value without parameters, once it has been read: its uses share one expression. */
  value?: Expression;
}

export type Binding = Variable | Macro | { readonly kind: "constant"; readonly value: bigint };

/** What names mean. A Map of variables is one. */
export interface Names {
  get(name: string): Binding | undefined;
  keys(): Iterable<string>;
}

export function isMacro(binding: Binding | undefined): binding is Macro {
  return binding !== undefined && "body" in binding;
}

export class Scope implements Names {
  private readonly own = new Map<string, Binding>();

  constructor(private readonly outer?: Names) {}

  get isOutermost(): boolean {
    return this.outer === undefined;
  }

  get(name: string): Binding | undefined {
    return this.own.get(name) ?? this.outer?.get(name);
  }

  keys(): Iterable<string> {
    return [...this.own.keys(), ...(this.outer?.keys() ?? [])];
  }

  declare(name: Token, binding: Binding): this {
    if (this.own.has(name.text)) throw refuseToken(name, `${name.text} is declared twice`);
    this.own.set(name.text, binding);
    return this;
  }
}

/** Reads the arguments that follow a macro's name, and returns the scope in which to read its body. */
export function bindArguments(name: Token, macro: Macro, tokens: TokenStream, caller: Names): Scope {
  const bodies: TokenStream[] = [];
  if (macro.kind !== "argument" && tokens.accept("(") && !tokens.accept(")")) {
    do bodies.push(tokens.skipTo(",", ")"));
    while (tokens.accept(","));
    tokens.expect(")");
  }
  const { parameters } = macro;
  if (bodies.length !== parameters.length) {
    const wanted = parameters.length === 0 ? "no arguments" : `(${parameters.map(({ text }) => text).join(", ")})`;
    throw refuseToken(name, `${name.text} takes ${wanted}`);
  }
  const scope = new Scope(macro.scope);
  bodies.forEach((body, at) =>
    scope.declare(parameters[at], { kind: "argument", parameters: [], body, scope: caller }),
  );
  return scope;
}

/** Reads the whole body of a value, a list of nodes or an argument. */
export function expand<Result>(macro: Macro, read: (body: TokenStream) => Result): Result {
  const body = macro.body.fork();
  const result = body.nested(() => read(body));
  const ends = macro.kind === "argument" ? [",", ")"] : ["\n", "}", ""];
  if (!ends.includes(body.peek().text)) throw body.unexpected(`the end of the ${macro.kind}`);
  return result;
}
