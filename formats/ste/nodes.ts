// What stands left of "is": names, ranges, templates and lists of nodes.
import { isConstant } from "../../lib/ste/constants.ts";
import type { NodeName } from "../../lib/ste/specification.ts";
import { ExpressionParser, MAX_INTEGER, MAX_WIDTH } from "./expressions.ts";
import { bindArguments, expand, isMacro, type Names } from "./scope.ts";
import { refuseToken, type Token, tokenize, type TokenStream, unquoted } from "./tokens.ts";

type Part = NodeName["parts"][number];

/** "INDEX" or "FIRST:LAST", as the part of a name that each value gives. */
function readIndices(tokens: TokenStream, names: Names): Part[] {
  const expressions = new ExpressionParser(tokens, names);
  const start = tokens.peek();
  const index = expressions.expression();
  if (!isConstant(index) && tokens.peek().text !== ":") return [index];
  const first = expressions.bounded(index, start, "an index", -MAX_INTEGER, MAX_INTEGER);
  const last = tokens.accept(":") ? expressions.integer("an index", -MAX_INTEGER, MAX_INTEGER) : first;
  const length = Math.abs(last - first) + 1;
  if (length > MAX_WIDTH) throw refuseToken(start, `a range can have at most ${MAX_WIDTH} nodes`);
  return Array.from({ length }, (_, at) => String(first + Math.sign(last - first) * at));
}

/** Each name continued by each of `endings`. */
function continued(tokens: TokenStream, stems: readonly NodeName[], endings: readonly Part[][]): NodeName[] {
  tokens.spend(stems.length * endings.length);
  return stems.flatMap(({ parts, position }) => endings.map((ending) => ({ parts: [...parts, ...ending], position })));
}

function readTemplate(template: Token, tokens: TokenStream, names: Names): NodeName[] {
  const { file, line = 1, column = 1 } = template.position;
  let nodes: NodeName[] = [{ parts: [], position: template.position }];
  for (const { 0: piece, 1: hole, index } of template.text.slice(1, -1).matchAll(/\{([^{}]*)\}|[^{}]+|[{}]/g)) {
    if (piece === "{" || piece === "}") throw refuseToken(template, `the template has an unmatched "${piece}"`);
    let parts: Part[] = [piece];
    if (hole !== undefined) {
      const inner = tokens.over(tokenize(`${hole}}`, { file, line, column: column + index + 2 }));
      parts = readIndices(inner, names);
      inner.expect("}");
    }
    const endings = parts.map((part) => [part]);
    nodes = continued(tokens, nodes, endings);
  }
  return nodes;
}

function readStems(tokens: TokenStream, names: Names): NodeName[] {
  const { kind, position } = tokens.peek();
  if (kind === "template") return readTemplate(tokens.take(), tokens, names);
  if (kind === "string") return [{ parts: [unquoted(tokens.take())], position }];
  const name = tokens.name("a node");
  const macro = names.get(name.text);
  if (!isMacro(macro) || (macro.kind !== "nodes" && macro.kind !== "argument"))
    return [{ parts: [name.text], position }];
  const scope = bindArguments(name, macro, tokens, names);
  return expand(macro, (body) => readNodes(body, scope));
}

/** Most significant first. */
export function readNodes(tokens: TokenStream, names: Names): NodeName[] {
  if (tokens.accept("{")) {
    const lists = tokens.commaList(() => tokens.nested(() => readNodes(tokens, names)));
    tokens.expect("}");
    return lists.flat();
  }
  let nodes = readStems(tokens, names);
  while (tokens.accept("[")) {
    const endings = readIndices(tokens, names).map((index) => ["[", index, "]"]);
    nodes = continued(tokens, nodes, endings);
    tokens.expect("]");
  }
  return nodes;
}
