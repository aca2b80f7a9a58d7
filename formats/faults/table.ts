import { Refusal } from "../../lib/diagnostics/finding.ts";
import { type Stimulus, tableAccess, tableStimulus } from "../../lib/fault/stimulus.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { resized } from "../../lib/collections/grow.ts";
import type { Source } from "../source.ts";
import { VectorReader } from "../vectors/read.ts";

function withRow(table: Uint8Array, row: number, values: ArrayLike<number>): Uint8Array {
  const end = (row + 1) * values.length;
  const roomy = end > table.length ? resized(table, 2 * end) : table;
  roomy.set(values, row * values.length);
  return roomy;
}

/** A vector file as a test. It is read a row at a time, to tell an X that masks an output from a row without outputs. */
export function readTableStimulus({ name, bytes }: Source, netlist: Netlist): Stimulus {
  const reader = new VectorReader(name, [bytes], netlist);
  let [inputs, expected, givesOutputs]: Uint8Array[] = [0, 0, 0].map(() => new Uint8Array(0));
  let count = 0;
  for (let row; (row = reader.read(1)).count > 0; count++) {
    inputs = withRow(inputs, count, row.inputs);
    expected = withRow(expected, count, row.expected);
    givesOutputs = withRow(givesOutputs, count, [Number(row.expectsAny)]);
  }
  if (count === 0) throw new Refusal("vectors", "the table has no rows", { file: name });
  const { ports } = reader;
  return tableStimulus(tableAccess(netlist, ports), ports, { count, inputs, expected }, givesOutputs);
}
