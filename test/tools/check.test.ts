import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { moskit, ROOT, scratch } from "../support/cli.ts";

const EXAMPLES = join(ROOT, "examples/check");
const SELECT = join(EXAMPLES, "select.sp");
const PAGE = readFileSync(join(ROOT, "docs/check.md"), "utf8");
const FLOATING = "i Vdd ; i Gnd ; i a ; s 1 x alias ; s 1 y ; /port 1 ; p 1 x Vdd y ; n 1 x y Gnd ; n 1 a y Gnd ; .";

const check = (words, options) => moskit(["check", ...words], options);
const moschk = (input, cwd) => spawnSync("node", [join(ROOT, "dist/moschk.js")], { input, cwd, encoding: "utf8" });

test("the page's example prints what the page shows, and its waiver file is the example's", () => {
  const [, command, output] = /```console\n\$ moskit (.*)\n([^`]*)```/.exec(PAGE);
  expect(moskit(command.split(" "))).toMatchObject({ status: 0, stdout: output });
  expect(PAGE).toContain(readFileSync(join(EXAMPLES, "select.waivers"), "utf8"));
});

test.each([
  [[], 0],
  [["--strict"], 1],
  [["--severity", "gate-can-float=error"], 1],
  [["--strict", "--severity", "gate-can-float=off", "--severity", "unconnected-port=note"], 0],
  [["--waivers", join(EXAMPLES, "select.waivers")], 1],
  [["--waivers", join(EXAMPLES, "select.waivers"), "--strict", "--severity", "gate-can-float=note"], 0],
  [["--severity", "gate-can-flaot=off"], 2],
  [["--severity", "ratio"], 2],
])("with %j the status is %i", (flags, status) => expect(check([SELECT, ...flags]).status).toBe(status));

test("JSON gives a group once, with the nodes and instances of all", () => {
  const [first] = JSON.parse(check([SELECT, "--json"]).stdout).findings;
  expect(first).toMatchObject({ rule: "gate-can-float", severity: "warning", cell: "nand2", count: 3 });
  expect(first.instances.map(({ nodes }) => nodes[0]).sort()).toEqual(["p", "q", "y"]);
  expect(first.nodes).toEqual(expect.arrayContaining(["p", "q", "y"]));
});

test("a waiver matches an alias and keeps its reason; one that matches nothing is reported at its line", () => {
  const waivers = "moskit-waivers 1\nwaive floating-gate node ali* because it is probed\nwaive ratio because of old\n";
  const { status, stdout } = check(["--json", "--waivers", "w"], { input: FLOATING, cwd: scratch({ w: waivers }) });
  const { findings, waived } = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(waived).toMatchObject([{ rule: "floating-gate", reason: "it is probed" }]);
  expect(findings).toContainEqual(
    expect.objectContaining({ rule: "stale-waiver", position: { file: "w", line: 3, column: 1 } }),
  );
});

test("severities apply to what extraction found, and only a design that passes is passed through", () => {
  const finding = { rule: "open-net", severity: "error", message: "open", nodes: ["a"] };
  const input = `| moskit-ntk 1 ;\n| finding ${JSON.stringify(finding)} ;\ni Vdd ; i Gnd ; .`;
  expect(check(["--pass-through"], { input })).toMatchObject({ status: 1, stdout: "" });
  const passed = check(["--pass-through", "--severity", "open-net=note"], { input });
  expect(passed).toMatchObject({ status: 0, stderr: expect.stringContaining("note: open [open-net]") });
  expect(passed.stdout).toContain("i Vdd ;");
});

test("JUnit and marker files are written beside the report", () => {
  const cwd = scratch();
  expect(check(["--junit", "j.xml", "--markers", "m.lyrdb"], { input: FLOATING, cwd }).status).toBe(1);
  expect(readFileSync(join(cwd, "j.xml"), "utf8")).toMatch(
    /name="floating-gate"[^>]*>\s*<failure message="node x gates/,
  );
  expect(readFileSync(join(cwd, "m.lyrdb"), "utf8")).toContain("<category>error.'floating-gate'</category>");
});

test("--explain describes a rule and reads nothing", () => {
  expect(check(["--explain", "ratio"]).stdout).toMatch(/^ratio \(warning\): [^]*d 1 y Vdd y/);
  expect(check(["--explain", "all"]).stdout).toMatch(/^across-supplies +error[^]*close-fight/);
});

test("moschk takes abbreviations, and writes .sum and .chk", () => {
  const cwd = scratch({ "my chip.ntk": FLOATING });
  expect(moschk("r my chip\nTECH c\nc out\nq\nnonsense\n", cwd)).toMatchObject({ status: 1, stderr: "" });
  expect(readFileSync(join(cwd, "out.sum"), "utf8")).toMatch(
    /^cmos: 3 input nodes, 2 storage nodes; 2 n-type[^]*1 error/,
  );
  expect(readFileSync(join(cwd, "out.chk"), "utf8")).toMatch(/^error: node x gates transistors/);
});

test("moschk gives help, and goes on after a mistake", () => {
  const { status, stdout, stderr } = moschk("check\n?\nhelp tech\nhelp\n", scratch());
  expect(status).toBe(2);
  expect(stderr).toContain("<stdin>:1:1: error: there is no network to check");
  expect(stdout).toMatch(/^read FILE[^]*exit .*\ntechnology nmos\|cmos {2}Sets.*\nacross-supplies/);
});
