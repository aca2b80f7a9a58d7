// A netlist in GraphML is a bipartite graph: each net and each transistor is a node, and each terminal an edge.
// The data are the fields of the JSON form. Text is escaped, and a list is JSON.

/** The GraphML type of each key; "json" is a string that holds JSON. */
export const KEYS = {
  graph: {
    format: "string",
    version: "int",
    title: "string",
    assigned: "boolean",
    vectors: "json",
    blocks: "json",
    findings: "json",
  },
  node: {
    kind: "string", name: "string", aliases: "json", input: "boolean", port: "boolean", size: "int", capacitance: "double",
    type: "string", strength: "int", width: "double", length: "double", resistance: "double", cell: "string",
    x: "double", y: "double",
  }, // prettier-ignore
  edge: { terminal: "string" },
} as const;

export type Domain = keyof typeof KEYS;

export const TERMINALS = ["gate", "source", "drain", "bulk"] as const;

/** What XML cannot hold, and blanks at either end, which other tools trim. */
export const FORBIDDEN_IN_GRAPHML = /[%\p{Cc}\ufffe\uffff]|^\s|\s$/gu;

export function typeOfKey(domain: Domain, name: string): string | undefined {
  return Object.hasOwn(KEYS[domain], name) ? (KEYS[domain] as Record<string, string>)[name] : undefined;
}
