// What `view` and `--html` write. view-page.test.ts uses the page in a browser.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { valueIn } from "../../formats/page/browser/design.ts";
import { moskit, scratch } from "../support/cli.ts";
import { SHIFT_REGISTER } from "../support/shift-register.ts";
import { startWatch } from "../support/watcher.ts";

const INVERTER = "i Vdd ; i Gnd ; i a ; /port 1 ; s 1 y ; /port 1 ; p 7 a Vdd y ; n 7 a y Gnd ; .";

function dataOf(html) {
  return JSON.parse(/id="design">(.*?)<\/script>/.exec(html)[1], (_, value) => {
    if (!value?.packed) return value;
    const column = new globalThis[value.packed](new Uint8Array(inflateSync(Buffer.from(value.bytes, "base64"))).buffer);
    if (value.packed === "Int32Array") for (let at = 1; at < column.length; at++) column[at] += column[at - 1];
    return column;
  });
}

function view(files, ...words) {
  const done = moskit(["view", ...words], { cwd: scratch({ ...SHIFT_REGISTER, ...files }) });
  return { ...done, page: done.stdout && dataOf(done.stdout) };
}

const nodeOf = (page, name) => page.names.findIndex((names) => names.includes(name));
const findingsOf = (page) => page.stages.flatMap(({ groups }) => groups.flatMap(({ findings }) => findings));

/** For each finding that has a time: that time, and then its nodes with their values. */
const failuresOf = (page) =>
  findingsOf(page)
    .filter(({ when }) => when)
    .map(({ when: { trace, moment }, nodes }) => [
      page.traces[trace].times[moment],
      ...nodes.map((node) => `${page.names[node][0]}:${"01X"[valueIn(page.traces[trace], node, moment)]}`),
    ]);

test("view, run --html and a pipe give the same bytes", () => {
  const cwd = scratch(SHIFT_REGISTER);
  const words = ["chip.cif", "--sim", "chip.src", "--ste", "chip.ste"];
  const direct = moskit(["view", ...words], { cwd });
  const { stages } = JSON.parse(moskit(["run", ...words, "--html", "%.html", "--json"], { cwd }).stdout);
  expect(direct).toMatchObject({ status: 0, stderr: "" });
  expect(stages.at(-1)).toMatchObject({ name: "view", file: "chip.html", status: 0 });
  expect(readFileSync(join(cwd, "chip.html"), "utf8")).toBe(direct.stdout);
  const piped = moskit(["view", ...words.slice(1)], { cwd, input: SHIFT_REGISTER["chip.cif"] });
  expect(piped.stdout).toBe(direct.stdout.replace('"title":"chip.cif"', '"title":"shift"'));
});

test("a trace has every node's value in every phase, as sim prints it", () => {
  const { names } = view({}, "chip.cif").page;
  const script = SHIFT_REGISTER["chip.src"].replace(
    "watch /4 in q",
    `watch /* ${names.map(([name]) => name).join(" ")}`,
  );
  const cwd = scratch({ ...SHIFT_REGISTER, "all.src": script });
  const printed = moskit(["sim", "chip.cif", "-e", "switch echo:0", "-f", "all.src"], { cwd }).stdout;
  const page = dataOf(moskit(["view", "chip.cif", "--sim", "chip.src"], { cwd }).stdout);
  const [trace] = page.traces;
  const recorded = trace.times.flatMap((_, moment) =>
    page.names.map(([name], node) => `${name}:${"01X"[valueIn(trace, node, moment)]}`),
  );
  expect(recorded).toHaveLength(16 * 21);
  expect(recorded).toEqual(printed.match(/[^\s|]+:[01X](?=\s)/g));
  expect(trace.signals.map(({ name }) => name)).toEqual(["q", "phi1", "phi2", "in"]);
});

test("each shape belongs to the net that its label names", () => {
  const { page } = view({}, "chip.cif");
  const { layers, micronsPerUnit } = page.drawing;
  for (const [name, layerName, x, y] of [
    ["GND", "metal", 300, 5],
    ["Vdd", "metal", 300, 90],
    ["phi2", "metal", 300, -35],
    ["q[2]", "poly", 475, 22.5],
  ]) {
    const { left, right, bottom, top, node } = layers.find((layer) => layer.name === layerName);
    const holds = (low, high, at) => low * micronsPerUnit <= at && at <= high * micronsPerUnit;
    const there = node.filter((_, shape) => holds(left[shape], right[shape], x) && holds(bottom[shape], top[shape], y));
    expect(new Set(there)).toEqual(new Set([nodeOf(page, name)]));
  }
});

test.each([
  ["a verify", "t.src", "set a:0\nphase\nset a:1\nphase\nverify y:1\nset a:0\nphase\n", [["2.1", "y:0"]]],
  ["a verify of a vector", "t.src", "vector v a y\nset a:0\nphase\nverify v:11\n", [["1.1", "a:0", "y:1"]]],
  ["a verify before the network settles", "t.src", "set a:0\nphase\nset a:1\nverify a:0\n", [["1.1", "a:1"]]],
  ["a verify in another network", "t.src", "phase\nread other\nset a:1\nphase\nverify y:1\n", [["1.1", "y:0"]]],
  ["an IRSIM assert", "t.cmd", "h a\ns\nl a\ns\nassert y 0\n", [["2.1", "y:1"]]],
  ["a row", "t.vec", "# inputs: a\n# outputs: y\n0 1\n1 1\n0 1\n", [["row 2", "y:0"]]],
  ["a clocked row", "t.vec", "# inputs: b\n# outputs: y\n# clock: a\n0 1\n1 1\n0 0\n0 1\n", [["row 3", "y:1"]]],
  ["an assertion", "t.ste", "var d\nassert buffers {\ngiven a is d at 2\nexpect y is 0 at 2\n}\n", [["2", "y:1"]]],
])("%s that fails is tied to its moment, and the page is written", (_, file, text, failures) => {
  const files = {
    "a.ntk": INVERTER.replace("i a", "i b ; i a"),
    "other.ntk": "s 1 y ; i a ; i Gnd ; i Vdd ; p 7 a Vdd y ; n 7 a y Gnd ; .",
    [file]: text,
  };
  const { status, stderr, page } = view(files, "a.ntk", file.endsWith("ste") ? "--ste" : "--sim", file);
  expect([status, failuresOf(page)]).toEqual([1, failures]);
  expect(stderr).toContain("error: ");
});

test("a run that is too long is cut short, and a later failure has no moment", () => {
  const { page } = view(
    { "a.ntk": INVERTER, "t.src": "clock a:01\ncycle 50010\nverify y:1\n" },
    "a.ntk",
    "--sim",
    "t.src",
  );
  expect(page.traces[0].title).toBe("t.src (cut short after 50000.2)");
  expect(findingsOf(page).map(({ message, when }) => [message, when])).toEqual([
    ["at 50010.2, y is 0, not 1", undefined],
  ]);
});

test("a layout with too many shapes gives a page without them, and --top a page with a part", () => {
  const boxes = Array.from({ length: 20_000 }, (_, at) => `B 2 2 ${4 * at} 0;`).join("");
  const rows = Array.from({ length: 512 }, (_, at) => `C 1 T 0 ${4 * at};`).join("");
  const files = { "big.cif": `DS 1; 9 row; L NM; ${boxes} DF; DS 2; 9 all; ${rows} DF; C 2; E` };
  const { page } = view(files, "big.cif");
  expect([page.drawing, page.stages[0].groups.map(({ rule }) => rule)]).toEqual([
    undefined,
    expect.arrayContaining(["view-limit"]),
  ]);
  expect(view(files, "big.cif", "--top", "row").page.drawing.layers[0].left).toHaveLength(20_000);
});

test("an error of extraction is shown once, and fails the command", () => {
  const shorted = SHIFT_REGISTER["chip.cif"].replace("94 Vdd", "L NM; B 2 36 100 19;\n94 Vdd");
  const { status, stderr, page } = view({ "chip.cif": shorted }, "chip.cif", "--sim", "chip.src");
  const shorts = page.stages.flatMap(({ groups }) => groups).filter(({ rule }) => rule === "supply-short");
  expect([status, shorts.map(({ count }) => count), stderr.match(/supply-short/g).length]).toEqual([1, [1], 1]);
});

test("the page has the settings of moskit.json, and --deps names what it read", () => {
  const project = { against: "a.ntk", flags: { assign: ["--strength", "nmos"] } };
  const cwd = scratch({ ...SHIFT_REGISTER, "a.ntk": INVERTER, "moskit.json": JSON.stringify(project) });
  expect(moskit(["view", "chip.cif", "-o", "chip.html", "--deps", "chip.d"], { cwd }).status).toBe(1);
  const page = dataOf(readFileSync(join(cwd, "chip.html"), "utf8"));
  expect(new Set(page.transistors.strength).size).toBe(2);
  expect(page.stages.at(-1)).toMatchObject({ name: "compare", status: 1 });
  expect(readFileSync(join(cwd, "chip.d"), "utf8")).toMatch(/moskit.json[^]*chip.cif[^]*a.ntk/);
});

test.each([
  [["view", "cut.cif", "-o", "old.html"], /cut.cif:1:/],
  [["view", "chip.cif", "--sim", "chip.ste", "-o", "old.html"], /chip.ste:\d+:/],
  [["view", "-o", "old.html"], /<stdin>.*empty/],
  [["view", "*.cif", "-o", "old.html"], /one design/],
  [["run", "*.cif", "--html", "old.html"], /a page of its own/],
  [["run", "cut.cif", "--html", "old.html"], /view +old.html: skipped/],
  [["run", "chip.cif", "--html", "-"], /needs a file/],
  [["run", "chip.cif", "--html", "nowhere/new.html"], /FAIL view.*\n.*nowhere\/new.html/],
])("moskit %j cannot run, and keeps the old page", (words, message) => {
  const cwd = scratch({ ...SHIFT_REGISTER, "cut.cif": "DS 1; L NP;", "old.html": "old" });
  expect(moskit(words, { cwd })).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(readFileSync(join(cwd, "old.html"), "utf8")).toBe("old");
});

test("watch rewrites the page when only the drawing changes, and leaves another design's alone", async () => {
  const cwd = scratch({ ...SHIFT_REGISTER, "a.ntk": INVERTER });
  const metalCount = () =>
    dataOf(readFileSync(join(cwd, "chip.html"), "utf8")).drawing.layers.find(({ name }) => name === "metal").left
      .length;
  const watch = startWatch(["chip.cif", "a.ntk", "--html", "%.html"], cwd);
  try {
    await watch.round();
    const before = metalCount();
    writeFileSync(join(cwd, "chip.cif"), SHIFT_REGISTER["chip.cif"].replace("94 Vdd", "L NM; B 4 4 9 90;\n94 Vdd"));
    const { stages } = await watch.round(({ status }) => status === 0);
    const pages = stages.filter(({ name }) => name === "view").map(({ file, cached }) => [file, cached]);
    expect(Object.fromEntries(pages)).toEqual({ "chip.html": false, "a.html": true });
    expect([metalCount(), existsSync(join(cwd, "a.html"))]).toEqual([before + 1, true]);
  } finally {
    await watch.stop();
  }
});

test("the examples of docs/view.md run", () => {
  const cwd = scratch(SHIFT_REGISTER);
  const lines = readFileSync("docs/view.md", "utf8").match(/^moskit (view|run) [^#\n]*/gm);
  expect(lines.length).toBeGreaterThan(1);
  for (const line of lines) expect(moskit(line.trim().split(/ +/).slice(1), { cwd }).status).toBe(0);
});
