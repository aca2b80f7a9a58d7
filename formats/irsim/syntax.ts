// The words of IRSIM's command files: lines, name patterns and vector values.
import { counted } from "../../lib/diagnostics/wording.ts";
import { HIGH, LOW, X } from "../../lib/sim/values.ts";
import { type CommandLine, commandLines, refuseWord, type Word } from "../script/lines.ts";

const MOST_EXPANSIONS = 1 << 16;
const LONGEST_PATTERN = 4096;
const ITERATOR = /\{(\d+):(\d+)(?::(\d+))?\}/;
const NUMBER = /^(-?)[0%]([bodhx])([\da-f]+)$/i;
const PREFIXES: Record<string, string> = { b: "0b", o: "0o", d: "", h: "0x", x: "0x" };

/** In a value that is driven, "x" lets the node go; "u" drives it to X. */
export const RELEASE = 3;
const LETTERS: Record<string, number> = { 0: LOW, l: LOW, 1: HIGH, h: HIGH, u: X, x: RELEASE };

/** A "\" at the end of a line continues it. */
export function irsimLines(text: string, file: string): Generator<CommandLine> {
  return commandLines(text, file, 1, /\\\s*$/);
}

/** "a{2:0}" is a2, a1 and a0; a third number is the stride. Tcl's backslashes before brackets are dropped. */
export function expandIterators(words: readonly Word[]): Word[] {
  const done: Word[] = [];
  let expansions = 0;
  for (const word of words) {
    const pending = [word.text.replace(/\\(?=[[\]<>])/g, "")];
    for (let text; (text = pending.pop()) !== undefined;) {
      const match = ITERATOR.exec(text);
      if (!match) {
        done.push({ ...word, text });
        continue;
      }
      const [head, tail] = [text.slice(0, match.index), text.slice(match.index + match[0].length)];
      const [first, last, step] = [Number(match[1]), Number(match[2]), Number(match[3]) || 1];
      const count = Math.floor(Math.abs(last - first) / step) + 1;
      if (!((expansions += count) <= MOST_EXPANSIONS) || text.length > LONGEST_PATTERN)
        throw refuseWord(
          word,
          `the ranges of this command stand for more than ${MOST_EXPANSIONS} names, or too long ones`,
        );
      for (let index = count - 1; index >= 0; index--)
        pending.push(`${head}${first + Math.sign(last - first) * step * index}${tail}`);
    }
  }
  return done;
}

/** Whether a name fits a pattern in which "*" stands for any text, in any case. */
export function fitsPattern(pattern: string, name: string): boolean {
  const [first, ...parts] = pattern.toLowerCase().split("*");
  const [folded, last] = [name.toLowerCase(), parts.pop() ?? ""];
  let at = first.length;
  for (const part of parts) {
    at = folded.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return folded.startsWith(first) && folded.endsWith(last) && at <= folded.length - last.length;
}

/** A letter for each bit, or a number after 0b, 0o, 0d, 0h or 0x. */
export function parseBits(word: Word, width: number): number[] {
  const text = word.text.toLowerCase();
  if (text.length === width && /^[01hlux]+$/.test(text) && !/^0h/.test(text))
    return Array.from(text, (letter) => LETTERS[letter]);
  const [, minus, radix, digits] = NUMBER.exec(text) ?? [];
  const refusal = refuseWord(word, `"${word.text}" is not a value of ${counted(width, "bit")}`);
  let magnitude: bigint;
  try {
    magnitude = BigInt(PREFIXES[radix] + digits);
  } catch {
    throw refusal;
  }
  if (magnitude >> BigInt(width) !== 0n) throw refusal;
  return Array.from(
    BigInt.asUintN(width, minus ? -magnitude : magnitude)
      .toString(2)
      .padStart(width, "0"),
    Number,
  );
}
