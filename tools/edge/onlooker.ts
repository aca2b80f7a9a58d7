import type { Netlist } from "../../lib/netlist/netlist.ts";
import type { RunObserver } from "../../lib/sim/observer.ts";
import type { Circuit, VectorPorts } from "../../lib/sim/vectors.ts";
import type { ProofResult } from "../../lib/ste/result.ts";
import type { LayoutLibrary } from "./layout-input.ts";

/** Sees what a command works out but does not write: shapes, waveforms and counterexamples. */
export interface Onlooker {
  /** Extracts a layout in the command's stead. */
  extract?(library: LayoutLibrary): Promise<Netlist>;
  readonly runs?: RunObserver & {
    /** Gives the circuit that a vector table should drive. */
    followTable(ports: VectorPorts, circuit: Circuit): Circuit;
    /** The next finding is about this row of the table, counted from 0. */
    recallRow(row: number): void;
  };
  proved?(result: ProofResult): void;
}
