// Joins the JSON results of a job's shards into what one run would have given.
import * as v from "valibot";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { listed } from "../../lib/diagnostics/wording.ts";
import { coverageOf, type FaultReport, faultReportOf } from "../faults/report.ts";
import { readJsonDocument, refusalAtPath } from "../json/document.ts";
import type { Source } from "../source.ts";
import { MOST_SHARDS, SHARD_VERSION, type ShardLabel } from "./shard.ts";

const RULE = "merge";
const whole = (least: number): v.GenericSchema<number> => v.pipe(v.number(), v.safeInteger(), v.minValue(least));

const LABELLED = v.object({
  shard: v.optional(
    v.object({
      command: v.picklist(["fault", "ste"]),
      index: whole(1),
      count: v.pipe(whole(1), v.maxValue(MOST_SHARDS)),
      job: v.string(),
      status: v.picklist([0, 1, 2]),
    }),
  ),
});

const FAULT_SHARD = v.object({
  version: v.literal(SHARD_VERSION),
  design: v.string(),
  patterns: whole(0),
  faults: whole(0),
  detected: whole(0),
  curve: v.array(v.object({ pattern: whole(1), detected: whole(1) })),
  undetected: v.array(
    v.object({
      index: whole(0),
      fault: v.string(),
      status: v.picklist(["soft", "potential", "undetected"]),
      nodes: v.array(v.string()),
      place: v.optional(v.object({ x: v.number(), y: v.number() })),
    }),
  ),
});

/** Passes an object on as it is, with its other fields and their order. */
const having = <Key extends string>(...keys: Key[]): v.GenericSchema<Record<Key, string>> =>
  v.custom<Record<Key, string>>(
    (value) => keys.every((key) => typeof (value as Record<Key, unknown> | null)?.[key] === "string"),
    `expected an object with ${keys.join(" and ")}`,
  );

const PROOF_SHARD = v.object({
  version: v.literal(SHARD_VERSION),
  shard: v.object({ items: v.array(v.string()) }),
  assertions: v.array(having("name", "verdict")),
  skipped: v.optional(v.array(having("cell", "reason"))),
});

export type MergedProofs = Pick<v.InferOutput<typeof PROOF_SHARD>, "assertions" | "skipped">;
type Results = { command: "fault"; report: FaultReport } | { command: "ste"; report: MergedProofs };
/** `worst` is the first shard with the highest exit status. */
export type Merged = Results & { worst: ShardLabel };

function read<Schema extends v.GenericSchema>(source: Source, schema: Schema): v.InferOutput<Schema> {
  return readJsonDocument(source, { rule: RULE, version: SHARD_VERSION, schema });
}

/** The sources in the order of their shards, if they are one whole job. */
function inOrder(sources: readonly Source[]): { worst: ShardLabel; ordered: Source[] } {
  const labels = sources.map((source) => {
    const { shard } = read(source, LABELLED);
    if (!shard)
      throw new Refusal(RULE, "this is not a shard; run fault or ste with --shard I/N --json", { file: source.name });
    if (shard.index > shard.count) throw refusalAtPath(source, RULE, ["shard", "index"], "this exceeds the count");
    return shard;
  });
  const [first] = labels;
  const ordered: Source[] = [];
  labels.forEach(({ command, index, count, job }, at) => {
    const refuse = (field: string, message: string): Refusal =>
      refusalAtPath(sources[at], RULE, ["shard", field], message);
    const other = sources[0].name;
    if (command !== first.command)
      throw refuse("command", `this comes from ${command}, but ${other} from ${first.command}`);
    if (count !== first.count)
      throw refuse("count", `this is one of ${count} shards, but ${other} one of ${first.count}`);
    if (job !== first.job)
      throw refuse("job", `this and ${other} had different inputs, options or releases of moskit; run them alike`);
    if (ordered[index - 1])
      throw refuse("index", `shard ${index}/${count} is repeated: ${ordered[index - 1].name} is it too`);
    ordered[index - 1] = sources[at];
  });
  const missing = Array.from({ length: first.count }, (_, at) =>
    ordered[at] ? [] : `${at + 1}/${first.count}`,
  ).flat();
  if (missing.length > 0)
    throw new Refusal(RULE, `${missing.length === 1 ? "a shard is" : "shards are"} missing: ${listed(missing)}`);
  return { worst: labels.toSorted((a, b) => b.status - a.status || a.index - b.index)[0], ordered };
}

function mergeFaults(sources: readonly Source[]): FaultReport {
  const parts = sources.map((source) => {
    const part = read(source, FAULT_SHARD);
    if (part.detected + part.undetected.length !== part.faults || (part.curve.at(-1)?.detected ?? 0) !== part.detected)
      throw refusalAtPath(source, RULE, ["detected"], "this disagrees with the rest of the file");
    return part;
  });
  const faults = parts.reduce((sum, part) => sum + part.faults, 0);
  const missed = parts.flatMap((part) => part.undetected).sort((a, b) => a.index - b.index);
  const gains = parts.flatMap(({ curve }) =>
    curve.map(({ pattern, detected }, at) => ({ pattern, detected: detected - (curve[at - 1]?.detected ?? 0) })),
  );
  return faultReportOf(coverageOf(parts[0].design, parts[0].patterns, faults, missed), gains);
}

function mergeProofs(sources: readonly Source[]): MergedProofs {
  const parts = sources.map((source) => read(source, PROOF_SHARD));
  const placed = parts.flatMap(({ shard: { items }, assertions, skipped = [] }, shard) => {
    const [decided, passed] = [assertions.values(), skipped.values()];
    const isSkipped = new Set(skipped.map(({ cell }) => cell));
    return items.map((name, at) => {
      const skip = isSkipped.has(name) ? passed.next().value : undefined;
      const result = skip ? undefined : decided.next().value;
      if ((skip?.cell ?? result?.name) !== name || assertions.length + skipped.length !== items.length)
        throw refusalAtPath(sources[shard], RULE, ["shard", "items", at], "the file's results do not match these");
      return { position: at * parts.length + shard, result, skip };
    });
  });
  placed.sort((a, b) => a.position - b.position);
  const assertions = placed.flatMap(({ result }) => result ?? []);
  if (assertions.length === 0) throw new Refusal(RULE, "no shard has a verdict: every cell was skipped");
  return { assertions, skipped: parts[0].skipped && placed.flatMap(({ skip }) => skip ?? []) };
}

/** Refuses a shard that is missing, repeated, or of another job. There must be a source. */
export function mergeShards(sources: readonly Source[]): Merged {
  const { worst, ordered } = inOrder(sources);
  const { command } = worst;
  return command === "fault"
    ? { command, worst, report: mergeFaults(ordered) }
    : { command, worst, report: mergeProofs(ordered) };
}
