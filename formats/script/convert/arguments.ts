// The words of CONVERT's commands (manual, section 7.1).
import type { Ratio } from "../../../lib/assign/manual.ts";
import { didYouMean } from "../../../lib/diagnostics/wording.ts";
import type { NetlistEditor } from "../../../lib/netlist/editor.ts";
import { MAX_RANK, NONE, TYPE_LETTERS } from "../../../lib/netlist/netlist.ts";
import { refuseWord, type Word } from "../lines.ts";

/** In the right side. Each is tried as the cut. */
const MOST_COLONS = 200;

function part({ text, position }: Word, from: number, to?: number): Word {
  return { text: text.slice(from, to), position: { ...position, column: (position.column ?? 1) + from } };
}

/** The two sides of "left:right". A name may hold colons itself, so the cut is at the last that `fits`. */
export function halves(
  word: Word,
  form: string,
  fits: (left: string, right: string) => boolean = () => true,
): [Word, Word] {
  const colons = Array.from(word.text.matchAll(/(?<=.):(?=.)/g), ({ index }) => index);
  if (colons.length === 0) throw refuseWord(word, `expected ${form}, not "${word.text}"`);
  const at =
    colons.slice(-MOST_COLONS).findLast((colon) => fits(word.text.slice(0, colon), word.text.slice(colon + 1))) ??
    colons[colons.length - 1];
  return [part(word, 0, at), part(word, at + 1)];
}

export function abbreviates(text: string, keyword: string): boolean {
  return keyword.startsWith(text.toLowerCase());
}

export function isTransistorName(text: string): boolean {
  return /^\$\d+$/.test(text);
}

export function transistorName(transistor: number): string {
  return `$${transistor + 1}`;
}

export function transistorAt(editor: NetlistEditor, word: Word): number {
  if (!isTransistorName(word.text)) throw refuseWord(word, `expected a transistor such as $12, not "${word.text}"`);
  const transistor = Number(word.text.slice(1)) - 1;
  if (editor.deletedTransistors.has(transistor)) throw refuseWord(word, `transistor ${word.text} has been deleted`);
  if (transistor >= 0 && transistor < editor.parts.transistorCount) return transistor;
  throw refuseWord(word, `there is no transistor ${word.text}; status NODE lists those on a node`);
}

export function nodeAt(editor: NetlistEditor, word: Word): number {
  const node = editor.find(word.text);
  if (node !== NONE) return node;
  throw refuseWord(word, `there is no node ${word.text}${didYouMean(word.text, editor.allNames())}`);
}

export function rankAt(word: Word, expected: string): number {
  const rank = Number(word.text);
  if (/^\d+$/.test(word.text) && rank >= 1 && rank <= MAX_RANK) return rank;
  throw refuseWord(word, `expected ${expected} from 1 to ${MAX_RANK}, not "${word.text}"`);
}

/** A storage node's size, or "input". */
export function nodeTypeAt(word: Word): number | "input" {
  return abbreviates(word.text, "input") ? "input" : rankAt(word, "input or a size");
}

/** NONE if the word is no transistor type. */
export function transistorTypeOf({ text }: Word): number {
  return TYPE_LETTERS.findIndex((letter) => abbreviates(text, `${letter}-type`));
}

export function realAt(word: Word): number {
  const value = Number(word.text);
  if (/^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(word.text) && Number.isFinite(value)) return value;
  throw refuseWord(word, `expected a number that is not negative, not "${word.text}"`);
}

/** "k1" or "k1,k2". */
export function ratioAt(word: Word): Ratio {
  const comma = word.text.indexOf(",");
  const k1 = realAt(comma < 0 ? word : part(word, 0, comma));
  const k2 = comma < 0 ? k1 : realAt(part(word, comma + 1));
  if (k1 !== 0 && Math.min(k1, k2) < 1) throw refuseWord(word, "a factor must be at least 1, or the first one 0");
  return { k1, k2 };
}

/** Closes up the blanks that people leave around the comma of "ratio:3, 4". */
export function withCommasClosed(words: readonly Word[]): Word[] {
  const closed: Word[] = [];
  for (const word of words) {
    const last = closed.at(-1);
    if (last && (last.text.endsWith(",") || word.text.startsWith(",")))
      closed[closed.length - 1] = { ...last, text: last.text + word.text };
    else closed.push(word);
  }
  return closed;
}
