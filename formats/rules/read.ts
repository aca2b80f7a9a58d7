// The rules file of `assign`: JSON with a version and a list of rules, of which later ones override earlier ones.
import * as v from "valibot";
import type { Range, Rank, Rule } from "../../lib/assign/rules.ts";
import type { Refusal } from "../../lib/diagnostics/finding.ts";
import { MAX_RANK, TYPE_LETTERS } from "../../lib/netlist/netlist.ts";
import { readJsonDocument, refusalAtPath } from "../json/document.ts";
import type { Source } from "../source.ts";

const RULE = "rules-syntax";
const VERSION = 1;
/** Each pattern is tried on every name of the netlist. */
const MOST_RULES = 10_000;

const pattern = v.pipe(v.string(), v.nonEmpty("a pattern cannot be empty"));
const patterns = v.pipe(
  v.union(
    [pattern, v.pipe(v.array(pattern), v.nonEmpty("the list cannot be empty"))],
    "expected a pattern or a list of patterns",
  ),
  v.transform((given) => [given].flat()),
);

const measure = v.pipe(v.number(), v.minValue(0, "expected a number that is not negative"));
const range = v.pipe(
  v.union(
    [measure, v.strictObject({ min: v.optional(measure), max: v.optional(measure) })],
    'expected a number, or an object with "min" or "max"',
  ),
  v.transform((given): Range => (typeof given === "number" ? { min: given, max: given } : given)),
  v.check(({ min = 0, max = Infinity }) => min <= max, '"min" is above "max"'),
);

function rank(least: string, most: string): v.GenericSchema<unknown, Rank> {
  const isNumber = (given: unknown): boolean =>
    Number.isInteger(given) && Number(given) >= 1 && Number(given) <= MAX_RANK;
  return v.pipe(
    v.unknown(),
    v.check(
      (given) => isNumber(given) || given === least || given === most,
      `expected 1 to ${MAX_RANK}, "${least}" or "${most}"`,
    ),
    v.transform((given): Rank => (given === least ? "least" : given === most ? "most" : Number(given))),
  );
}

const entry = v.strictObject({
  nodes: v.optional(patterns),
  input: v.optional(v.boolean()),
  size: v.optional(rank("smallest", "largest")),
  transistors: v.optional(
    v.strictObject({
      type: v.optional(v.picklist(TYPE_LETTERS)),
      gate: v.optional(patterns),
      channel: v.optional(patterns),
      between: v.optional(v.strictTuple([pattern, pattern], "expected two patterns")),
      cell: v.optional(patterns),
      width: v.optional(range),
      length: v.optional(range),
      ratio: v.optional(range),
    }),
  ),
  strength: v.optional(rank("weakest", "strongest")),
  reason: v.optional(v.string()),
});

const schema = v.strictObject({
  version: v.literal(VERSION),
  rules: v.pipe(v.array(entry), v.maxLength(MOST_RULES, `there are more than ${MOST_RULES} rules; use globs`)),
});

export function readRules(source: Source): Rule[] {
  const { rules } = readJsonDocument(source, { rule: RULE, version: VERSION, schema });
  return rules.map(({ nodes, input, size, transistors, strength, reason }, index) => {
    const refusal = (message: string): Refusal => refusalAtPath(source, RULE, ["rules", index], message);
    const located = {
      label: `rule ${index + 1} of ${source.name}`,
      reason,
      position: () => refusal("").finding.position,
    };
    const setsNodes = input !== undefined || size !== undefined;
    if (nodes && !transistors) {
      if (!setsNodes || strength !== undefined) throw refusal('a rule for "nodes" sets "size" or "input"');
      if (input && size !== undefined) throw refusal("an input has no size");
      return { ...located, nodes, input, size };
    }
    if (!transistors || nodes) throw refusal('a rule has either "nodes" or "transistors"');
    if (strength === undefined || setsNodes) throw refusal('a rule for "transistors" sets "strength"');
    return { ...located, transistors, strength };
  });
}
