import { fileURLToPath } from "node:url";

/** A file of the installed package, by its path from the package's root. This code runs from dist. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}
