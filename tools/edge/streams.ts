// Blocking reads and writes on file descriptors. They keep messages in order and give a pipe back-pressure.
import { fstatSync, readSync, statSync, writeSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { Refusal } from "../../lib/diagnostics/finding.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const CHUNK_SIZE = 1 << 16;
const RETRY_MILLISECONDS = 2;

export type Chunks = Iterable<string | Uint8Array>;

/** Whoever read our output has gone, as after `| head`. It ends a command quietly. */
export class ClosedPipe extends Error {}

/** Node's terminal module takes milliseconds to load, so a pipe, a file or /dev/null is told without it. */
export function isTerminal(descriptor: number): boolean {
  const status = fstatSync(descriptor);
  if (!status.isCharacterDevice() || status.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev)
    return false;
  return process.getBuiltinModule("node:tty").isatty(descriptor);
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A system error, as the user should hear of it. */
export function refusalFor(action: "read" | "write", file: string, error: unknown): Error {
  if (error instanceof Refusal || error instanceof ClosedPipe) return error;
  const { errno, message } = error as NodeJS.ErrnoException;
  const cause =
    errorCode(error) === "EISDIR" ? "it is a folder" : (getSystemErrorMap().get(errno ?? 0)?.[1] ?? message);
  return new Refusal("file", `cannot ${action}: ${cause}`, { file });
}

/** Another process may have left a shared descriptor non-blocking. */
function retrying(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) === "EPIPE" || errorCode(error) === "ECONNRESET") throw new ClosedPipe();
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

export function* readChunks(descriptor: number): Generator<Uint8Array> {
  const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
  for (let length; (length = retrying(() => readSync(descriptor, buffer))) > 0;)
    yield Buffer.from(buffer.subarray(0, length));
}

export function writeFully(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length;) done += retrying(() => writeSync(descriptor, bytes, done));
}

export function writeStdout(data: string | Uint8Array): void {
  try {
    writeFully(STDOUT, data);
  } catch (error) {
    throw refusalFor("write", "<stdout>", error);
  }
}

export function writeStderr(text: string): void {
  try {
    writeFully(STDERR, text);
  } catch {
    // There is nowhere left to say why, and the output and the exit status still count.
  }
}

/** Gathers small pieces into large writes. */
export class BufferedWriter {
  private pending = "";

  constructor(private readonly sink: (data: string | Uint8Array) => void) {}

  write(data: string | Uint8Array): void {
    if (typeof data !== "string") {
      this.flush();
      this.sink(data);
    } else if ((this.pending += data).length >= CHUNK_SIZE) this.flush();
  }

  flush(): void {
    const { pending } = this;
    this.pending = "";
    if (pending !== "") this.sink(pending);
  }
}
