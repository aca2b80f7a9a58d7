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

/** What stands where the syntax fails, for the slips of those who write JSON by hand. */
function adviceAt(text: string, index: number): string {
  const [found] = /^[^\s,:]{0,30}/.exec(text.slice(index, index + 30)) as string[];
  if (index === text.length) return "; the file may be cut short";
  if (/^(?:\/[/*]|#)/.test(found)) return "; JSON has no comments";
  if (/^[\]}]/.test(found) && text.slice(0, index).trimEnd().endsWith(","))
    return `; JSON has no comma before "${found[0]}"`;
  if (found[0] === '"')
    return /^"(?:[^"\\\n]|\\["\\/bfnrtu])*"/.test(text.slice(index, index + 1000))
      ? ""
      : "; a string must close on its line, and a backslash in it be doubled";
  return found === "" ? "" : `, not ${found}`;
}

function parsed(source: Source, rule: string): unknown {
  const text = textOf(source);
  const excess = firstExcess(text);
  if (excess) throw new Refusal("too-large", excess.cause, positionAt(source, excess.index));
  try {
    return JSON.parse(text);
  } catch {
    const { index, expected } = firstFault(text) ?? { index: 0, expected: "JSON" };
    throw new Refusal(rule, `expected ${expected}${adviceAt(text, index)}`, positionAt(source, index));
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
