import type { Source } from "../../formats/source.ts";
import type { Finding } from "../../lib/diagnostics/finding.ts";
import type { Output } from "../edge/output-file.ts";
import { DESIGN_AT_FAULT, Io } from "../edge/io.ts";
import { BufferedWriter } from "../edge/streams.ts";
import { AnnouncingSet } from "./announcing-set.ts";
import type { Exhibitor } from "./exhibitor.ts";

/** Runs a command as if in a pipe: the netlist is its stdin, and its stdout and findings are kept. */
export class StageIo extends Io {
  readonly findings: Finding[] = [];
  declare onlooker?: Exhibitor;
  private readonly chunks: Uint8Array[] = [];

  constructor(
    private readonly netlist: Uint8Array = new Uint8Array(0),
    beforeReading: (path: string) => void,
    private readonly stdinName = "<netlist>",
  ) {
    super(new AnnouncingSet(beforeReading));
  }

  get stdout(): Buffer {
    return Buffer.concat(this.chunks);
  }

  override read(path = "-"): Source {
    return path === "-" ? { name: this.stdinName, bytes: this.netlist } : super.read(path);
  }

  override create(path = "-"): Output {
    if (path !== "-") return super.create(path);
    const writer = new BufferedWriter((data) => this.chunks.push(Buffer.from(data)));
    return { write: (data) => writer.write(data), commit: () => writer.flush(), discard: () => undefined };
  }

  override report(finding: Finding): void {
    this.findings.push(finding);
    this.onlooker?.heard(finding);
    if (finding.severity === "error") this.fail(DESIGN_AT_FAULT);
  }

  /** A stage is shown by its summary and its findings alone. */
  override message(): void {}
}
