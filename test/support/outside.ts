// What some tests need from outside the project: the corpus, and peer tools. Without it they skip; in CI they fail.
import { test } from "vitest";
import { isPresent } from "./presence.ts";

export { corpus } from "./presence.ts";

/** `testWith("corpus", "magic")("title", body)`: each need is "corpus" or a program on the PATH. */
export function testWith(...needs) {
  const missing = needs.filter((need) => !isPresent(need));
  if (missing.length === 0) return test;
  return (title) =>
    test(title, ({ skip }) => {
      if (process.env.CI) throw new Error(`CI must have ${missing.join(", ")}`);
      skip(`needs ${missing.join(", ")}`);
    });
}
