// The lines of a SPICE file as cards: continuation lines joined, comments removed.
import { type FilePosition, Refusal } from "../../lib/diagnostics/finding.ts";
import { positionAt, type Source, wordTextOf } from "../source.ts";

export interface Card {
  readonly source: Source;
  /** Where it begins in the source's text. */
  readonly start: number;
  text: string;
}

/** The directives of CDL and xschem, and moskit's own, are comments to a simulator. */
const DIRECTIVE_IN_COMMENT = /^\*\.(?:pininfo|connect|global|ipin|opin|iopin|moskit)\s/i;
/** ";" anywhere, or "$" or "//" at the start of a word; CDL's "$PINS" is no comment, nor is "$PDK_ROOT/" in a path. */
const TRAILING_COMMENT = /;|(?<=^|\s)(?:\$(?!PINS\b)|\/\/)/i;
const TRAILING_COMMENT_AFTER_PATH = /\s(?:;|\$(?![\w{}:]+\/)|\/\/\s)/;
const PATH_CARD = /^\.(?:inc|lib)/i;
/**
 * How KLayout and Magic, if told to number their nets, give the names; each with a sign that the tool wrote the file.
 */
const NET_NAME_COMMENTS = [
  { sign: "\n* device instance ", comment: /^\* net (\d+) (\S.*)/, card: ".netname $1 $2" },
  { sign: "* SPICE2 file created from ", comment: /^\*\* (\S+) == (\d+)$/, card: ".netname $2 $1" },
];

function withoutComment(line: string): string {
  const comment = line.search(line[0] === "." && PATH_CARD.test(line) ? TRAILING_COMMENT_AFTER_PATH : TRAILING_COMMENT);
  return (comment < 0 ? line : line.slice(0, comment)).trimEnd();
}

export function* cardsOf(source: Source): Generator<Card> {
  const text = wordTextOf(source);
  const naming = NET_NAME_COMMENTS.find(({ sign }) => text.includes(sign));
  const directiveIn = (comment: string): string => {
    if (DIRECTIVE_IN_COMMENT.test(comment)) return comment.slice(1).trimEnd();
    return naming?.comment.test(comment) ? comment.replace(naming.comment, naming.card) : "";
  };
  let card: Card | undefined;
  let continues = false;
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    const whole = text.slice(start, end).trimStart();
    let line = whole[0] === "*" ? directiveIn(whole.trimEnd()) : withoutComment(whole);
    if (line === "") continue;
    const continued = continues;
    continues = line.endsWith("\\\\") || line.endsWith(" \\");
    if (continues) line = line.replace(/\\\\?$/, "");
    if (line[0] === "+" || continued) {
      if (card) card.text += ` ${line[0] === "+" ? line.slice(1) : line}`;
    } else if (line !== "") {
      if (card) yield card;
      card = { source, start: end - whole.length, text: line };
    }
  }
  if (card) yield card;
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
