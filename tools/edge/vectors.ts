import { type FileRows, VectorReader } from "../../formats/vectors/read.ts";
import { vectorHeaderText, vectorRowBytes } from "../../formats/vectors/write.ts";
import { counted, listed } from "../../lib/diagnostics/wording.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { createEngine } from "../../lib/sim/create-engine.ts";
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
  paths: { vectors: string; output?: string },
  io: Io,
  circuit?: Circuit,
): Promise<void> {
  const { name, bytes } = io.read(paths.vectors);
  const reader = new VectorReader(name, [bytes], netlist);
  const { ports } = reader;
  const runner = new ScalarRunner(netlist, ports, circuit ?? createEngine(netlist));
  const report = new RowReport(name, netlist, ports.outputs, io);
  await io.writing(paths.output, (output) => {
    output.write(vectorHeaderText(netlist, ports));
    for (const rows of reader.blocks()) {
      const results = runner.run(rows);
      output.write(vectorRowBytes(ports, rows.inputs, results.outputs));
      report.add(rows, results);
    }
  });
  report.finish();
}
