// Writing an output file whole or not at all.
import { closeSync, fchmodSync, openSync, readSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { BufferedWriter, refusalFor, writeFully } from "./streams.ts";

const COPY_BYTES = 1 << 20;
const PERMISSION_BITS = 0o777;

/** Somewhere to write. What is written counts only after `commit`. */
export interface Output {
  write(data: string | Uint8Array): void;
  commit(): void;
  /** Harmless after `commit`. */
  discard(): void;
}

/** In the target's folder, since a rename is atomic only within one file system. Machines may share that folder. */
function neighbourOf(target: string): string {
  return join(dirname(target), `.moskit-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** A file without a name: the system takes it back however the process ends. */
function openSpool(target: string): number {
  const path = neighbourOf(target);
  const spool = openSync(path, "wx+");
  rmSync(path);
  return spool;
}

function copyAll(from: number, to: number): void {
  const buffer = Buffer.allocUnsafe(COPY_BYTES);
  for (let at = 0, length; (length = readSync(from, buffer, 0, COPY_BYTES, at)) > 0; at += length)
    writeFully(to, buffer.subarray(0, length));
}

function replaceWith(spool: number, target: string, mode: number | undefined): void {
  const path = neighbourOf(target);
  try {
    const copy = openSync(path, "wx");
    try {
      if (mode !== undefined) fchmodSync(copy, mode & PERMISSION_BITS);
      copyAll(spool, copy);
    } finally {
      closeSync(copy);
    }
    renameSync(path, target);
  } finally {
    rmSync(path, { force: true });
  }
}

/**
 * A regular file is spooled and then renamed into place. Commands are too busy to answer a signal, so the spool has
 * no name for Ctrl-C to leave behind. A device or a pipe is written in place.
 */
export class OutputFile implements Output {
  /** What `commit` replaces, at the end of any symbolic links. */
  private readonly target?: string;
  private readonly mode?: number;
  private descriptor?: number;
  private readonly writer = new BufferedWriter((data) =>
    this.guarded(() => writeFully(this.descriptor as number, data)),
  );

  constructor(private readonly path: string) {
    const old = this.guarded(() => statSync(path, { throwIfNoEntry: false }));
    const target = !old ? path : old.isFile() ? realpathSync(path) : undefined;
    [this.target, this.mode] = [target, old?.mode];
    this.descriptor = this.guarded(() => (target === undefined ? openSync(path, "w") : openSpool(target)));
  }

  write(data: string | Uint8Array): void {
    this.writer.write(data);
  }

  commit(): void {
    this.writer.flush();
    const { descriptor, target, mode } = this;
    if (descriptor !== undefined && target !== undefined) this.guarded(() => replaceWith(descriptor, target, mode));
    this.discard();
  }

  discard(): void {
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
