import { realpathSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { type FSWatcher, watch } from "chokidar";

/** A save is several events; act when they have stopped for this long. */
const QUIET_MILLISECONDS = 15;
const FOLDER_POLL_MILLISECONDS = 500;

function identityOf(folder: string): string {
  try {
    const { ino, birthtimeMs } = statSync(folder);
    return `${ino} ${birthtimeMs}`;
  } catch {
    return "";
  }
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/**
 * Says when some files may have changed; the caller compares their contents. It watches their folders and not the
 * files, since an atomic save replaces the file, and takes chokidar's raw events, since it drops a change that closely
 * follows another.
 */
export class FileFollower {
  private readonly names = new Set<string>();
  private readonly folders = new Map<string, { identity: string; watcher?: FSWatcher }>();
  private readonly poll = setInterval(() => this.checkFolders(), FOLDER_POLL_MILLISECONDS);
  private quiet?: NodeJS.Timeout;

  constructor(
    private readonly onTouch: () => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  follow(path: string): void {
    for (const file of [resolve(path), realPath(resolve(path))]) {
      this.names.add(basename(file));
      if (!this.folders.has(dirname(file))) this.watchFolder(dirname(file));
    }
  }

  async close(): Promise<void> {
    clearInterval(this.poll);
    clearTimeout(this.quiet);
    await Promise.all([...this.folders.values()].map(({ watcher }) => watcher?.close()));
  }

  private watchFolder(folder: string): void {
    const identity = identityOf(folder);
    const watcher =
      identity === ""
        ? undefined
        : watch(folder, { depth: 0, ignoreInitial: true, ignored: (path) => path !== folder });
    watcher
      ?.on("raw", (_, name) => (!name || this.names.has(basename(name))) && this.touched())
      // A save before the watcher was ready made no event.
      .on("ready", () => this.touched())
      .on("error", this.onError);
    this.folders.set(folder, { identity, watcher });
  }

  /** A watcher dies with its folder, as when a build or a checkout removes it and makes it again. */
  private checkFolders(): void {
    for (const [folder, { identity, watcher }] of this.folders) {
      if (identityOf(folder) === identity) continue;
      void watcher?.close();
      this.watchFolder(folder);
      this.touched();
    }
  }

  private touched(): void {
    clearTimeout(this.quiet);
    this.quiet = setTimeout(this.onTouch, QUIET_MILLISECONDS);
  }
}
