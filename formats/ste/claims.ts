// "NODES is VALUE", blocks and uses of definitions, each with the times and the guard that may follow it.
import type { Claim, Expression } from "../../lib/ste/specification.ts";
import { declareVariables, skipBlock } from "./declarations.ts";
import type { Context, StagesDraft } from "./draft.ts";
import { ExpressionParser } from "./expressions.ts";
import { readNodes } from "./nodes.ts";
import { bindArguments, isMacro, Scope } from "./scope.ts";
import { refuseToken, type Token, type TokenStream } from "./tokens.ts";

export const MAX_TIME = 1_000_000;

/** Reads "{ statements }". */
export type BlockReader = (context: Context) => void;

interface Qualifiers extends Pick<Context, "guard" | "throughout" | "qualified"> {
  readonly times: Claim["times"];
}

/** "FIRST[..LAST [by STEP]]", as ranges from the start of the stage. */
function readTimeRanges({ tokens, scope, offset }: Context): [number, number][] {
  const expressions = new ExpressionParser(tokens, scope);
  const start = tokens.peek();
  const time = (): number => offset + expressions.integer("a time", -offset, MAX_TIME - offset);
  const from = time();
  if (!tokens.accept("..")) return [[from, from]];
  const to = time();
  if (to < from) throw refuseToken(start, `the range ${from - offset}..${to - offset} runs backward`);
  if (!tokens.accept("by")) return [[from, to]];
  const step = expressions.integer("a step", 1, MAX_TIME);
  const length = Math.floor((to - from) / step) + 1;
  tokens.spend(length);
  return Array.from({ length }, (_, at) => [from + at * step, from + at * step]);
}

export function readQualifiers(context: Context): Qualifiers {
  const { tokens, scope, offset } = context;
  let { guard, throughout, qualified } = context;
  let times: Claim["times"] | undefined;
  let own: Expression | undefined;
  for (; ; qualified = true) {
    const keyword = tokens.peek();
    if (!times && (tokens.accept("at") || tokens.accept("throughout"))) {
      throughout ||= keyword.text === "throughout";
      times = tokens.commaList(() => readTimeRanges(context)).flat();
    } else if (!own && tokens.accept("when")) {
      own = new ExpressionParser(tokens, scope).expression();
      guard = guard ? { kind: "binary", operator: "&&", left: guard, right: own } : own;
    } else return { times: times ?? [[offset, offset]], guard, throughout, qualified };
  }
}

/** Reads the qualifiers that follow a block, and then the block once for each of their times. */
function forEachTime(context: Context, read: (shifted: Context) => void): void {
  const { times, ...qualifiers } = readQualifiers(context);
  for (const [from, to] of times)
    for (let offset = from; offset <= to; offset++) read({ ...context, ...qualifiers, offset });
}

function readSimpleClaim(context: Context, stages: StagesDraft): void {
  const { tokens, scope, role, witnesses } = context;
  const { position } = tokens.peek();
  const nodes = readNodes(tokens, scope);
  tokens.expect("is");
  const value = new ExpressionParser(tokens, scope).expression();
  const { times, guard, throughout } = readQualifiers(context);
  if (role === "expect") stages.expects.push({ position, nodes, value, times, guard, throughout, witnesses });
  else stages.givens.push({ position, nodes, value, times, guard, drives: role === "drive" });
}

/**
 * "exists VARIABLES { ... }" (Bryant, Beatty and Seger, 6.1). Each time that it is read it has variables of its own.
 */
function readExists(context: Context, keyword: Token, readBlock: BlockReader): void {
  const { tokens, role, stages } = context;
  if (role !== "expect" && stages?.repeated)
    throw refuseToken(keyword, 'a given "exists" cannot be repeated, since its value could differ each time');
  const head = tokens.skipTo("\n", "{");
  skipBlock(tokens);
  forEachTime(context, (shifted) => {
    const inner = { ...shifted, tokens: head.fork(), scope: new Scope(context.scope), qualified: true };
    const variables = declareVariables(inner, inner.scope, role === "expect" ? "expect" : "given");
    const witnesses = role === "expect" ? (context.witnesses ?? []) : undefined;
    witnesses?.push(...variables);
    readBlock({ ...inner, witnesses });
  });
}

/** Whether a "{" opens statements and not a list of nodes, which "is" would follow. */
function opensBlock(tokens: TokenStream): boolean {
  if (tokens.peek().text !== "{") return false;
  const ahead = tokens.fork();
  skipBlock(ahead);
  return ahead.peek().text !== "is";
}

/** Reads a block or the use of a definition. False if neither is next. */
export function readGroup(context: Context, readBlock: BlockReader): boolean {
  const { tokens, scope } = context;
  const macro = scope.get(tokens.peek().text);
  if (opensBlock(tokens)) {
    const block = skipBlock(tokens);
    forEachTime(context, (shifted) => readBlock({ ...shifted, tokens: block.fork(), scope: new Scope(scope) }));
  } else if (isMacro(macro) && macro.kind === "statements" && tokens.peek(1).text !== "is") {
    const bound = bindArguments(tokens.take(), macro, tokens, scope);
    forEachTime(context, (shifted) => readBlock({ ...shifted, tokens: macro.body.fork(), scope: new Scope(bound) }));
  } else return false;
  return true;
}

/** Reads what follows "given", "drive" or "expect", or stands in a block that does. */
export function readClaim(context: Context, stages: StagesDraft, readBlock: BlockReader): void {
  const { tokens } = context;
  if (tokens.peek().text === "exists" && tokens.peek(1).kind === "name" && tokens.peek(1).text !== "is")
    readExists(context, tokens.take(), readBlock);
  else if (!readGroup(context, readBlock)) readSimpleClaim(context, stages);
}
