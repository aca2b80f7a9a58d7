// The simulator's dump files: one JSON object, with a version and the network's fingerprint.
import * as v from "valibot";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { STATE_LETTERS } from "../../lib/sim/causes.ts";
import type { Simulation } from "../../lib/sim/simulation.ts";
import { fingerprintOf, restoreSnapshot, type Snapshot, takeSnapshot } from "../../lib/sim/snapshot.ts";
import { VALUE_LETTERS } from "../../lib/sim/values.ts";
import { firstExcess } from "../json/excess.ts";
import { type Source, textOf } from "../source.ts";

const FORMAT = "moskit-dump";
const VERSION = 1;
/** Indexed by what holds a node: nothing, a force, the clock, a block. */
const HOLD_LETTERS = ".fcb";
const OUTPUT_LETTERS = `${VALUE_LETTERS}Z`;

function lettersOf(codes: ArrayLike<number>, alphabet: string): string {
  return Array.from(codes, (code) => alphabet[code]).join("");
}

function codesSchema(alphabet: string): v.GenericSchema<string, number[]> {
  return v.pipe(
    v.string(),
    v.check((text) => !new RegExp(`[^${alphabet}]`).test(text)),
    v.transform((text) => Array.from(text, (letter) => alphabet.indexOf(letter))),
  );
}

const COUNT = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const HEADER = v.object({ format: v.literal(FORMAT), version: COUNT });
const BODY = v.object({
  network: v.string(),
  cycle: COUNT,
  phase: COUNT,
  clock: v.array(v.object({ node: COUNT, values: codesSchema(VALUE_LETTERS) })),
  static: v.boolean(),
  restored: v.boolean(),
  chargehold: COUNT,
  states: codesSchema(STATE_LETTERS),
  holds: codesSchema(HOLD_LETTERS),
  blocks: v.array(v.object({ name: v.string(), outputs: codesSchema(OUTPUT_LETTERS), state: v.optional(v.string()) })),
});

export function dumpText(simulation: Simulation): string {
  const snapshot = takeSnapshot(simulation);
  const dump = {
    format: FORMAT,
    version: VERSION,
    network: fingerprintOf(simulation.netlist),
    ...snapshot,
    clock: snapshot.clock.map(({ node, values }) => ({ node, values: lettersOf(values, VALUE_LETTERS) })),
    states: lettersOf(snapshot.states, STATE_LETTERS),
    holds: lettersOf(snapshot.holds, HOLD_LETTERS),
    blocks: snapshot.blocks.map((block) => ({ ...block, outputs: lettersOf(block.outputs, OUTPUT_LETTERS) })),
  };
  return `${JSON.stringify(dump, null, 2)}\n`;
}

function parsedJson(text: string): unknown {
  try {
    return firstExcess(text) ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

function readDump(source: Source, { netlist, network }: Simulation): Snapshot {
  const refusal = (cause: string): Refusal =>
    new Refusal("dump", `${cause}; nothing was loaded`, { file: source.name });
  const json = parsedJson(textOf(source));
  if (json === undefined) throw refusal("this is not a whole dump: it is cut short, damaged or another kind of file");
  if (!v.is(HEADER, json)) throw refusal("this is not a dump");
  if (json.version > VERSION) throw refusal(`this dump has version ${json.version}, which needs a newer moskit`);
  const body = v.safeParse(BODY, json);
  if (!body.success) throw refusal(`this dump is damaged at ${v.getDotPath(body.issues[0])}`);
  const dump = body.output;
  if (dump.network !== fingerprintOf(netlist))
    throw refusal("this dump is of another network, or of another version of it");
  const { count } = netlist.nodes;
  const phases = dump.clock[0]?.values.length ?? 1;
  const clockFits = dump.clock.every(({ node, values }) => node < count && values.length === phases);
  if (dump.states.length !== count || dump.holds.length !== count || !clockFits || phases < Math.max(1, dump.phase)) {
    throw refusal("this dump is damaged: its nodes or its clock do not fit the network");
  }
  const blocksFit = network.blocks.every(
    ({ declaration, outputs }, index) =>
      dump.blocks[index]?.name === declaration.name && dump.blocks[index].outputs.length === outputs.length,
  );
  if (!blocksFit || dump.blocks.length !== network.blocks.length) {
    throw refusal(
      `this dump has other blocks than the network: ${dump.blocks.map(({ name }) => name).join(", ") || "none"}`,
    );
  }
  return { ...dump, states: Uint8Array.from(dump.states), holds: Uint8Array.from(dump.holds) };
}

/** If it is refused, the simulation is as it was. */
export function loadDump(source: Source, simulation: Simulation): void {
  restoreSnapshot(simulation, readDump(source, simulation));
}
