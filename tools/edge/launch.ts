// Runs the bundle from V8's code cache. Start-up is paid at every stage of a pipe, and most of it was compiling.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

// It comes from the build.
declare const COMMAND_NAMES: readonly string[];

/** Each command has a cache of the functions that its first run called. Only the same Node can read it. */
function cachePath(program: string): string {
  const command = program === "moskit" && COMMAND_NAMES.includes(process.argv[2]) ? process.argv[2] : program;
  return join(__dirname, "cache", `${process.version}-${process.platform}-${process.arch}`, command);
}

function readCache(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** V8 trusts a cache, so it is written whole or not at all. */
function writeCache(path: string, script: Script): void {
  const temporary = `${path}.${Math.random()}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(temporary, script.createCachedData());
      renameSync(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch {
    // A read-only installation only starts more slowly.
  }
}

/** Starts a program of tools/bin. */
export function launch(program: string): void {
  const [filename, cache] = [join(__dirname, "bundle.js"), cachePath(program)];
  const cachedData = readCache(cache);
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) process.once("exit", () => writeCache(cache, script));
  script.runInThisContext()(program, require, pathToFileURL(filename).href);
}
