// What users' programs may rely on. A line of released.txt may be added or widened, and never removed.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { flagsOf } from "../../tools/edge/arguments.ts";
import * as library from "../../tools/library.ts";

function* exportLines(prefix, value) {
  for (const [name, member] of Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const isNamespace = Object.getPrototypeOf(member) === Object.prototype && !["Vdd", "Gnd"].includes(name);
    if (isNamespace) yield* exportLines(`${prefix}${name}.`, member);
    else yield `${prefix}${name}: ${typeof member}`;
  }
}

async function commandLines(name) {
  const command = (await import(`../../tools/commands/${name}.ts`)).default;
  const flags = Object.entries(flagsOf(command)).map(([flag, { alias, type, choices }]) => {
    const repeats = command.flags[flag]?.array ? " ..." : "";
    return `moskit ${name} --${flag}${alias ? ` -${alias}` : ""}: ${choices?.toSorted().join("|") ?? type}${repeats}`;
  });
  return [["moskit", name, ...command.operands].join(" "), ...flags.sort()];
}

function programLines([name, path]) {
  const help = execFileSync("node", [path, "--help"], { encoding: "utf8" });
  return [...help.matchAll(/^ {2}(?:(-\w), | {4})(--[\w-]+)/gm)]
    .map(([, alias, flag]) => [name, flag, alias ?? []].flat().join(" "))
    .sort();
}

test("the exports, commands, flags and make variables are those released", async () => {
  const commands = readdirSync("tools/commands").map((file) => file.replace(/\.ts$/, ""));
  const makeNames = readFileSync("tools/make/rules.mk", "utf8").match(/^\w+(?= \?=)|^%\..*/gm);
  const lines = [
    ...exportLines("export ", library),
    ...(await Promise.all(commands.map(commandLines))).flat(),
    ...Object.entries(JSON.parse(readFileSync("package.json", "utf8")).bin).flatMap(programLines),
    ...makeNames.map((name) => `make ${name}`),
  ];
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("released.txt");
});
