// By SPICE's rule the first line is a title, but many files have none: it is one unless it reads as a device.
import { textOf } from "../source.ts";
import type { Card } from "./cards.ts";
import { spiceNumber } from "./expression.ts";
import { callFields, fieldsOf } from "./fields.ts";

/** The name of what an X card calls. */
export const calleeOf = (card: Card): string =>
  callFields(card).words.findLast((word) => !/^\$pins$/i.test(word)) ?? "";

/** `cards` are those outside any subcircuit; `isKnown` tells whether an M or X card may name this model. */
export function beginsWithTitle(cards: readonly Card[], isKnown: (model: string, card: "m" | "x") => boolean): boolean {
  const [card] = cards;
  if (card.text[0] === "." || textOf(card.source).slice(0, card.start).trim() !== "") return false;
  const { words, assignments } = fieldsOf(card);
  const letter = card.text[0].toLowerCase();
  if (letter === "x") return !(isKnown(calleeOf(card), "x") || /^xi?_?\d/i.test(card.text));
  if (letter === "m") {
    if (words.length < 5) return true;
    const isCard = /^m[np]?_?\d/i.test(words[0]) || (words.length <= 6 && isKnown(words[words.length - 1], "m"));
    return assignments.length === 0 && !isCard;
  }
  const value = words[3] ?? assignments[0]?.[1] ?? "";
  const isValue = !Number.isNaN(spiceNumber(value)) || /^(?:[{']|(?:dc|pulse|pwl|sin|short)\b)/i.test(value);
  if (!/[rclvi]/.test(letter) || !isValue) return true;
  // "Ring oscillator with 5 stages" has the form of a resistor, but nothing else is on its nodes.
  const ends = words.slice(1, 3).map((word) => word.toLowerCase());
  const shares = (other: Card): boolean => fieldsOf(other).words.some((word) => ends.includes(word.toLowerCase()));
  return !/\d/.test(words[0]) && !cards.some((other) => other !== card && shares(other));
}
