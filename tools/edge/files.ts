import { closeSync, openSync, readFileSync, realpathSync, renameSync, rmSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import type { Source } from "../../formats/source.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { BufferedWriter, ClosedPipe, errorCode, readChunks, STDIN, writeFully } from "./streams.ts";

/** Just under the longest string that V8 can hold. */
const MAX_INPUT_BYTES = 500 * 2 ** 20;
const GZIP_MAGIC = [0x1f, 0x8b];

const isGzip = (bytes: Uint8Array): boolean => GZIP_MAGIC.every((byte, at) => bytes[at] === byte);
const nameOf = (path: string): string => (path === "-" ? "<stdin>" : path);

function refusalFor(action: string, file: string, error: unknown): Error {
  if (error instanceof Refusal || error instanceof ClosedPipe) return error;
  const { errno, message } = error as NodeJS.ErrnoException;
  return new Refusal("file", `cannot ${action}: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`, { file });
}

function tooLarge(file: string): Refusal {
  return new Refusal("too-large", `the input is larger than ${MAX_INPUT_BYTES / 2 ** 20} MiB`, { file });
}

function decompressed(name: string, bytes: Uint8Array): Source {
  if (!isGzip(bytes)) return { name, bytes };
  try {
    return {
      name,
      bytes: process.getBuiltinModule("node:zlib").gunzipSync(bytes, { maxOutputLength: MAX_INPUT_BYTES }),
    };
  } catch (error) {
    if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge(name);
    throw new Refusal("file", `cannot undo gzip: ${(error as Error).message}`, { file: name });
  }
}

function gathered(chunks: Iterable<Uint8Array>, name: string): Uint8Array {
  const kept: Uint8Array[] = [];
  let length = 0;
  for (const chunk of chunks) {
    if ((length += chunk.length) > MAX_INPUT_BYTES) throw tooLarge(name);
    kept.push(chunk);
  }
  return Buffer.concat(kept);
}

function* rawChunks(path: string): Generator<Uint8Array> {
  let descriptor: number | undefined;
  try {
    descriptor = path === "-" ? undefined : openSync(path, "r");
    yield* readChunks(descriptor ?? STDIN);
  } catch (error) {
    throw refusalFor("read", nameOf(path), error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function statusOf(path: string): Stats | undefined {
  try {
    return path === "-" ? undefined : statSync(path);
  } catch {
    return undefined;
  }
}

/** Whether there is something to read at `path`: a file, a pipe or a device. */
export function isFile(path: string): boolean {
  return statusOf(path)?.isDirectory() === false;
}

/** The whole of a file, or of stdin for "-". */
export function readSource(path: string): Source {
  const [name, status] = [nameOf(path), statusOf(path)];
  if (!status?.isFile()) return decompressed(name, gathered(rawChunks(path), name));
  if (status.size > MAX_INPUT_BYTES) throw tooLarge(name);
  try {
    return decompressed(name, readFileSync(path));
  } catch (error) {
    throw refusalFor("read", name, error);
  }
}

/** An input of any length, a piece at a time. */
export interface Stream {
  readonly name: string;
  /** A regular file can be read again. */
  readonly repeatable: boolean;
  chunks(): Iterable<Uint8Array>;
}

/** A file, or stdin for "-". A gzipped one comes in one piece, within the limit of a whole input. */
export function streamOf(path: string): Stream {
  const name = nameOf(path);
  function* chunks(): Generator<Uint8Array> {
    const raw = rawChunks(path);
    try {
      const { value: first, done } = raw.next();
      if (done) return;
      if (isGzip(first)) yield decompressed(name, Buffer.concat([first, gathered(raw, name)])).bytes;
      else {
        yield first;
        yield* raw;
      }
    } finally {
      raw.return(undefined);
    }
  }
  return { name, repeatable: statusOf(path)?.isFile() === true, chunks };
}

/** Somewhere to write. What is written counts only after `commit`. */
export interface Output {
  write(data: string | Uint8Array): void;
  commit(): void;
  /** Harmless after `commit`. */
  discard(): void;
}

/** A file that is replaced whole or not at all, by renaming a neighbour. A device or a pipe is written in place. */
export class AtomicFile implements Output {
  private readonly target: string;
  private readonly temporary?: string;
  private descriptor?: number;
  private readonly writer = new BufferedWriter((data) =>
    this.guarded(() => writeFully(this.descriptor as number, data)),
  );

  constructor(private readonly path: string) {
    const old = this.guarded(() => statSync(path, { throwIfNoEntry: false }));
    this.target = old?.isFile() ? realpathSync(path) : path;
    if (!old || old.isFile())
      this.temporary = join(dirname(this.target), `.${basename(this.target)}.${process.pid}.tmp`);
    this.descriptor = this.guarded(() => openSync(this.temporary ?? path, "w", old?.mode));
  }

  write(data: string | Uint8Array): void {
    this.writer.write(data);
  }

  commit(): void {
    this.writer.flush();
    this.guarded(() => {
      this.close();
      if (this.temporary) renameSync(this.temporary, this.target);
    });
  }

  discard(): void {
    this.close();
    if (this.temporary) rmSync(this.temporary, { force: true });
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private guarded<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw refusalFor("write", this.path, error);
    }
  }
}
