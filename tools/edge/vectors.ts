import { type FileRows, VectorReader } from "../../formats/vectors/read.ts";
import { type RowBlocks, writeVectors, writeVectorsAsJson } from "../../formats/vectors/write.ts";
import { counted, listed } from "../../lib/diagnostics/wording.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { AutomaticRunner } from "../../lib/sim/automatic-runner.ts";
import { VALUE_LETTERS, X } from "../../lib/sim/values.ts";
import { type Circuit, ScalarRunner, type VectorResults, wrongRows } from "../../lib/sim/vectors.ts";
import type { Io } from "./io.ts";

const MOST_ROWS_REPORTED = 10;

/** Tells of the first rows that fail, and counts the rest. */
class RowReport {
  private rows = 0;
  private failures = 0;

  constructor(
    private readonly file: string,
    private readonly netlist: Netlist,
    private readonly outputs: readonly number[],
    private readonly io: Io,
  ) {}

  add(rows: FileRows, { outputs, oscillations }: VectorResults): void {
    const restless = new Map(oscillations.map(({ row, nodes }) => [row, nodes]));
    const failed = new Set([...restless.keys(), ...(rows.expectsAny ? wrongRows(rows, outputs) : [])]);
    const room = Math.max(0, MOST_ROWS_REPORTED - this.failures);
    for (const row of [...failed].sort((a, b) => a - b).slice(0, room)) {
      this.io.onlooker?.runs?.recallRow(this.rows + row);
      const nodes = restless.get(row)?.map((node) => this.netlist.names.of(node));
      if (nodes)
        this.report("oscillation", `the circuit does not settle; ${listed(nodes)} became X`, nodes, rows.lines[row]);
      else this.reportMismatch(rows, outputs, row);
    }
    this.failures += failed.size;
    this.rows += rows.count;
  }

  finish(): void {
    if (this.failures > 0) this.io.message(`${this.failures} of ${counted(this.rows, "row")} failed\n`);
  }

  private reportMismatch({ expected, lines }: FileRows, computed: Uint8Array, row: number): void {
    const nodes: string[] = [];
    const faults: string[] = [];
    this.outputs.forEach((node, column) => {
      const at = row * this.outputs.length + column;
      if (expected[at] === X || expected[at] === computed[at]) return;
      nodes.push(this.netlist.names.of(node));
      faults.push(`${nodes.at(-1)} is ${VALUE_LETTERS[computed[at]]} instead of ${VALUE_LETTERS[expected[at]]}`);
    });
    this.report("vector-mismatch", listed(faults), nodes, lines[row]);
  }

  private report(rule: string, message: string, nodes: string[], line: number): void {
    this.io.report({ rule, severity: "error", message, nodes, position: { file: this.file, line } });
  }
}

/**
 * `sim --vectors`: runs a table on an assigned netlist, and writes it with the outputs that were computed.
 * A caller that must see each step, or has functional blocks to run, passes its own `circuit`.
 */
export async function runVectorFile(
  netlist: Netlist,
  flags: { vectors: string; output?: string; json?: boolean },
  io: Io,
  circuit?: Circuit,
): Promise<void> {
  const stream = io.stream(flags.vectors);
  const open = (): VectorReader => new VectorReader(stream.name, stream.chunks(), netlist);
  const reader = open();
  const { ports } = reader;
  const runner = circuit
    ? new ScalarRunner(netlist, ports, io.onlooker?.runs?.followTable(ports, circuit) ?? circuit)
    : new AutomaticRunner(netlist, ports, stream.repeatable ? () => open().blocks() : undefined);
  const report = new RowReport(stream.name, netlist, ports.outputs, io);
  function* computed(): RowBlocks {
    for (const rows of reader.blocks()) {
      const results = runner.run(rows);
      yield [rows.inputs, results.outputs];
      report.add(rows, results);
    }
  }
  await io.write(flags.output, (flags.json ? writeVectorsAsJson : writeVectors)(netlist, ports, computed()));
  report.finish();
}
