// Awkward names stay names in everything that moskit writes.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseXml } from "../../formats/xml.ts";
import { moskit, scratch } from "../support/cli.ts";
import { commandRunner } from "../support/in-process.ts";
import { sourceOf } from "../support/netlists.ts";
import { testWith } from "../support/outside.ts";

const NAMES = [
  `it's "q"`,
  "</script><b>&amp;]]>",
  "a;b ; .",
  "$end $(touch ran) `x`",
  "two\nFORGED\r",
  "%41 #c\\",
  "*/ // (*é",
];
const [INPUTS, OUTPUTS, FLOATING] = ["i", "o", "f"].map((role) => NAMES.map((name) => `${name}${role}`));
const PORTS = [...INPUTS, ...OUTPUTS];

/** An inverter for each name; and in the faulty design, a second pull-down whose gate floats. */
function design(isFaulty) {
  const pulled = (type, gate, at) => ({
    type,
    gate,
    source: type === "p" ? "Vdd" : "Gnd",
    drain: OUTPUTS[at],
    cell: NAMES[at],
    x: at,
    y: 0,
  });
  const floating = isFaulty ? FLOATING : [];
  return JSON.stringify({
    format: "moskit-netlist",
    version: 1,
    name: NAMES.join(""),
    nodes: [
      ...["Vdd", "Gnd", ...floating].map((name) => ({ name })),
      ...PORTS.map((name) => ({ name, port: true, input: INPUTS.includes(name) })),
    ],
    transistors: [
      ...INPUTS.flatMap((gate, at) => [pulled("p", gate, at), pulled("n", gate, at)]),
      ...floating.map((gate, at) => pulled("n", gate, at)),
    ],
    vectors: [
      { name: "ins", nodes: INPUTS },
      { name: "outs", nodes: OUTPUTS },
    ],
  });
}

/** Runs command lines, in which a word that begins with "@" is a file of one folder, and keeps the files written. */
function workbench() {
  const folder = scratch({
    "good.json": design(false),
    "bad.json": design(true),
    "wrong.ste": "assert buffers { given ins is 0\n expect outs is 0 }",
    "none.vec": `# inputs: ins\n# outputs: outs\n${"X".repeat(NAMES.length)}\n`,
    "wrong.vec": `# inputs: ins\n# outputs: outs\n${"0".repeat(NAMES.length)} ${"0".repeat(NAMES.length)}\n`,
  });
  const run = async (line) => {
    const words = line.split(" ").map((word) => word.replace(/^@/, `${folder}/`).replaceAll("~", " "));
    const { status, stdout, stderr, files } = await (await commandRunner(words))();
    expect(status, stderr).toBeLessThan(2);
    for (const [path, text] of Object.entries(files)) writeFileSync(path, text);
    for (const text of [stdout, stderr, ...Object.values(files)]) expect(text).not.toMatch(/^\s*FORGED/m);
    return { status, stdout, stderr, file: Object.values(files).at(-1), files };
  };
  return Object.assign(run, { folder });
}

// How each kind of output is taken apart. Each gives the strings that it holds.
const strings = (value) => (typeof value === "object" && value ? Object.values(value).flatMap(strings) : [value]);
const json = (text) => strings(JSON.parse(text));
const xml = (text) => strings(parseXml(sourceOf(text)));
const words = (text) => text.split(/\s+/).map((word) => decodeURIComponent(word));
const unspelled = (text) => text.replace(/\\x([01][\da-f])/g, (_, digits) => String.fromCharCode(parseInt(digits, 16)));
const prose = (text) => text.split("\n").map(unspelled);
const markers = (text) =>
  xml(text)
    .flatMap((value) => /^text: '((?:[^'\\]|\\.)*)'$/s.exec(value)?.[1] ?? [])
    .map((quoted) => unspelled(quoted.replace(/\\(.)/g, "$1")));
const dot = (text) =>
  Array.from(text.matchAll(/"((?:[^"\\\n]|\\.)*)"/g), ([, quoted]) =>
    unspelled(quoted.replace(/\\(.)/g, "$1").replaceAll("&amp;", "&")),
  );

/** The full names of a dump's variables, whose every declaration must have the words that the standard gives it. */
function vcd(text) {
  const [scopes, names] = [[], []];
  for (const [keyword, ...rest] of text
    .split("$enddefinitions")[0]
    .split("$end")
    .map((part) => part.trim().split(/\s+/))) {
    if (keyword === "$scope") scopes.push(rest.slice(1).join(" and "));
    else if (keyword === "$upscope") scopes.pop();
    else if (keyword === "$var") names.push([...scopes.slice(1), rest[3]].map(decodeURIComponent).join("/"));
    else expect(["$version", "$timescale", ""]).toContain(keyword);
  }
  return names;
}

const readBack = (extension) => async (run) => {
  await run(`convert @good.json -o @copy.${extension}`);
  return json((await run(`convert @copy.${extension} --to json`)).stdout);
};
const stdoutOf = (line, parse) => async (run) => parse((await run(line)).stdout);
const fileOf = (line, parse) => async (run) => parse((await run(line)).file);

// prettier-ignore
test.each([
  ...["ntk", "sim", "sp", "v", "json", "graphml"].map((extension) => [`.${extension}`, PORTS, readBack(extension)]),
  ["a drawing", PORTS, stdoutOf("convert @good.json --to dot", dot)],
  ["check's report", FLOATING, stdoutOf("check @bad.json --all", prose)],
  ["check's JSON", FLOATING, stdoutOf("check @bad.json --json", json)],
  ["check's JUnit", FLOATING, fileOf("check @bad.json --all --junit @out.xml", (text) => xml(text).map((value) => unspelled(String(value))))],
  ["check's markers", FLOATING, fileOf("check @bad.json --markers @out.lyrdb", markers)],
  ["compare's report", FLOATING.slice(0, 1), stdoutOf("compare @good.json @bad.json", prose)],
  ["compare's JSON", FLOATING, stdoutOf("compare @good.json @bad.json --json", json)],
  ["the simulator's transcript", PORTS, stdoutOf(`sim @good.json${PORTS.map((_, at) => ` -e status~#${at + 3}`).join("")}`, prose)],
  ["the simulator's waveforms", PORTS, fileOf("sim @good.json -e phase --vcd @out.vcd", vcd)],
  ["a table of vectors", PORTS, stdoutOf("sim @good.json --vectors @wrong.vec", words)],
  ["a table of vectors in JSON", PORTS, stdoutOf("sim @good.json --vectors @wrong.vec --json", json)],
  ["a failed vector", OUTPUTS.slice(0, 6), async (run) => prose((await run("sim @good.json --vectors @wrong.vec")).stderr)],
  ["formulas", PORTS, stdoutOf("analyze @good.json --node outs", (text) => text.match(/"(?:[^"\\\n]|\\.)*"/g).flatMap(json))],
  ["BLIF", PORTS, stdoutOf("analyze @good.json --to blif", (text) => words(text.replace(/#.*|\\\n/g, "")))],
  ["Verilog logic", PORTS, stdoutOf("analyze @good.json --to verilog", (text) => words(text.replace(/\/\/.*|\/\*[^]*|(?<!\S)\\/g, " ")))],
  ["a dual-rail model", PORTS, stdoutOf("analyze @good.json --dual-rail --to verilog", (text) => words(text.replace(/\/\/.*|\/\*[^]*|(?<!\S)\\/g, " ")))],
  ["a counterexample's report", OUTPUTS.slice(0, 1), stdoutOf("ste @good.json -f @wrong.ste", prose)],
  ["a counterexample's JSON", OUTPUTS.slice(0, 1), stdoutOf("ste @good.json -f @wrong.ste --json", json)],
  ["a counterexample's JUnit", OUTPUTS.slice(0, 1), fileOf("ste @good.json -f @wrong.ste --junit @out.xml", (text) => xml(text).map((value) => unspelled(String(value))))],
  ["a counterexample's waveforms", PORTS, async (run) => vcd((await run("ste @good.json -f @wrong.ste --counterexamples @cx")).files[`${run.folder}/cx/buffers.vcd`])],
  ["a counterexample's script", OUTPUTS, async (run) => {
    await run("ste @good.json -f @wrong.ste --counterexamples @cx");
    // It has a node's number where the name would not be one word.
    const failed = json((await run("sim @good.json -f @cx/buffers.src --json")).stdout);
    return failed.map((word) => (/^#\d+$/.test(word) ? PORTS[word.slice(1) - 3] : word));
  }],
  ["a fault list", OUTPUTS, async (run) => {
    await run("fault @good.json --faults node --list -o @all.faults");
    return json((await run("fault @good.json --vectors @none.vec --faults @all.faults --json")).stdout);
  }],
  ["the faults missed", INPUTS, stdoutOf("fault @good.json --faults node --vectors @none.vec --all", (text) => words(text.replace(/%(?![\dA-F]{2})/g, "")))],
  ["a generated test", PORTS, stdoutOf("atpg @good.json", words)],
  ["the page", PORTS, ({ folder }) => {
    const page = moskit(["view", "good.json"], { cwd: folder }).stdout;
    expect(page).not.toContain("<b>");
    return json(/<script[^>]*json[^>]*>([^]*?)<\/script/.exec(page)[1]);
  }],
])("%s", async (_, names, held) => {
  const found = (await held(workbench())).map(String);
  expect(names.filter((name) => !found.some((text) => text.includes(name))), found.join("\n")).toEqual([]);
});

testWith("make")("a dependency file", () => {
  const paths = NAMES.map((name) => `${name.replaceAll("/", "")}.json`);
  const cwd = scratch(Object.fromEntries(paths.map((path) => [path, design(false)])));
  const libraries = paths.flatMap((path) => ["--lib", path]);
  expect(moskit(["convert", paths[0], ...libraries, "-o", "out", "--deps", "out.d"], { cwd }).status).toBe(0);
  writeFileSync(join(cwd, "Makefile"), `out:\n\t@echo remade\n${readFileSync(join(cwd, "out.d"))}`);
  const { stdout, stderr } = spawnSync("make", ["-s"], { cwd, encoding: "utf8" });
  expect([stdout, stderr, readdirSync(cwd).includes("ran")]).toEqual(["remade\n", "", false]);
});
