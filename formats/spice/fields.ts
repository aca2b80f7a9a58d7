// A card as words and assignments.
import { MAX_WORDS } from "../limits.ts";
import { type Card, refusalAt } from "./cards.ts";

export interface Fields {
  /** The words that are no assignment, the card's name first. */
  readonly words: string[];
  /** The assignments in their order, names as written. */
  readonly assignments: [name: string, value: string][];
}

/** A word, or "=", in a card that has no quotes, brackets or backslashes. */
const PLAIN_TOKEN = /[^\s=,]+|=/g;
const GROUPING = /['"{(\\]/;
const PLAIN_RUN = /[^\s=,'"{(\\]*/y;
const SEPARATORS = /[\s,]*/y;
const CLOSERS: Record<string, string> = { "(": ")", "{": "}", "'": "'", '"': '"' };

function endOfMatch(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : from;
}

/** Where the group that opens at `start` closes, or -1. */
function closerOf(text: string, start: number): number {
  const [opener, closer] = [text[start], CLOSERS[text[start]]];
  for (let at = start + 1, depth = 1; at < text.length; at++) {
    if (text[at] === closer && --depth === 0) return at;
    if (text[at] === opener) depth++;
  }
  return -1;
}

/** Within a word, quotes, braces and parentheses may hold anything. One that is not closed is a plain character. */
function groupedTokens(text: string): string[] {
  const tokens: string[] = [];
  const unclosed = new Set<string>();
  for (let start, end = 0; (start = endOfMatch(SEPARATORS, text, end)) < text.length && tokens.length <= MAX_WORDS;) {
    end = start + 1;
    if (text[start] !== "=") {
      end = endOfMatch(PLAIN_RUN, text, start);
      for (let mark; GROUPING.test((mark = text.charAt(end))); end = endOfMatch(PLAIN_RUN, text, end + 1)) {
        const last = mark === "\\" ? end + 1 : unclosed.has(mark) ? -1 : closerOf(text, end);
        if (last < 0) unclosed.add(mark);
        else end = last;
      }
    }
    tokens.push(text.slice(start, end));
  }
  return tokens;
}

/** `text` is the card's own, or a changed copy of it. */
export function fieldsOf(card: Card, text = card.text): Fields {
  const isPlain = text.length < MAX_WORDS && !GROUPING.test(text);
  const tokens = isPlain ? (text.match(PLAIN_TOKEN) ?? []) : groupedTokens(text);
  if (tokens.length > MAX_WORDS) throw refusalAt(card, `a card has more than ${MAX_WORDS} words`, "too-large");
  const { words, assignments }: Fields = { words: [], assignments: [] };
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    if (tokens[at + 1] === "=") {
      assignments.push([token.includes(":") ? token.replace(/^params?:/i, "") : token, tokens[at + 2] ?? ""]);
      // The further values of a list, as in "ic=1,2,3", are no words.
      for (at += 2; /^[-+.\d{']/.test(tokens[at + 1] ?? "") && tokens[at + 2] !== "=";) at++;
    } else if (!token.endsWith(":") || !/^params?:$/i.test(token)) words.push(token);
  }
  return { words, assignments };
}

/** The fields of a .subckt or X card, without the parentheses that may surround its nodes, or CDL's "/". */
export function callFields(card: Card): Fields {
  const { text } = card;
  const fields = fieldsOf(card, text.includes("(") ? text.replace(/^([^=(]*\s)\(([^()]*)\)/, "$1 $2 ") : text);
  const words = fields.words.filter((word) => word !== "/");
  if (words.length > 1 && text[0] !== ".") words.push((words.pop() as string).replace(/^\/(?=[^/]+$)/, ""));
  return { words, assignments: fields.assignments };
}

/** The last value given to a lower-case name. */
export function assigned({ assignments }: Fields, name: string): string | undefined {
  return assignments.findLast(([key]) => key.length === name.length && key.toLowerCase() === name)?.[1];
}
