// The statements of the assertion language. To add one, add it to STATEMENTS.
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { didYouMean } from "../../lib/diagnostics/wording.ts";
import { type Expression, negation } from "../../lib/ste/specification.ts";
import type { Source } from "../source.ts";
import { MAX_TIME, readClaim, readGroup } from "./claims.ts";
import { declareMacro, declareParameter, declareVariables, skipBlock } from "./declarations.ts";
import {
  type AssertionDraft,
  type Context,
  finishAssertion,
  requirePlain,
  StagesDraft,
  type Statement,
  type Timing,
} from "./draft.ts";
import { ExpressionParser, MAX_INTEGER } from "./expressions.ts";
import { GraphDraft } from "./graphs/draft.ts";
import { graphStatements, readIndexedName } from "./graphs/statements.ts";
import { IndexingDraft } from "./indexing/draft.ts";
import { INDEXING_STATEMENTS } from "./indexing/statements.ts";
import { PlanDraft } from "./plans/draft.ts";
import { planStatements } from "./plans/statements.ts";
import { isMacro, Scope } from "./scope.ts";
import { refuseToken, type Token, unquoted } from "./tokens.ts";

const LANGUAGE_VERSION = 1;
const MAX_INCLUDE_DEPTH = 32;

const expressionsOf = ({ tokens, scope }: Context): ExpressionParser => new ExpressionParser(tokens, scope);

function inAssertion({ assertion, stages }: Context, keyword: Token): [AssertionDraft, StagesDraft] {
  if (!assertion || !stages) throw refuseToken(keyword, `"${keyword.text}" belongs in an assertion`);
  return [assertion, stages];
}

function readVersion(context: Context, keyword: Token): void {
  const version = expressionsOf(context).integer("a version", 1, MAX_INTEGER);
  if (version > LANGUAGE_VERSION)
    throw refuseToken(
      keyword,
      `this moskit reads version ${LANGUAGE_VERSION} of the language; upgrade it to read ${version}`,
    );
}

function readInclude(context: Context, keyword: Token): void {
  const { tokens, specification, scope } = context;
  if (!scope.isOutermost) throw refuseToken(keyword, '"include" belongs outside every block');
  if (tokens.peek().kind !== "string") throw tokens.unexpected("a file's name in quotes");
  const name = tokens.take();
  const source = specification.host?.open(unquoted(name), specification.open.at(-1) as Source);
  if (!source) throw new Refusal("file", `there is no file ${unquoted(name)} to include`, name.position);
  if (specification.open.some((open) => open.name === source.name))
    throw refuseToken(name, `${source.name} includes itself`);
  if (specification.open.length > MAX_INCLUDE_DEPTH)
    throw new Refusal("ste-limit", `includes nest more than ${MAX_INCLUDE_DEPTH} deep`, name.position);
  if (!specification.included.has(source.name)) readFile({ ...context, tokens: tokens.over(source) }, source);
}

function readTiming(context: Context, keyword: Token): void {
  const { tokens, assertion, specification } = context;
  requirePlain(context, keyword);
  let timing: Timing = { timing: "step" };
  if (tokens.accept("phase")) {
    const stepLimit = tokens.accept("limit") ? expressionsOf(context).integer("a limit", 1, MAX_TIME) : undefined;
    timing = { timing: "phase", stepLimit };
  } else if (!tokens.accept("step")) throw tokens.unexpected("phase or step");
  (assertion ?? specification).timing = timing;
}

function readAssertion(context: Context, keyword: Token): void {
  const { tokens, specification, scope } = context;
  if (context.assertion || context.symmetry)
    throw refuseToken(keyword, 'an assertion cannot hold another; is a "}" missing?');
  requirePlain(context, keyword);
  const stem = tokens.peek();
  const { text } = readIndexedName(context, "the assertion's name");
  if (specification.assertions.has(text))
    throw refuseToken(stem, `there is already an assertion ${text}; in a loop, add an index, as in ${stem.text}[i]`);
  const assertion = {
    timing: specification.timing,
    assumptions: [],
    plan: new PlanDraft(),
    graph: new GraphDraft(),
    indexing: new IndexingDraft(),
  };
  const stages = new StagesDraft();
  readBlock({ ...context, scope: new Scope(scope), assertion, stages });
  specification.assertions.set(text, finishAssertion({ ...stem, text }, assertion, stages));
}

function readFor(context: Context): void {
  const scopes = expressionsOf(context).loop();
  const block = skipBlock(context.tokens);
  for (const scope of scopes) readBlock({ ...context, tokens: block.fork(), scope });
}

function readIf(context: Context): void {
  const { tokens, scope } = context;
  let chosen: Context["tokens"] | undefined;
  for (let conditional = true; ; conditional = tokens.accept("if")) {
    const holds = !conditional || expressionsOf(context).constant('the condition of an "if" (unlike a "when")') !== 0n;
    const block = skipBlock(tokens);
    if (holds) chosen ??= block;
    if (!conditional || !tokens.accept("else")) break;
  }
  if (chosen) readBlock({ ...context, tokens: chosen, scope: new Scope(scope) });
}

function readAssume(context: Context, keyword: Token): void {
  const [assertion] = inAssertion(context, keyword);
  if (context.role) throw refuseToken(keyword, '"assume" cannot stand under "given" or "expect"');
  const right = expressionsOf(context).expression();
  const { guard } = context;
  const implied: Expression = guard ? { kind: "binary", operator: "||", left: negation(guard), right } : right;
  assertion.assumptions.push(implied);
}

function readRole(context: Context, keyword: Token): void {
  const [, stages] = inAssertion(context, keyword);
  const role = keyword.text as Context["role"];
  if (context.role && context.role !== role)
    throw refuseToken(keyword, `"${role}" cannot stand under "${context.role}"`);
  readClaim({ ...context, role }, stages, readBlock);
}

function stagesOf(context: Context, keyword: Token): StagesDraft {
  requirePlain(context, keyword);
  return inAssertion(context, keyword)[1];
}

function readRepeat(context: Context, keyword: Token): void {
  const outer = stagesOf(context, keyword);
  const body = new StagesDraft(true);
  readBlock({ ...context, scope: new Scope(context.scope), stages: body });
  const stages = body.close();
  if (stages.length === 0) throw refuseToken(keyword, 'this repeats nothing; to let time pass, add "length 1"');
  outer.close({ kind: "repeat", stages });
}

function readLength(context: Context, keyword: Token): void {
  const stages = stagesOf(context, keyword);
  stages.least = Math.max(stages.least, expressionsOf(context).integer("a length", 1, MAX_TIME));
}

const STATEMENTS = new Map<string, Statement>([
  ["version", readVersion],
  ["include", readInclude],
  ["timing", readTiming],
  ["var", (context) => declareVariables(context, context.scope)],
  ["param", declareParameter],
  ["let", (context) => declareMacro(context, "value")],
  ["nodes", (context) => declareMacro(context, "nodes")],
  ["define", (context) => declareMacro(context, "statements")],
  ["for", readFor],
  ["if", readIf],
  ["assert", readAssertion],
  ["assume", readAssume],
  ["given", readRole],
  ["drive", readRole],
  ["expect", readRole],
  ["then", (context, keyword) => stagesOf(context, keyword).close()],
  ["repeat", readRepeat],
  ["length", readLength],
  ...INDEXING_STATEMENTS,
  ...graphStatements(readBlock),
  ...planStatements(readBlock),
]);

function readStatement(context: Context): void {
  const { tokens, scope, role, stages } = context;
  const first = tokens.peek();
  // A keyword is not reserved: a node or a user's definition may have the name of one that a later version adds.
  const binding = scope.get(first.text);
  const isDefined = isMacro(binding) && binding.kind === "statements";
  const namesNodes = isMacro(binding) && binding.kind === "nodes" && tokens.peek(1).text === "(";
  const isNode = role && (namesNodes || ["is", "["].includes(tokens.peek(1).text));
  const statement = isDefined || isNode ? undefined : STATEMENTS.get(first.text);
  if (statement) statement(context, tokens.take());
  else if (role && stages) readClaim(context, stages, readBlock);
  else if (!readGroup(context, readBlock)) {
    const near = didYouMean(first.text, [...STATEMENTS.keys(), ...scope.keys()]);
    throw tokens.unexpected(
      stages ? 'a statement such as "given" or "expect"' : 'a statement such as "var" or "assert"',
      first.kind === "name" ? near : "",
    );
  }
  if (!["\n", "}", ""].includes(tokens.peek().text)) throw tokens.unexpected("the end of the statement");
}

function readBlock(context: Context): void {
  const { tokens } = context;
  const brace = tokens.peek();
  tokens.expect("{");
  tokens.nested(() => {
    for (tokens.skipNewlines(); !tokens.accept("}"); tokens.skipNewlines()) {
      if (tokens.peek().kind === "end") throw refuseToken(brace, 'this "{" is not closed');
      readStatement(context);
    }
  });
}

export function readFile(context: Context, source: Source): void {
  const { tokens, specification } = context;
  specification.included.add(source.name);
  specification.open.push(source);
  for (tokens.skipNewlines(); tokens.peek().kind !== "end"; tokens.skipNewlines()) readStatement(context);
  specification.open.pop();
}
