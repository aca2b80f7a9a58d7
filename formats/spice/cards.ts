// The lines of a SPICE file as cards: continuation lines joined, comments removed.
import { type FilePosition, Refusal } from "../../lib/diagnostics/finding.ts";
import { positionAt, type Source, textOf } from "../source.ts";

export interface Card {
  readonly source: Source;
  /** Where it begins in the source's text. */
  readonly start: number;
  text: string;
}

export interface Fields {
  /** The words that are no assignment, the card's name first. */
  readonly words: string[];
  /** The assignments in their order, names as written. */
  readonly assignments: [name: string, value: string][];
}

/** CDL's directives and moskit's own are comments to a simulator. */
const DIRECTIVE_IN_COMMENT = /^\*\.(?:pininfo|connect|global|moskit)\s/i;
/** ";" anywhere, or "$" or "//" at the start of a word; CDL's "$PINS" is no comment. */
const TRAILING_COMMENT = /;|(?<=^|\s)(?:\$(?!PINS\s)|\/\/)/i;
/** A word, in which quotes, braces and parentheses may hold blanks; or "=". */
const FIELD = /(?:\\.|'[^']*'|"[^"]*"|\{[^}]*\}|\((?:[^()=]|\([^()]*\))*\)|[^\s=,])+|=/g;
const PLAIN_FIELD = /[^\s=,]+|=/g;

function withoutComment(line: string): string {
  const comment = line.search(TRAILING_COMMENT);
  return comment < 0 ? line : line.slice(0, comment);
}

export function* cardsOf(source: Source): Generator<Card> {
  const text = textOf(source);
  let card: Card | undefined;
  let continues = false;
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    const whole = text.slice(start, end).trimStart();
    let line = whole[0] !== "*" ? withoutComment(whole).trimEnd() : DIRECTIVE_IN_COMMENT.test(whole) ? whole : "";
    if (line === "") continue;
    const continued = continues;
    continues = line.endsWith("\\\\") || line.endsWith(" \\");
    if (continues) line = line.replace(/\\\\?$/, "");
    if (line[0] === "+" || continued) {
      if (card) card.text += ` ${line[0] === "+" ? line.slice(1) : line}`;
    } else {
      if (card) yield card;
      card = { source, start: end - whole.length, text: line[0] === "*" ? line.slice(1) : line };
    }
  }
  if (card) yield card;
}

export function fieldsOf(text: string): Fields {
  const tokens = text.match(/['"{(\\]/.test(text) ? FIELD : PLAIN_FIELD) ?? [];
  const fields: Fields = { words: [], assignments: [] };
  for (let at = 0; at < tokens.length; at++) {
    if (tokens[at + 1] === "=") {
      fields.assignments.push([tokens[at], tokens[at + 2] ?? ""]);
      at += 2;
    } else if (!/^params?:$/i.test(tokens[at])) fields.words.push(tokens[at]);
  }
  return fields;
}

/** The last value given to a lower-case name. */
export function assigned({ assignments }: Fields, name: string): string | undefined {
  return assignments.findLast(([key]) => key.length === name.length && key.toLowerCase() === name)?.[1];
}

/** The directive that a card is, in lower case, or "". */
export function directiveOf({ text }: Card): string {
  return text[0] === "." ? (/^\.\w*/.exec(text) as string[])[0].toLowerCase() : "";
}

export function positionOf(card: Card): FilePosition {
  return positionAt(card.source, card.start);
}

export function refusalAt(card: Card, message: string, rule = "spice-syntax"): Refusal {
  return new Refusal(rule, message, positionOf(card));
}
