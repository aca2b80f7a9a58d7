import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { moskit } from "../../support/cli.ts";
import { corpus, testWith } from "../../support/outside.ts";
import { inputs, inverter, simulator, storage } from "../../support/simulator.ts";

const NETWORK = `${inputs("ck a v0 v1 v2 v3")} ${storage("b")} ${inverter("a", "b")}`;
const QUIET = "display -automatic ;; vector v v{3:0}";

test.each([
  ["h a ;; s ;; d a b", "time = 10.000ns\na=1 b=0\ntime = 10.000ns"],
  ["stepsize 2.5 ;; w a b ;; l a ;; s ;; w -a ;; u a ;; s 1", "b=1 a=0\ntime = 2.500ns\nb=X\ntime = 3.500ns"],
  [`${QUIET} ;; h a b ;; s ;; assert b 1 ;; x b ;; s ;; assert b 0 ;; assert b`, "b = 0"],
  [`${QUIET} ;; setvector v 0d10 ;; d a v`, "v=1010 a=X\ntime = 0.000ns"],
  [`${QUIET} ;; set v 0xc ;; assert v 1100 ;; set v -0d1 ;; assert v 0hf ;; set v hlu1 ;; assert v`, "v = 10X1"],
  [`${QUIET} ;; vector w v0:1 \\\n v3 ;; h v* ;; l v{0:2:2} ;; assert w`, "w = 011"],
  [
    `${QUIET} ;; set v 1100 ;; assert v 0011 1111 ;; assert v 0001 1111`,
    "t.cmd:5:1: error: at 0.000ns, assertion failed on 'v': it is 110-, not 111- [verify]",
  ],
  [
    "clock a 0 1 1 ;; clock ck 1 0 ;; w b ck ;; p ;; p ;; c 2",
    "ck=1 b=1\ntime = 10.000ns\nck=0 b=0\ntime = 20.000ns\nck=0 b=0\ntime = 80.000ns",
  ],
  ["| a comment ;; print two  words ;; @ inner ;; print never", "two  words\ninside"],
  ["ana a ;; ana b", 't.cmd:1:1: note: "ana" only displays, and is skipped [irsim]'],
  ["model switch ;; model linear", /^t.cmd:2:7: note: there is no RC timing/],
  ["decay 5", /the IRSIM command "decay" is not supported/],
  ["c", /there is no clock/],
  [`${QUIET} ;; setvector v 0d16`, /"0d16" is not a value of 4 bits/],
  ["h v{0:9999}{0:9999}{0:9999}", /more than 65536 names/],
  ["exit 3", /error: the test bench exits with status 3/],
])("%s", async (commands, expected) => {
  const printed = await simulator(NETWORK, { script: "t.cmd", files: { "inner.cmd": "print inside\nexit" } })(commands);
  if (typeof expected === "string") expect(printed).toBe(expected);
  else expect(printed).toMatch(expected);
});

testWith("corpus")("Magic's counter prints what IRSIM prints", () => {
  const [netlist, bench, golden] = ["tut11a.sim", "run.cmd", "run.golden"].map((name) =>
    corpus(`netlists/tut11a/${name}`),
  );
  const { status, stdout } = moskit(["sim", netlist, "-f", bench]);
  expect(status).toBe(0);
  expect(stdout.match(/^bits=\w+ hold.*\n/gm).join("")).toBe(readFileSync(golden, "utf8"));
});
