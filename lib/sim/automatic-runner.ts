import type { Netlist } from "../netlist/netlist.ts";
import { shapesOf } from "../netlist/shapes.ts";
import { type BatchRunner, batchRunnerFor } from "./batch/batch-runner.ts";
import { LANES } from "./batch/lanes.ts";
import { createEngine } from "./create-engine.ts";
import { X } from "./values.ts";
import { ScalarRunner, type VectorPorts, type VectorResults, type VectorRows, type VectorRunner } from "./vectors.ts";

const FEWEST_ROWS = 512;
/** From this size on, the scalar engine's state outgrows the caches, and one fill of the lanes repays compiling. */
const LARGE_CIRCUIT_TRANSISTORS = 200_000;
const ROWS_PER_TRANSISTOR = 16;

/**
 * The rows that cost the scalar engine about as much as compiling does. Both grow with the number of subnetworks, but
 * compiling grows much faster with their size.
 */
function rowsWorthCompiling(netlist: Netlist): number {
  const { shapes } = shapesOf(netlist);
  const fewest = netlist.transistors.count < LARGE_CIRCUIT_TRANSISTORS ? FEWEST_ROWS : LANES;
  return shapes.reduce((rows, { type }) => Math.max(rows, ROWS_PER_TRANSISTOR * type.length), fewest);
}

/** Gives the scalar runner's results, from the batch runner wherever that provably agrees. */
export class AutomaticRunner implements VectorRunner {
  private scalar?: ScalarRunner;
  private batch?: BatchRunner;
  private triedBatch = false;
  private rowsDone = 0;

  constructor(
    private readonly netlist: Netlist,
    private readonly ports: VectorPorts,
    /** The table again from its start, in the same blocks, if it can be read twice. */
    private readonly reread?: () => Iterable<VectorRows>,
  ) {}

  get isBatch(): boolean {
    return this.batch !== undefined;
  }

  run(rows: VectorRows): VectorResults {
    if (!this.triedBatch && this.rowsDone + rows.count >= rowsWorthCompiling(this.netlist)) {
      this.triedBatch = true;
      const batch = batchRunnerFor(this.netlist, this.ports);
      if (batch && (batch.takesUnknowns || this.reread)) [this.batch, this.scalar] = [batch, undefined];
    }
    if (this.batch?.takesUnknowns === false && rows.inputs.includes(X)) this.batch = undefined;
    const results = (this.batch ?? (this.scalar ??= this.caughtUp())).run(rows);
    this.rowsDone += rows.count;
    return results;
  }

  /** A scalar runner with the charge that the rows so far leave behind. */
  private caughtUp(): ScalarRunner {
    const scalar = new ScalarRunner(this.netlist, this.ports, createEngine(this.netlist));
    let behind = this.rowsDone;
    for (const rows of behind > 0 && this.reread ? this.reread() : []) {
      scalar.run(rows);
      if ((behind -= rows.count) <= 0) break;
    }
    return scalar;
  }
}
