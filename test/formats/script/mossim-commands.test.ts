import { expect, test } from "vitest";
import { COMMANDS } from "../../../formats/script/mossim/interpreter.ts";
import { inputs, inverter, simulator, storage } from "../../support/simulator.ts";

const CHAIN = inputs("ck a") + storage("b c d") + inverter("a", "b") + inverter("b", "c") + inverter("c", "d");
const BUS = `${inputs("v0 v1 v2 v3 v4")} v five v4 v3 v2 v1 v0 ;`;
const LATCH = `${inputs("ck a")} ${storage("held")} n 1 ck a held ;`;

test.each([
  ["a continued line", "SE -\nA:1 ;; PH ;; g D", "1.1.3| D:0"],
  ["an ambiguous abbreviation", "s a:1", /"s" could be .*step.*set/],
  ["the manual's abbreviation beside ours", "b ?", "breakpoints: none"],
  ["an unknown command", "cylce", /there is no command "cylce"/],
  ["a command that objects inherit", "constructor", /there is no command/],
  ["a near name", "get ckk", "t.src:1:5: error: there is no node or vector ckk; did you mean ck? [script]"],
  ["a physical name", "get #1 #2", "0.0.0| #1:1 #2:0"],
  ["a watch on the last phase", "clock ck:010 ;; watch ck ;; cycle 2", "1.3| ck:0\n2.3| ck:0"],
  ["a watch on the current phase", "clock ck:010 ;; phase 2 ;; watch ck ;; cycle 2", "2.2| ck:1"],
  ["watches on all phases but one", "clock ck:010 ;; watch /* ck ;; unwatch /2 ck ;; cycle", "1.1| ck:0\n1.3| ck:0"],
  ["unwatch *", "clock ck:01 ;; watch /1 a /2 a b ;; unwatch /2 * ;; cycle", "1.1| a:X"],
  ["a repeated watch", "watch a ;; watch a ;; cycle ;; get", "1.1| a:X\n1.1.0| a:X"],
  ["a phase that the clock lacks", "clock ck:01 ;; watch /3 a", /the clock has phases 1 to 2/],
  ["clocks of two lengths", "clock ck:01 a:0", /one length/],
  [
    "a clock on a storage node, removed",
    "set a:1 ;; clock b:1 ;; cycle ;; get c ;; clock ;; cycle ;; get c",
    /c:0\n.*c:1/,
  ],
  ["phase *", "clock ck:010 ;; phase ;; phase * ;; get ck", "1.3.0| ck:0"],
  [
    "unit steps",
    "set a:0 ;; watch b c d ;; step 2 ;; step *",
    "1.1.1| b:1 c:X d:X\n1.1.2| b:1 c:0 d:X\n1.1.3| b:1 c:0 d:1\n1.1| b:1 c:0 d:1",
  ],
  ["a phase that is under way", "set a:0 ;; step ;; phase 2 ;; get d", "2.1.0| d:1"],
  [
    "half phases",
    "sw ternary:1 ;; set a:0 ;; phase ;; set a:1 ;; phase .5 ;; get d ;; step *.5 ;; get d",
    "2.1.3| d:X\n2.1.6| d:0",
  ],
  ["half a plain phase", "set a:0 ;; phase .5 ;; get d", "1.1.3| d:1"],
  [
    "a future set, once",
    "clock ck:01 ;; set a:0 /2 a:1 ;; watch /* b ;; cycle ;; set a:0 ;; cycle",
    "1.1| b:1\n1.2| b:0\n2.1| b:1\n2.2| b:1",
  ],
  [
    "a future verify",
    "clock ck:01 ;; verify /1 ck:0 /2 ck:0 ;; cycle 2",
    "t.src:2:19: error: at 1.2, ck is 1, not 0 [verify]",
  ],
  ["a value from a node", "set ck:1 ;; set a:ck ;; verify a:ck ;; get a", "0.0.0| a:1"],
  [
    "force, and its list",
    "set a:0 ;; force b:0 ? ;; phase ;; get c ;; unforce * ;; force ?",
    "forced: b:0\n1.1.2| c:1\nforced: none",
  ],
  ["a set that ends a force", "set a:0 ;; force b:0 ;; set b:0 ;; phase ;; get b", "1.1.3| b:1"],
  [
    "initialize",
    "clock ck:01 ;; force b:1 ;; cycle ;; init ;; get Vdd b ck ;; phase ;; get ck b",
    "0.0.0| Vdd:1 b:X ck:X\n1.1.0| ck:0 b:X",
  ],
  [
    "a breakpoint on a step",
    "set a:0 ;; break c:0 ;; cycle 5 ;; get d ;; cycle ;; get d",
    "break at 1.1.2: c:0\n1.1.2| d:X\n1.1.3| d:1",
  ],
  [
    "a breakpoint on a phase",
    "clock a:01 ;; break /p b:1 ;; cycle 5 ;; cycle 5",
    "break at 1.1: b:1\nbreak at 2.1: b:1",
  ],
  ["a breakpoint on a cycle", "clock a:01 ;; break /c b:1 d:0 ;; cycle 5", "break at 1.2: d:0"],
  [
    "one breakpoint a node",
    "break b:0 c:0 /p b:1 ? ;; unbreak c ;; break ? ;; unbreak * ;; break ?",
    "breakpoints: /s c:0 /p b:1\nbreakpoints: /p b:1\nbreakpoints: none",
  ],
  [
    "status of a node",
    "set a:0 ;; phase ;; status d",
    "d:1 storage, size 1, r:g1 u:g1 d:0\nchannel p 1 c:0 Vdd:1 d:1 (on)\nchannel n 1 c:0 d:1 Gnd:0 (off)",
  ],
  ["status of the network", "set a:0 ;; step ;; status ? ?x ?1", "perturbed: c\nat X: ck c d\nat 1: Vdd b"],
  ["comment and quit", "comment two  words ;; quit ;; get a", "two  words"],
  ["exit", "exit ;; get a", ""],
  ["help", "help cyc", "cycle [COUNT]\nSimulates clock cycles."],
])("%s", async (_, commands, expected) => {
  const printed = await simulator(CHAIN)(commands);
  if (typeof expected === "string") expect(printed).toBe(expected);
  else expect(printed).toMatch(expected);
});

test.each([
  ["set /h five:1A ;; get five /o five /h five", "five:11010 five:32 five:1A"],
  ["set /o five:X7 ;; get five /h five", "five:XX111 five:XX"],
  ["set /h five:3 ;; get five v4:0 v0:1", "five:00011 v4:0:00011 v0:1:11"],
  ["vector /h H five ;; set h:1f ;; verify H:1F /b H:11111 ;; get h", "h:1F"],
  ["constant 2ones 11 ;; constant all 2ones 0 2ones ;; set five:ALL ;; get five all", "five:11011 all:11011"],
  ["constant /h twenty 14 ;; set five:twenty ;; get five twenty /b twenty", "five:10100 twenty:14 twenty:00010100"],
  ["constant mixed 1 /h A ;; set five:mixed ;; get five", "five:11010"],
  ["set /h five:2A", "t.src:1:8: error: 2A does not fit in 5 bits [script]"],
  ["set five:01X00 ;; verify /h five:0X", "t.src:2:11: error: at 0.0, five is 01X00, not 0XXXX [verify]"],
  ["set five:101", "t.src:1:5: error: five has 5 bits, not 3 [script]"],
  ["vector v0 v1", "t.src:1:8: error: v0 is a node, so it cannot name a vector [script]"],
  ["vector V0 v1 ;; set v0:0 v1:1 ;; get v0 V0", "v0:0 V0:1"],
])("%s gives %s", async (commands, expected) => {
  expect(await simulator(BUS).values(commands)).toBe(expected);
});

test("a command with a mistake in it changes nothing", async () => {
  const run = simulator(CHAIN);
  await run("set a:1 nothing:1");
  await run("switch ternary:1 static:2");
  expect(await run("get a ;; switch ?")).toMatch(/a:X\nternary:0/);
});

test("prefixes expand as in the manual's table", async () => {
  const run = simulator(CHAIN);
  await run("prefix cell.1 1:register.bit1 2:register.bit2 3:/cell.2");
  const { prefixes } = run.session.design.symbols;
  expect(["/carry", "carry", "1/carry", "3/carry", "/2/carry"].map((name) => prefixes.expand(name))).toEqual([
    "carry",
    "cell.1/carry",
    "cell.1/register.bit1/carry",
    "cell.2/carry",
    "2/carry",
  ]);
  expect(await run("unprefix 1 2 ;; prefix x/y ;; prefix ;; prefix ?")).toBe("prefix: x\nmacros: 3:/cell.2");
  expect(await run.values("vector v /a ;; unprefix * ;; prefix ? ;; get x/v")).toBe("prefix: none\nx/v:X");
});

test("charge changes only isolated nodes", async () => {
  const run = simulator(LATCH);
  expect(await run.values("set ck:1 ;; phase ;; charge X:0 ;; get held a")).toBe("held:X a:X");
  expect(await run.values("set ck:0 ;; phase ;; charge x:0 0:1 ;; phase ;; get held a")).toBe("held:0 a:X");
});

test("files take their default extensions, and sources nest but do not recur", async () => {
  const files = { "net.ntk": LATCH, "a b.src": "source inner", inner: "comment deep", "loop.src": "source loop" };
  const run = simulator(CHAIN, { files });
  expect(await run("read net ;; source a b")).toBe("5 nodes, 1 transistor, 0 blocks\ndeep");
  expect(await run("source loop")).toMatch(/nest more than 50 deep/);
  expect(await run("source none")).toMatch(/there is no file none.src or none/);
  await run("vector both ck a ;; write out ;; copy log ;; get a ;; verify a:1 ;; copy ;; get ck");
  expect(files["out.ntk"].vectors).toMatchObject([{ name: "both", nodes: [2, 3] }]);
  expect(files["log.cpy"]).toBe("  0.0.0| a:X\nt.src:5:8: error: at 0.0, a is X, not 1 [verify]\n");
});

test("a future verify that never runs is reported", async () => {
  const run = simulator(CHAIN);
  await run("clock ck:01 ;; verify /2 a:1 ;; phase");
  run.session.close();
  expect(await run("")).toMatch(/warning: a was not verified, since phase 2 never came/);
});

test("? lists every command", async () => {
  expect((await simulator(CHAIN)("?")).split(/\s+/)).toEqual(expect.arrayContaining(Object.keys(COMMANDS)));
});

test("an observer sees what is applied, each phase, and what is looked at", async () => {
  const seen = [];
  const observer = {
    applied: (action, node, value) => seen.push(`${action} ${node} ${value}`),
    phaseEnded: (simulation) => seen.push(`${simulation.time()} ${simulation.network.value(6)}`),
    inspected: (how, { name }, expected = "") => seen.push(`${how} ${name} ${expected}`.trim()),
  };
  await simulator(CHAIN, { observers: [observer] })(
    "clock ck:1 ;; watch d ;; force b:0 ;; cycle ;; unforce b ;; verify d:0",
  );
  expect(seen).toEqual(["force 4 0", "set 2 1", "1.1 0", "watch d", "release 4 0", "verify d 0"]);
});
