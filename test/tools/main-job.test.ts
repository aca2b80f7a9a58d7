import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { moskit, scratch } from "../support/cli.ts";
import { corpus, testWith } from "../support/outside.ts";

const EXAMPLE = "examples/shift-register/shift";

function pipe(...stages) {
  return stages.reduce(
    (before, words) => {
      expect(before.status).toBe(0);
      return moskit(words, { input: before.stdout });
    },
    { status: 0, stdout: "" },
  );
}

test("the example goes from its layout to a simulation in one pipe", () => {
  const { status, stdout } = pipe(
    ["extract", `${EXAMPLE}.cif`],
    ["assign"],
    ["check", "--pass-through"],
    ["sim", "-f", `${EXAMPLE}.src`],
  );
  expect(status).toBe(0);
  expect(stdout.match(/(?<=\| in:. q:)\w+/g)).toEqual(["XXX1", "XX10", "X101", "1011"]);
});

test("the example is proved, and a false claim about it is refuted", () => {
  expect(moskit(["ste", `${EXAMPLE}.cif`, "-f", `${EXAMPLE}.ste`]).status).toBe(0);
  const wrong = readFileSync(`${EXAMPLE}.ste`, "utf8").replace("is d at 15", "is d + (d == 9) at 15");
  const { status, stdout } = moskit(["ste", `${EXAMPLE}.cif`, "-f", "-", "--json"], { input: wrong });
  expect([status, JSON.parse(stdout).assertions[0].counterexample]).toEqual([1, { d: "1001" }]);
});

test("a failed verify names its line and both values", () => {
  const { status, stderr } = moskit(["sim", `${EXAMPLE}.cif`, "-f", "-"], { input: "set in:1\nverify in:0\n" });
  expect(status).toBe(1);
  expect(stderr).toMatch(/<stdin>:2:8: error: .*in is 1, not 0/);
});

testWith("corpus")("Magic's counter counts from its layout as it does in IRSIM", () => {
  const rows = readFileSync(corpus("netlists/tut11a/run.golden"), "utf8").matchAll(
    /bits=(\d+) hold=(\d) RESET_B=(\d)/g,
  );
  const cycles = [...rows].map(
    ([, bits, hold, reset]) => `set hold:${hold} RESET_B:${reset}\ncycle\nverify bits:${bits}\n`,
  );
  const setUp = "clock phi1:1000 phi2:0010 phi1_b:0111 phi2_b:1101\nvector bits bit_3 bit_2 bit_1 bit_0\n";
  const script = join(scratch({ "counter.src": setUp + cycles.join("") }), "counter.src");
  expect(cycles).toHaveLength(30);
  expect(moskit(["sim", corpus("layouts/magic-tut11/tut11a.cif"), "-f", script]).status).toBe(0);
});
