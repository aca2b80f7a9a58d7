// How NTK in use departs from the manual.
import { HEADER_WORD } from "./header.ts";
import type { NtkScanner } from "./scanner.ts";

/**
 * Electric leaves the ";" off internal nodes, and lets cells use the supplies undeclared. COSMOS and Voss tell case
 * apart, declare supplies with "+" and "-", number their nodes, and mark transistors' delay and direction.
 */
export type Dialect = "manual" | "electric" | "cosmos";

const HEAD_LENGTH = 1 << 16;
const OURS = new RegExp(`^\\s*\\|\\s+${HEADER_WORD}\\s`);
const ELECTRIC = /^\| (?:Top-level c|C)ell \S.*\{\w+\} ;|^s \d+ [^\s;]+[ \t]*\n\s*[snpd] \d+ /m;
const COSMOS = /(?:^|;)[ \t]*(?:[+-]\s[^;]*;|[isS]\s(?:[^;]*\s)?#\d+\s+;)/m;

export const DIALECT_NOTES: Partial<Record<Dialect, string>> = {
  electric: "read as Electric's NTK, which gives every transistor one strength, and writes depletion loads as n",
  cosmos: "read as the NTK of COSMOS and Voss, whose names are case-sensitive",
};

export function dialectOf(words: NtkScanner): Dialect {
  const head = words.slice(0, HEAD_LENGTH);
  if (OURS.test(head)) return "manual";
  if (ELECTRIC.test(head)) return "electric";
  return COSMOS.test(head.replace(/(?<=^|;)[ \t]*\|\s[^;]*;/gm, "")) ? "cosmos" : "manual";
}

/** The marks of COSMOS that change a transistor's meaning. "U", unit delay, is what every transistor has here. */
export const UNMODELLED_MARKS: Record<string, string> = {
  Z: "a zero-delay transistor (Z)",
  ">": "a one-way transistor (>)",
  "<": "a one-way transistor (<)",
};
