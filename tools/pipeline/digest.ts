import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";

export function digestOf(bytes: Uint8Array): string {
  return createHash("sha1").update(bytes).digest("base64");
}

/** "" for anything but a readable file: reading a pipe here would take its data from the command. */
export function fileDigest(path: string): string {
  try {
    return statSync(path).isFile() ? digestOf(readFileSync(path)) : "";
  } catch {
    return "";
  }
}

/** By path, the digest that a file had when it was read. */
export type Readings = Map<string, string>;

export function anyChanged(readings: Readings): boolean {
  return [...readings].some(([path, digest]) => fileDigest(path) !== digest);
}
