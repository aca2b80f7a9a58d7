import { Refusal } from "../../lib/diagnostics/finding.ts";
import { type Stimulus, tableAccess, tableStimulus } from "../../lib/fault/stimulus.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import type { Source } from "../source.ts";
import { readVectors } from "../vectors/read.ts";

/** A vector file as a test. */
export function readTableStimulus(source: Source, netlist: Netlist): Stimulus {
  const { ports, rows, givesOutputs } = readVectors(source, netlist);
  if (rows.count === 0) throw new Refusal("vectors", "the table has no rows", { file: source.name });
  return tableStimulus(tableAccess(netlist, ports), ports, rows, givesOutputs);
}
