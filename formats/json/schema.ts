// A netlist as plain records that refer to nodes by name: the JSON form, and what GraphML carries as data.
import * as v from "valibot";
import { MAX_RANK, TYPE_LETTERS } from "../../lib/netlist/netlist.ts";

const name = v.pipe(v.string(), v.nonEmpty("a name cannot be empty"));
const names = v.array(name);
const real = v.pipe(v.number(), v.finite());
const measure = v.optional(real);
const RANKS = `expected a whole number from 1 to ${MAX_RANK}`;
const rank = v.optional(v.pipe(v.number(), v.integer(RANKS), v.minValue(1, RANKS), v.maxValue(MAX_RANK, RANKS)));
const flag = v.optional(v.boolean());

export const FINDING = v.object({
  rule: name,
  severity: v.picklist(["error", "warning", "note"]),
  message: v.string(),
  nodes: v.array(v.string()),
  cell: v.optional(v.string()),
  kind: v.optional(v.string()),
  position: v.optional(v.object({ file: v.string(), line: measure, column: measure, offset: measure })),
  place: v.optional(v.object({ x: real, y: real })),
});

export const NODE = v.strictObject({
  name,
  aliases: v.optional(names),
  input: flag,
  port: flag,
  size: rank,
  capacitance: measure,
  x: measure,
  y: measure,
});

export const TRANSISTOR = v.strictObject({
  type: v.picklist(TYPE_LETTERS),
  gate: name,
  source: name,
  drain: name,
  bulk: v.optional(name),
  strength: rank,
  width: measure,
  length: measure,
  resistance: measure,
  x: measure,
  y: measure,
  cell: v.optional(name),
});

export const NETLIST = v.strictObject({
  format: v.literal("moskit-netlist", 'expected "moskit-netlist"'),
  version: v.literal(1),
  name: v.optional(v.string()),
  assigned: flag,
  nodes: v.array(NODE),
  transistors: v.array(TRANSISTOR),
  vectors: v.optional(v.array(v.strictObject({ name, nodes: v.pipe(names, v.nonEmpty("a vector needs a node")) }))),
  blocks: v.optional(
    v.array(v.strictObject({ name, module: name, argument: v.string(), inputs: names, outputs: names })),
  ),
  findings: v.optional(v.array(FINDING)),
});

export type NodeRecord = v.InferOutput<typeof NODE>;
export type TransistorRecord = v.InferOutput<typeof TRANSISTOR>;
export type NetlistRecord = v.InferOutput<typeof NETLIST>;
