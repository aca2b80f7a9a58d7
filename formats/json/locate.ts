// Places in JSON text. JSON.parse gives none for a value, and its errors give one only at times.

export type JsonPath = readonly (string | number)[];

const TOKEN =
  // eslint-disable-next-line no-control-regex -- JSON forbids these in a string
  /\s*("[^"\\\x00-\x1f]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\x00-\x1f]*){0,100000}"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|[{}[\],:])?/y;

export interface JsonFault {
  readonly index: number;
  readonly expected: string;
}

/** Walks the text, showing `visit` where each value begins, up to the first fault. */
function walk(text: string, visit: (path: JsonPath, index: number) => void): JsonFault | undefined {
  const path: (string | number)[] = [];
  let index = 0;
  let token = "";
  const next = (): string => {
    TOKEN.lastIndex = index + token.length;
    token = (TOKEN.exec(text) as RegExpExecArray)[1] ?? "";
    index = TOKEN.lastIndex - token.length;
    return token;
  };
  const closer = (): string => (typeof path.at(-1) === "number" ? "]" : "}");

  for (next(); ;) {
    if (typeof path.at(-1) === "string") {
      if (token[0] !== '"') return { index, expected: "a name in double quotes" };
      path[path.length - 1] = JSON.parse(token) as string;
      if (next() !== ":") return { index, expected: '":"' };
      next();
    }
    if (/^[}\],:]?$/.test(token)) return { index, expected: "a value" };
    visit(path, index);
    if (token === "{" || token === "[") {
      path.push(token === "[" ? 0 : "");
      if (next() !== closer()) continue;
      path.pop();
    }
    for (next(); path.length > 0 && token === closer(); next()) path.pop();
    if (path.length === 0) return index < text.length ? { index, expected: "the end of the file" } : undefined;
    if (token !== ",") return { index, expected: `"," or "${closer()}"` };
    if (closer() === "]") (path[path.length - 1] as number)++;
    next();
  }
}

export function firstFault(text: string): JsonFault | undefined {
  return walk(text, () => {});
}

/** Where the value at `wanted` begins, or else the nearest value that would hold it. */
export function indexOfPath(text: string, wanted: JsonPath): number {
  let found = 0;
  walk(text, (path, index) => {
    if (path.length <= wanted.length && path.every((key, depth) => key === wanted[depth])) found = index;
  });
  return found;
}
