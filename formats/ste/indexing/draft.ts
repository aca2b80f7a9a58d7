import type { Expression, Indexing, Variable } from "../../../lib/ste/specification.ts";
import { refuseToken, type Token } from "../tokens.ts";

/** The `index` and `relate` statements of an assertion. */
export class IndexingDraft {
  readonly targets = new Map<Variable, Token>();
  readonly relation: Expression[] = [];
  /** The keyword of the first of them. */
  keyword?: Token;

  /** `mentioned` are the variables of the claims and assumptions, and `related` those of the relation. */
  finish(mentioned: readonly Variable[], related: readonly Variable[]): Indexing | undefined {
    const { targets, relation, keyword } = this;
    if (!keyword) return undefined;
    if (targets.size === 0) throw refuseToken(keyword, '"relate" needs an "index" that names the variables to replace');
    for (const [variable, token] of targets)
      if (!mentioned.includes(variable)) throw refuseToken(token, `no claim or assumption mentions ${variable.name}`);
    const indices = related.filter((variable) => !mentioned.includes(variable));
    return { position: keyword.position, targets: [...targets.keys()], relation, indices };
  }
}
