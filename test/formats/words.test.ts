import fc from "fast-check";
import { expect, test } from "vitest";
import { WordScanner } from "../../formats/words.ts";
import { sourceOf } from "../support/netlists.ts";

test("a word's number is the one that JavaScript reads", () => {
  const word = fc.oneof(fc.stringMatching(/^-?\d{0,10}\.?\d{1,9}$/), fc.stringMatching(/^[-+.e019]{1,4}$/));
  fc.assert(
    fc.property(word, (text) => {
      const words = new WordScanner(sourceOf(` ${text} `), "test");
      words.advance();
      expect(words.number()).toBe(Number(text));
    }),
  );
});
