// Values in binary, octal and hexadecimal (manual, 5.3).
import { STATE_LETTERS } from "../../../lib/sim/causes.ts";
import { LOW, X } from "../../../lib/sim/values.ts";

/** The bits of one digit. */
export type Radix = 1 | 3 | 4;
export const BINARY: Radix = 1;
export const HEXADECIMAL: Radix = 4;

export const RADIX_NAMES: Record<Radix, string> = { 1: "binary", 3: "octal", 4: "hexadecimal" };
const OPTIONS = new Map<string, Radix>(Object.entries({ "/b": 1, "/o": 3, "/h": 4, "/B": 1, "/O": 3, "/H": 4 }));

/** The radix that a word such as "/h" chooses. */
export function radixOption(text: string): Radix | undefined {
  return OPTIONS.get(text);
}

/** Most significant first; undefined unless the text is all digits and Xs. */
export function parseDigits(text: string, radix: Radix): number[] | undefined {
  const values: number[] = [];
  for (const letter of text) {
    const unknown = letter === "x" || letter === "X";
    const digit = unknown ? 0 : parseInt(letter, 2 ** radix);
    if (Number.isNaN(digit)) return undefined;
    for (let bit = radix - 1; bit >= 0; bit--) values.push(unknown ? X : (digit >> bit) & 1);
  }
  return values.length > 0 ? values : undefined;
}

/** Digits' bits at another width, padded with zeros. Undefined if that loses a 1 or a whole X digit. */
export function fitted(values: readonly number[], width: number, radix: Radix): number[] | undefined {
  const excess = values.length - width;
  if (excess <= 0) return [...Array<number>(-excess).fill(LOW), ...values];
  const wholeDigits = excess - (excess % radix);
  const lost = values.some((value, bit) => bit < excess && value !== LOW && (value !== X || bit < wholeDigits));
  return lost ? undefined : values.slice(excess);
}

/** In binary an X shows its cause, if the states have one. A wider digit is X if any of its bits is. */
export function digitsText(states: readonly number[], radix: Radix): string {
  let text = "";
  if (radix === BINARY) for (const state of states) text += STATE_LETTERS[state];
  else {
    for (let end = states.length; end > 0; end -= radix) {
      const bits = states.slice(Math.max(0, end - radix), end);
      const digit = bits.reduce((sum, bit) => 2 * sum + bit, 0);
      text = (bits.some((bit) => bit >= X) ? "X" : digit.toString(16).toUpperCase()) + text;
    }
  }
  return text;
}
