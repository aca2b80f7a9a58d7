import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

// Tests and benchmarks run from the project's root.
const CORPUS = resolve(process.env.MOSKIT_CORPUS ?? "../shared/corpus");

export const corpus = (path) => join(CORPUS, path);

/** `need` is "corpus" or a program on the PATH. */
export const isPresent = (need) =>
  need === "corpus"
    ? existsSync(CORPUS)
    : process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, need)));
