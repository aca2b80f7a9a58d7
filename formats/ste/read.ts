import { Refusal } from "../../lib/diagnostics/finding.ts";
import { didYouMean } from "../../lib/diagnostics/wording.ts";
import type { Assertion } from "../../lib/ste/specification.ts";
import type { Host, Source } from "../source.ts";
import { SpecificationDraft } from "./draft.ts";
import { Scope } from "./scope.ts";
import { readFile } from "./statements.ts";
import { TokenStream } from "./tokens.ts";

/** The assertions of a file, with its loops and definitions expanded. `parameters` override its `param` values. */
export function readSpecification(
  source: Source,
  host?: Pick<Host, "open">,
  parameters: ReadonlyMap<string, bigint> = new Map(),
): Assertion[] {
  const file = { file: source.name };
  const specification = new SpecificationDraft(host, parameters);
  try {
    readFile({ tokens: new TokenStream(source), scope: new Scope(), specification, offset: 0 }, source);
  } catch (error) {
    if (error instanceof RangeError) throw new Refusal("ste-limit", "an expression is too long or too large", file);
    throw error;
  }
  const { assertions, parametersSeen } = specification;
  for (const name of parameters.keys()) {
    if (!parametersSeen.has(name))
      throw new Refusal("usage", `there is no parameter ${name}${didYouMean(name, parametersSeen)}`, file);
  }
  if (assertions.size === 0) throw new Refusal("ste-syntax", "there is no assertion to prove", file);
  return [...assertions.values()];
}
