/** Characters that no escape keeps from meaning something in a rule. */
const UNSPEAKABLE = /[\p{Cc};=|%\\()*?[]|^~|&$/u;

/** A path as one word of a rule. */
export function makeWord(path: string): string {
  return path.replace(/[ #:]/g, "\\$&").replaceAll("$", "$$$$");
}

/**
 * Rules that make `target` depend on `files`, and that keep make going if one of them is deleted.
 * If make cannot spell a file's name, the target is always out of date, which is slow but never wrong.
 */
export function dependencyRules(target: string, files: readonly string[]): string {
  if (UNSPEAKABLE.test(target)) return "";
  const words = [...new Set(files.map((file) => (UNSPEAKABLE.test(file) ? "moskit-always" : makeWord(file))))];
  return [`${makeWord(target)}: ${words.join(" ")}`, ...words.map((word) => `${word}:`), ""].join("\n");
}
