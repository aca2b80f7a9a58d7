import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { MOSKIT, moskit, scratch } from "../support/cli.ts";

const NETLIST = "i Vdd ;\ni Gnd ;\ni é ;\ns 1 y ;\nn 1 é y Gnd ;\n.\n";

test.each([
  ["CRLF", NETLIST.replaceAll("\n", "\r\n")],
  ["a byte-order mark", `\ufeff${NETLIST}`],
  ["UTF-16", Buffer.from(`\ufeff${NETLIST}`, "utf16le")],
  ["Latin-1", Buffer.from(NETLIST, "latin1")],
  ["gzip", gzipSync(NETLIST)],
])("a pipe with %s reads like a clean one", (variant, input) => {
  expect(moskit(["convert", "-"], { input })).toEqual({
    status: 0,
    stdout: `| moskit-ntk 1 ;\n${NETLIST}`,
    stderr: /latin/i.test(variant) ? expect.stringContaining("is read as Windows-1252") : "",
  });
});

test("a refusal names the place, exits 2, and leaves the old output and nothing else", () => {
  const cwd = scratch({ "bad.ntk": "i a ;\nn 1 a a b ; .", "out.ntk": "old" });
  const { status, stderr } = moskit(["convert", "bad.ntk", "-o", "out.ntk"], { cwd });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^bad.ntk:2:9: error: node b is not declared.*\n$/);
  expect([readFileSync(join(cwd, "out.ntk"), "utf8"), readdirSync(cwd)]).toEqual(["old", ["bad.ntk", "out.ntk"]]);
});

test.each([
  [["extrct"], "did you mean extract?"],
  [["convert", "--bogus"], "Unknown argument: bogus"],
  [["convert", "a", "b"], 'unexpected argument "b"'],
  [["convert", "1e3"], "1e3: error: cannot read: no such file or directory"],
  [["convert"], "<stdin>: error: the input is empty"],
])("moskit %j is refused", (words, message) => {
  expect(moskit(words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("every command has help with an example", () => {
  for (const name of readdirSync("tools/commands").map((file) => file.replace(".ts", ""))) {
    expect(moskit([name, "--help"])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(`Examples:[^]*moskit ${name}`),
    });
  }
});

test("help fits 80 columns, and breaks lines between words", () => {
  const { stdout } = moskit(["--help"]);
  expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
  expect(stdout.replace(/\s+/g, " ")).toContain("or a layout and a netlist, are the same circuit");
});

test("a closed pipe ends a command quietly", () => {
  const input = `${Array.from({ length: 50_000 }, (_, index) => `i n${index} ;`).join("\n")} .`;
  const { status, stderr } = spawnSync("bash", ["-o", "pipefail", "-c", 'node "$0" convert | head -1', MOSKIT], {
    input,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([0, ""]);
});
