import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { moskit, scratch } from "../support/cli.ts";
import { corpus, testWith } from "../support/outside.ts";

const load = (node) => `s 1 ${node} ; d 1 ${node} ${node} Vdd ;`;

function simulate(statements, table, ...words) {
  const cwd = scratch({ "a.ntk": `i Vdd ; i Gnd ; ${statements} .\n` });
  return moskit(["sim", "a.ntk", "--vectors", "-", ...words], { cwd, input: table });
}

test("a chain of a thousand inverters is not taken for an oscillator", () => {
  const chain = Array.from({ length: 1000 }, (_, k) => `${load(`n${k + 1}`)} n 2 n${k} n${k + 1} Gnd ;`);
  const table = "# inputs: n0\n# outputs: n1000\n0 0\n1 1\n";
  expect(simulate(`i n0 ; ${chain.join(" ")}`, table)).toEqual({ status: 0, stdout: table, stderr: "" });
});

test("an oscillator fails its row and becomes X, and later rows go on", () => {
  const ring = `i a ; ${load("y")} s 1 m ; n 2 a y m ; n 2 y m Gnd ;`;
  expect(simulate(ring, "# inputs: a\n# outputs: y\n0\n1\n0\n")).toEqual({
    status: 1,
    stdout: "# inputs: a\n# outputs: y\n0 1\n1 X\n0 1\n",
    stderr: expect.stringMatching(/<stdin>:4.*does not settle; y.* became X.*\n1 of 3 rows failed/),
  });
});

test("a long gzipped table comes out whole as JSON, and only its first failures are told", () => {
  const table = gzipSync(`# inputs: a\n# outputs: y\n${"0 1\n1 1\nX\n".repeat(50_000)}`);
  const { status, stdout, stderr } = simulate(`i a ; ${load("y")} n 2 a y Gnd ;`, table, "--json");
  const { rows, ...header } = JSON.parse(stdout);
  expect([status, header]).toEqual([1, { inputs: ["a"], outputs: ["y"], clock: null }]);
  expect(rows.join(";")).toBe(Array(50_000).fill("0,1;1,0;X,X").join(";"));
  expect(stderr).toMatch(/^(.*y is 0 instead of 1.*\n){10}50000 of 150000 rows failed\n$/);
});

testWith("corpus")("a clocked table gives Icarus's outputs for s27", () => {
  const table = corpus("netlists/iscas/s27.vec");
  const { status, stdout } = moskit(["sim", corpus("netlists/iscas/s27.sp"), "--vectors", table]);
  expect([status, stdout]).toEqual([0, readFileSync(table, "utf8")]);
});
