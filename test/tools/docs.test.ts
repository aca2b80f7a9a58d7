// What holds for every page of the manual.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { readProject } from "../../formats/project/read.ts";
import { consoleExamples } from "../support/console-examples.ts";
import { sourceOf } from "../support/netlists.ts";

const DOCS = readdirSync("docs").flatMap((file) => (file.endsWith(".md") ? `docs/${file}` : []));
const PAGES = ["README.md", ...DOCS];
const read = (path) => readFileSync(path, "utf8");

const anchorsOf = (path) =>
  [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const broken = [...read(page).matchAll(/\]\(([\w./-]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
    const target = path === "" ? page : join(dirname(page), path);
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test.each(PAGES)("the command lines of %s use flags that exist", (page) => {
  const released = read("test/tools/released.txt");
  const unknown = [...read(page).matchAll(/(?:^|\$ |\| |`)moskit (\w+)([^|`#;\n]*)/gm)].flatMap(([, command, rest]) =>
    (rest.match(/(?<= )--[\w-]+/g) ?? [])
      .map((flag) => `moskit ${command} ${flag}`)
      .filter((use) => !use.endsWith("--help") && !new RegExp(`^${use}[: ]`, "m").test(released)),
  );
  expect(unknown).toEqual([]);
});

test("the README leads to every page", () => {
  expect(DOCS.filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});

test("the README's pipe prints what it shows", () => {
  const { shown, replayed } = consoleExamples("../README.md", "examples/shift-register");
  expect([shown.length, replayed]).toEqual([1, shown]);
});

test("the moskit.json of workflow.md is valid", () => {
  const [, text] = /```json\n([^]*?)```/.exec(read("docs/workflow.md"));
  expect(readProject(sourceOf(text)).designs).toHaveLength(2);
});
