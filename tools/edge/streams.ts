// Blocking reads and writes on file descriptors. They keep messages in order and give a pipe back-pressure.
import { readSync, writeSync } from "node:fs";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const CHUNK_SIZE = 1 << 16;
const RETRY_MILLISECONDS = 2;

export type Chunks = Iterable<string | Uint8Array>;

/** Whoever read our output has gone, as after `| head`. It ends a command quietly. */
export class ClosedPipe extends Error {}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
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
