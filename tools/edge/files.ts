// Reading inputs: files and stdin, whole or as a stream, with gzip undone.
import { closeSync, openSync, readFileSync, type Stats, statSync } from "node:fs";
import { MAX_TEXT_BYTES, mebibytes } from "../../formats/limits.ts";
import type { Source } from "../../formats/source.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { errorCode, readChunks, refusalFor, STDIN } from "./streams.ts";

/** Node reads no more at once. A pipe or a gzipped file shows its size only as it fills memory, so it gets less. */
const MAX_FILE_BYTES = 2000 * 2 ** 20;
const MAX_STREAM_BYTES = MAX_TEXT_BYTES;
const GZIP_MAGIC = [0x1f, 0x8b];

const isGzip = (bytes: Uint8Array): boolean => GZIP_MAGIC.every((byte, at) => bytes[at] === byte);
const nameOf = (path: string): string => (path === "-" ? "<stdin>" : path);

function tooLarge(file: string, limit = MAX_STREAM_BYTES): Refusal {
  return new Refusal("too-large", `the input is larger than ${mebibytes(limit)}`, { file });
}

function decompressed(name: string, bytes: Uint8Array): Source {
  if (!isGzip(bytes)) return { name, bytes };
  try {
    return {
      name,
      bytes: process.getBuiltinModule("node:zlib").gunzipSync(bytes, { maxOutputLength: MAX_STREAM_BYTES }),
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
    if ((length += chunk.length) > MAX_STREAM_BYTES) throw tooLarge(name);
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
  if (status.size > MAX_FILE_BYTES) throw tooLarge(name, MAX_FILE_BYTES);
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
