// Globs over the names of nodes and cells. Only "*" (any run of characters, "/" included) and "?" (any one) are
// special, so "data[3]" and "data[*]" mean what a designer expects. A backslash makes "*", "?" or itself literal.
import { type Netlist, NONE } from "./netlist.ts";

const ANY_RUN = -1;
const ANY_ONE = -2;

/** Character codes and wildcards. */
function tokensOf(pattern: string): number[] {
  return (pattern.match(/\\[*?\\]|[^]/g) ?? []).map((token) =>
    token === "*" ? ANY_RUN : token === "?" ? ANY_ONE : token.charCodeAt(token.length - 1),
  );
}

/** Only the latest "*" is ever retried, so no pattern takes more than its length times the name's. */
function fits(tokens: readonly number[], name: string): boolean {
  let next = 0;
  let afterRun = NONE;
  let runEnd = 0;
  for (let at = 0; at < name.length;) {
    if (tokens[next] === ANY_RUN) {
      afterRun = ++next;
      runEnd = at;
    } else if (tokens[next] === ANY_ONE || tokens[next] === name.charCodeAt(at)) {
      next++;
      at++;
    } else if (afterRun === NONE) return false;
    else {
      next = afterRun;
      at = ++runEnd;
    }
  }
  while (tokens[next] === ANY_RUN) next++;
  return next === tokens.length;
}

export function hasWildcard(pattern: string): boolean {
  return tokensOf(pattern).some((token) => token < 0);
}

/** A test of whole names. A name always matches the pattern that is spelled like it. */
export function globMatcher(pattern: string, { ignoreCase = false } = {}): (name: string) => boolean {
  const tokens = tokensOf(ignoreCase ? pattern.toLowerCase() : pattern);
  return (name) => name === pattern || fits(tokens, ignoreCase ? name.toLowerCase() : name);
}

/** The indices, in order, that have a matching name. Case counts, unless nothing matches that way. */
export function indicesMatching(
  names: { forEach(visit: (name: string, index: number) => void): void },
  pattern: string,
): number[] {
  const found = new Set<number>();
  for (const ignoreCase of [false, true]) {
    const matches = globMatcher(pattern, { ignoreCase });
    names.forEach((name, index) => {
      if (matches(name)) found.add(index);
    });
    if (found.size > 0) break;
  }
  return [...found].sort((a, b) => a - b);
}

/** The nodes that a name, an alias, a vector's name or a glob stands for. */
export function nodesMatching(netlist: Netlist, pattern: string): number[] {
  if (hasWildcard(pattern) || pattern.includes("\\")) return indicesMatching(netlist.names, pattern);
  const node = netlist.names.find(pattern);
  if (node !== NONE) return [node];
  return indicesMatching(
    netlist.vectors.map((vector) => vector.name),
    pattern,
  ).flatMap((vector) => netlist.vectors[vector].nodes);
}
