// Reads any of moskit's JSON files: checked against a schema, with the line and column of what is wrong.
import { type BaseIssue, type GenericSchema, type InferOutput, safeParse } from "valibot";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { positionAt, type Source, textOf } from "../source.ts";
import { firstExcess } from "./excess.ts";
import { firstFault, indexOfPath, type JsonPath } from "./locate.ts";

export interface JsonKind<Schema extends GenericSchema> {
  /** The rule of its refusals, such as "waiver-syntax". */
  readonly rule: string;
  /** The newest "version" that this release reads. The schema decides whether the field may be absent. */
  readonly version: number;
  readonly schema: Schema;
}

/** A refusal that points at one value of a JSON file. */
export function refusalAtPath(source: Source, rule: string, path: JsonPath, message: string): Refusal {
  const steps = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`));
  const where = path.length === 0 ? "" : `${steps.join("").replace(/^\./, "")}: `;
  return new Refusal(rule, where + message, positionAt(source, indexOfPath(textOf(source), path)));
}

export function pathOf({ path = [] }: { path?: readonly { key: unknown }[] }): JsonPath {
  return path.map(({ key }) => key as string | number);
}

export function issueText({ type, expected, received, message }: BaseIssue<unknown>): string {
  if (type === "strict_object" && expected === "never") return "there is no such field";
  if (received === "undefined") return "this field is missing";
  return message.replace(/^Invalid \w+: Expected (.*) but received /, "expected $1, not ");
}

function parsed(source: Source, rule: string): unknown {
  const text = textOf(source);
  const excess = firstExcess(text);
  if (excess) throw new Refusal("too-large", excess.cause, positionAt(source, excess.index));
  try {
    return JSON.parse(text);
  } catch {
    const { index, expected } = firstFault(text) ?? { index: 0, expected: "JSON" };
    const ending = index === text.length ? "; the file may be cut short" : "";
    throw new Refusal(rule, `expected ${expected}${ending}`, positionAt(source, index));
  }
}

export function readJsonDocument<Schema extends GenericSchema>(
  source: Source,
  { rule, version, schema }: JsonKind<Schema>,
): InferOutput<Schema> {
  const value = parsed(source, rule);
  const found = (value as { version?: unknown } | null)?.version;
  if (typeof found === "number" && found > version) {
    throw refusalAtPath(source, rule, ["version"], `${found} needs a newer moskit; this one reads up to ${version}`);
  }
  const result = safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw refusalAtPath(source, rule, pathOf(issue), issueText(issue));
}
