import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { moskit } from "../support/cli.ts";

const LATCH = "examples/jam-latch/latch.sp";
const PAGE = readFileSync("docs/assign.md", "utf8");
const strengthsIn = (ntk) => [...ntk.matchAll(/^[np] (\d+)/gm)].map((match) => match[1]).join("");

test("the commands in the docs print what the docs show", () => {
  const examples = [...PAGE.matchAll(/^\$ moskit (.*)\n([^`]*)/gm)];
  expect(examples).toHaveLength(2);
  for (const [, command, shown] of examples) {
    const { status, stdout, stderr } = moskit(command.split(" "));
    expect([status, stderr + stdout]).toEqual([0, shown]);
  }
  expect(PAGE).toContain(readFileSync("examples/jam-latch/latch.rules.json", "utf8"));
});

test("a close fight travels down the pipe to check", () => {
  const { stdout, stderr } = moskit(["check", "--json"], { input: moskit(["assign", LATCH]).stdout });
  expect(JSON.parse(stdout).findings, stderr).toContainEqual(
    expect.objectContaining({ rule: "close-fight", nodes: ["x"] }),
  );
});

test("a method replaces the automatic strengths and their warnings, and keep leaves them", () => {
  const { stdout, stderr } = moskit(["assign", LATCH, "--strength", "nmos"]);
  expect([strengthsIn(stdout), stderr]).toEqual(["22222222", ""]);
  expect(stdout).not.toContain("close-fight");
  expect(moskit(["assign", "--strength", "keep", "--size", "keep"], { input: stdout }).stdout).toBe(stdout);
});

test("--input takes globs, and warns of one that matches nothing", () => {
  const { status, stdout, stderr } = moskit([
    "assign",
    LATCH,
    "--strength",
    "cmos",
    "--input",
    "clk*",
    "--input",
    "z*",
  ]);
  expect(stdout).toMatch(/^i clkb /m);
  expect([status, stderr]).toEqual([
    0,
    "warning: --input z* matches no storage node: no node matches z* [unused-rule]\n",
  ]);
});

test("--explain covers every kind of node, and refuses one that is not there", () => {
  const headings = moskit(["assign", LATCH, "--explain", "*"]).stdout.match(/^\S.*/gm);
  expect(headings).toEqual(
    expect.arrayContaining(["Vdd: a supply", "d: input, a port that the circuit does not drive"]),
  );
  expect(moskit(["assign", LATCH, "--explain", "clkc"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("did you mean clk"),
  });
});
