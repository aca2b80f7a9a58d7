// "index VARIABLES" and "relate CONDITION [when CONDITION]".
import { type Expression, negation } from "../../../lib/ste/specification.ts";
import type { Context, Statement } from "../draft.ts";
import { ExpressionParser } from "../expressions.ts";
import { refuseToken, type Token } from "../tokens.ts";
import type { IndexingDraft } from "./draft.ts";

function draftOf({ assertion, role }: Context, keyword: Token): IndexingDraft {
  if (!assertion) throw refuseToken(keyword, `"${keyword.text}" belongs in an assertion`);
  if (role) throw refuseToken(keyword, `"${keyword.text}" cannot stand under "given" or "expect"`);
  assertion.indexing.keyword ??= keyword;
  return assertion.indexing;
}

function readIndex(context: Context, keyword: Token): void {
  const { tokens, scope, guard } = context;
  const { targets } = draftOf(context, keyword);
  if (guard) throw refuseToken(keyword, '"index" cannot stand under "when"');
  tokens.commaList(() => {
    const start = tokens.peek();
    const value = new ExpressionParser(tokens, scope).expression();
    if (value.kind !== "variable" || value.width < value.variable.bits.length)
      throw refuseToken(start, '"index" takes whole variables');
    targets.set(value.variable, start);
  });
}

function readRelate(context: Context, keyword: Token): void {
  const { tokens, scope, guard } = context;
  const { relation } = draftOf(context, keyword);
  const expressions = new ExpressionParser(tokens, scope);
  const condition = expressions.expression();
  const guards = [tokens.accept("when") ? expressions.expression() : undefined, guard];
  const implied = (right: Expression, when?: Expression): Expression =>
    when ? { kind: "binary", operator: "||", left: negation(when), right } : right;
  relation.push(guards.reduce<Expression>(implied, condition));
}

export const INDEXING_STATEMENTS: [string, Statement][] = [
  ["index", readIndex],
  ["relate", readRelate],
];
