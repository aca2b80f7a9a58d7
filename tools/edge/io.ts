import { dirname, isAbsolute, join } from "node:path";
import { findingText } from "../../formats/findings/text.ts";
import type { Host, Source } from "../../formats/source.ts";
import { type Finding, Refusal } from "../../lib/diagnostics/finding.ts";
import { isFile, readSource, type Stream, streamOf } from "./files.ts";
import { type Output, OutputFile } from "./output-file.ts";
import type { Onlooker } from "./onlooker.ts";
import { eraseProgress } from "./progress.ts";
import { BufferedWriter, type Chunks, isTerminal, STDIN, STDOUT, writeStderr, writeStdout } from "./streams.ts";

export const DESIGN_AT_FAULT = 1;
export const CANNOT_RUN = 2;

/** Whatever was thrown, as something to tell the user without a stack trace. */
export function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  const cause = error instanceof Error ? error.message : String(error);
  return new Refusal("internal", `${cause}; this is a fault in moskit, and MOSKIT_DEBUG=1 shows where`);
}

/** Netlists name their libraries as "~/lib" or "$PDK_ROOT/lib". A variable that is not set stays as it is. */
function withVariables(path: string): string {
  return path.replace(
    /^(?:~|\$(\w+)|\$\{(\w+)\})(?=\/)|(?<=\/)\$(?:(\w+)|\{(\w+)\})(?=\/)/g,
    (whole, ...names: (string | undefined)[]) => process.env[names.slice(0, 4).find(Boolean) ?? "HOME"] ?? whole,
  );
}

/** One run's contact with the world: its inputs, outputs, messages and exit status. */
export class Io implements Host {
  status = 0;
  onlooker?: Onlooker;
  /** Hears of each input that is read whole. */
  onRead?: (source: Source) => void;

  /** `filesRead` gets every file that the run reads or looks for, before it is read. */
  constructor(readonly filesRead = new Set<string>()) {}

  /** Reads a file, or stdin for "-" or no path. */
  read(path = "-"): Source {
    const source = readSource(this.noted(path));
    this.onRead?.(source);
    return { ...source, report: (finding) => this.report(finding) };
  }

  stream(path = "-"): Stream {
    return streamOf(this.noted(path));
  }

  open(path: string, from: Source): Source | undefined {
    const meant = withVariables(path);
    const joined = isAbsolute(meant) ? meant : join(dirname(from.name), meant);
    const resolved = joined === "-" ? "./-" : joined;
    this.filesRead.add(resolved);
    return isFile(resolved) ? this.read(resolved) : undefined;
  }

  /** Tells the user on stderr. An error makes the design at fault. */
  report(finding: Finding): void {
    this.message(findingText(finding));
    if (finding.severity === "error") this.fail(DESIGN_AT_FAULT);
  }

  message(text: string): void {
    eraseProgress();
    writeStderr(text);
  }

  fail(status: number): void {
    this.status = Math.max(this.status, status);
  }

  /** Opens a file, or stdout for "-" or no path. The caller commits or discards it. */
  create(path = "-"): Output {
    if (path !== "-") return new OutputFile(path);
    const writer = new BufferedWriter(writeStdout);
    const interactive = isTerminal(STDOUT);
    const flush = (): void => writer.flush();
    const write = (data: string | Uint8Array): void => {
      writer.write(data);
      if (!interactive) return;
      eraseProgress();
      flush();
    };
    return { write, commit: flush, discard: flush };
  }

  /** Lets `produce` write to a file or stdout. If it throws, a file keeps its old content. */
  async writing(path: string | undefined, produce: (output: Output) => void | Promise<void>): Promise<void> {
    const output = this.create(path);
    try {
      await produce(output);
      output.commit();
    } finally {
      output.discard();
    }
  }

  write(path: string | undefined, chunks: Chunks): Promise<void> {
    return this.writing(path, (output) => {
      for (const chunk of typeof chunks === "string" ? [chunks] : chunks) output.write(chunk);
    });
  }

  writeJson(path: string | undefined, value: unknown): Promise<void> {
    return this.write(path, `${JSON.stringify(value, null, 2)}\n`);
  }

  private noted(path: string): string {
    if (path !== "-") this.filesRead.add(path);
    else if (isTerminal(STDIN)) throw new Refusal("usage", "there is no input: name a file, or pipe one in");
    return path;
  }
}
