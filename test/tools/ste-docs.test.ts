import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readLiberty } from "../../formats/liberty/read.ts";
import { readSpecification } from "../../formats/ste/read.ts";
import { moskit, ROOT, scratch } from "../support/cli.ts";
import { sourceOf } from "../support/netlists.ts";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const blocksOf = (page, language) =>
  [...read(`docs/${page}.md`).matchAll(/^```(\w+)\n([^]*?)^```/gm)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);

test("the tutorial's commands print what it says", () => {
  const cwd = scratch({ "shift.cif": read("examples/shift-register/shift.cif") });
  for (const text of blocksOf("tutorial", "ste")) writeFileSync(join(cwd, /^# (.*)/.exec(text)[1]), text);
  const sessions = blocksOf("tutorial", "console");
  const replayed = sessions.map((session) => {
    const [line, words] = /^\$ moskit (.*)\n/.exec(session);
    const { stdout, stderr } = moskit(words.split(" "), { cwd });
    return line + stdout + stderr;
  });
  expect(replayed).toEqual(sessions);
  expect(sessions).toHaveLength(5);
});

test("the examples of the reference pages can be read", () => {
  const names = blocksOf("assertions", "ste").map((text) => readSpecification(sourceOf(text))[0].name);
  expect(names).toEqual(["product", "holds_for_ever", "keeps"]);
  expect(readLiberty(sourceOf(blocksOf("liberty", "json")[0]))[0].storage[0].kind).toBe("ff");
});
