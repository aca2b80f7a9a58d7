import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { ProgressLine } from "../../tools/edge/progress.ts";
import { moskit, ROOT, scratch } from "../support/cli.ts";
import * as g from "../support/gds.ts";

/** The text of a docs page's code blocks in one language. */
const blocks = (page, language) =>
  [...readFileSync(join(ROOT, "docs", page), "utf8").matchAll(/^```(\w+)\n([^]*?)^```/gm)].flatMap(([, kind, text]) =>
    kind === language ? text : [],
  );

const [INVERTER] = blocks("extraction.md", "cif");
const [NETLIST] = blocks("extraction.md", "ntk");

test("the inverter of docs/extraction.md gives the netlist shown there, however it is saved", () => {
  const cwd = scratch({ "mon inverseur é.CIF": `\ufeff${INVERTER.replaceAll("\n", "\r\n")}` });
  expect(moskit(["extract", "mon inverseur é.CIF"], { cwd })).toEqual({ status: 0, stdout: NETLIST, stderr: "" });
  expect(moskit(["extract"], { input: Buffer.from(INVERTER, "utf16le") }).stdout).toBe(NETLIST);
});

const fet = [g.rectangle(1, 0, 0, 1000, 400), g.rectangle(2, 400, -200, 600, 600)];
const names = [["VDD", 100], ["VSS", 900]].map(([name, x]) => g.label(g.layer(1), g.xy(x, 100), g.string(name))); // prettier-ignore
const LIBRARY = g.library(1e-9, g.structure("one", ...fet, ...names), g.structure("two", ...fet, ...fet, ...fet));

test("the technology of docs/technologies.md extracts a cell of a packed GDSII library on a pipe", () => {
  const cwd = scratch({ "mine.json": blocks("technologies.md", "json")[0] });
  const { status, stdout, stderr } = moskit(["extract", "--tech", "mine.json", "--top", "one"], {
    cwd,
    input: gzipSync(LIBRARY),
  });
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toContain("n 1 poly_400_n200# Vdd Gnd ; /w 0.4 /l 0.2 /r 5 /x 0.5 /y 0.2 /cell one ;");
});

test.each([
  [[], "cannot tell the technology from the layers (1/0, 2/0)"],
  [["--tech", "sky"], "there is no technology sky; pass --tech nmos|scmos|sky130, or a technology file"],
  [["--tech", "scmos", "--top", "onf"], "there is no cell onf; did you mean one?"],
])("with %j a library is refused", (flags, message) => {
  const { status, stderr } = moskit(["extract", ...flags], { input: LIBRARY });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("a short exits 1, and the netlist is still written", () => {
  const { status, stdout, stderr } = moskit(["extract"], { input: INVERTER.replace("DF;", "L NM; B 2 24 -3 12; DF;") });
  expect([status, stderr]).toEqual([1, expect.stringContaining("[supply-short]")]);
  expect(stdout).toMatch(/\n\.\n$/);
});

test("progress shows only once work is long, fits its line, and is erased", () => {
  let [now, screen] = [0, ""];
  const line = new ProgressLine({ columns: 24, now: () => now, write: (text) => (screen += text) });
  line.update("reading");
  line.erase();
  expect(screen).toBe("");
  now = 2500;
  line.update("extracting\na long name", 3, 40);
  line.update("too soon");
  line.erase();
  expect(screen).toBe("\r\x1b[Kextracting?a 3/40 (2 s)\r\x1b[K");
});
