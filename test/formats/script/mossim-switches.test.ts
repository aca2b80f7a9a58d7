import { expect, test } from "vitest";
import { inputs, inverter, nor, simulator, storage } from "../../support/simulator.ts";

const LATCH = `${inputs("ck a")} ${storage("held")} n 1 ck a held ;`;
const STORE_1 = "set ck:1 a:1 ;; phase ;; set ck:0 ;; phase";
const FLIP_FLOP = inputs("r s") + storage("q qb") + nor("r", "qb", "q") + nor("s", "q", "qb");
const RACE = "set r:1 s:1 ;; phase ;; set r:0 s:0 ;; phase";
const RING =
  inputs("stop") +
  storage("x y z out") +
  nor("stop", "z", "x") +
  inverter("x", "y") +
  inverter("y", "z") +
  inverter("stop", "out");
/** A static cell, read onto a large bit line that holds the other value. */
const CELL = `${inputs("word")} ${storage("q qb")} ${storage("bit", 2)} ${inverter("q", "qb")} ${inverter("qb", "q")} n 1 word q bit ;`;
const READ = "set word:0 bit:1 ;; force q:0 ;; phase ;; unforce q ;; phase ;; set word:1 ;; phase";

/** What `commands` print without the setting, and with it. */
async function effect(statements, setting, commands) {
  return [
    await simulator(statements).values(commands),
    await simulator(statements).values(`${setting} ;; ${commands}`),
  ];
}

test("ternary finds a race that unit delay wins by luck", async () => {
  const commands = "set ck:1 a:1 ;; phase ;; set ck:0 a:0 ;; phase ;; get held";
  expect(await effect(LATCH, "switch ternary:1", commands)).toEqual(["held:1", "held:X"]);
  expect(await effect(LATCH, "switch ternary:1", `${STORE_1} ;; set a:0 ;; phase ;; get held`)).toEqual([
    "held:1",
    "held:1",
  ]);
});

test("sharing finds the glitch in a static cell, and only under ternary", async () => {
  const commands = `switch ternary:1 ;; ${READ} ;; get q bit`;
  expect(await effect(CELL, "switch sharing:1", commands)).toEqual(["q:0 bit:0", "q:X bit:X"]);
  expect(await effect(CELL, "switch sharing:1", `${READ} ;; get q`)).toEqual(["q:0", "q:0"]);
  const small = CELL.replace("s 2 bit", "s 1 bit").replace("s 1 q ", "s 2 q ");
  expect(await effect(small, "switch sharing:1", commands)).toEqual(["q:0 bit:0", "q:0 bit:0"]);
});

test("static forgets stored charge, even when it is switched on late", async () => {
  expect(await effect(LATCH, "switch static:1", `${STORE_1} ;; get held`)).toEqual(["held:1", "held:X"]);
  expect(await simulator(LATCH).values(`${STORE_1} ;; switch static:1 ;; phase ;; get held a`)).toBe("held:X a:1");
});

test("restored wants a p-type path for a 1 and an n-type path for a 0", async () => {
  const commands = "set ck:1 a:0 ;; phase ;; get held ;; set a:1 ;; phase ;; get held";
  expect(await effect(LATCH, "switch restored:1", commands)).toEqual(["held:0\nheld:1", "held:0\nheld:X"]);
  expect((await effect(`${LATCH} p 1 Gnd a held ;`, "switch restored:1", commands))[1]).toBe("held:0\nheld:1");
});

test("restored gives figure 3 of the Boolean analysis paper: a p-type transistor does not pass the NAND's 0", async () => {
  const figure = `${inputs("a b")} ${storage("q m r")} p 1 a Vdd q ; p 1 b Vdd q ; n 1 a q m ; n 1 b m Gnd ; p 1 Gnd q r ;`;
  expect(await effect(figure, "switch restored:1", "set a:1 b:1 r:1 ;; phase ;; get q r")).toEqual([
    "q:0 r:0",
    "q:0 r:X",
  ]);
});

test("a critical race oscillates under unit delay, settles under pseudo, and is X under ternary (thesis figure 8.1)", async () => {
  const [unit, pseudo] = await effect(FLIP_FLOP, "switch pseudo:1", `${RACE} ;; get q qb`);
  expect(unit).toMatch(/does not settle within 100 steps; still changing: q, qb;/);
  expect(pseudo).toMatch(/^q:(0 qb:1|1 qb:0)$/);
  expect(await simulator(FLIP_FLOP).values(`switch ternary:1 ;; ${RACE} ;; get q qb`)).toBe("q:X qb:X");
});

test("an oscillation names all of its ring and nothing else", async () => {
  const commands = "set stop:1 ;; phase ;; set stop:0 ;; phase";
  const [unit, ternary] = await effect(RING, "switch ternary:1", `${commands} ;; get x`);
  expect(unit).toMatch(/^t.src:4:1: error: at 2.1, .* still changing: x, y, z; /);
  expect(ternary).toBe("x:X");
});

test("a majority gate that feeds itself goes to X under ternary (thesis figure 8.2)", async () => {
  const pairs = [
    ["x", "y1"],
    ["x", "y2"],
    ["y1", "y2"],
  ].map(([a, b], at) => `s 1 m${at} ; n 2 ${a} low m${at} ; n 2 ${b} m${at} Gnd ; `);
  const majority = `${inputs("x")} ${storage("y1 y2 low")} d 1 low low Vdd ; ${pairs.join("")}${inverter("low", "y1")}${inverter("y1", "y2")}`;
  const commands =
    "set x:0 ;; force y1:0 ;; phase ;; unforce y1 ;; phase ;; get y1 y2 ;; sw ternary:1 ;; set x:1 ;; phase ;; get y1 y2";
  expect(await simulator(majority).values(commands)).toBe("y1:0 y2:1\ny1:X y2:X");
});

test("redundant hides the transistors whose gates cannot matter", async () => {
  const [hidden, shown] = await effect(FLIP_FLOP, "switch redundant:0", "status q");
  expect([hidden, shown].map((text) => text.match(/fanout +\w/g).length)).toEqual([1, 2]);
});

test.each([
  ["U", LATCH, "set ck:0 ;; phase"],
  ["S", `${storage("held")} n 1 Vdd Vdd held ; n 1 Vdd Gnd held ;`, "phase"],
  ["C", `${inputs("ck")} ${storage("held other")} n 1 ck held other ;`, "set ck:1 held:0 other:1 ;; phase 2"],
  ["T", LATCH, "switch ternary:1 ;; set ck:1 a:1 ;; phase ;; set ck:0 a:0 ;; phase"],
  ["D", CELL.replaceAll(/\bq\b/g, "held"), `switch ternary:1 sharing:1 ;; ${READ.replaceAll(/\bq\b/g, "held")}`],
  ["Z", LATCH, `switch static:1 ;; ${STORE_1}`],
  ["L", LATCH, `limit chargehold:1 ;; ${STORE_1} ;; phase`],
  ["X", LATCH, "set ck:1 a:1 ;; phase ;; set a:X ;; phase"],
])("explain shows %s", async (letter, statements, commands) => {
  expect(await effect(statements, "switch explain:1", `${commands} ;; get held`)).toEqual(["held:X", `held:${letter}`]);
  const run = simulator(statements);
  expect(await run(`switch explain:1 ;; ${commands} ;; verify held:X ;; status ?${letter}`)).toMatch(/^at .:.* held/);
});

test("statistics counts each cycle's steps", async () => {
  expect(await effect(RING, "switch statistics:1", "set stop:1 ;; cycle 2")).toEqual([
    "",
    "cycle 1: 3 steps, 0.0 ms of CPU time\ncycle 2: 0 steps, 0.0 ms of CPU time",
  ]);
});

test("echo prints the commands of a file, and a comment only once", async () => {
  expect(await effect(LATCH, "switch echo:1", "set a:1 ;; comment hello")).toEqual([
    "hello",
    ">set a:1\n>comment hello",
  ]);
});

test("the step limit bounds a phase", async () => {
  expect(await simulator(RING)("limit step:3 ;; set stop:1 ;; phase")).toBe("");
  expect(await simulator(RING)("limit step:2 ;; set stop:1 ;; phase")).toMatch(/does not settle within 2 steps/);
});

test("chargehold keeps charge for that many cycles, and a refresh starts them again", async () => {
  const run = simulator(`${LATCH} i phi ;`);
  await run(`limit chargehold:2 ;; clock phi:01 ;; ${STORE_1}`);
  expect(
    await run.values(
      "phase 3 ;; get held ;; set ck:1 ;; phase ;; set ck:0 ;; phase 4 ;; get held ;; phase ;; get held",
    ),
  ).toBe("held:1\nheld:1\nheld:X");
});

test("the error limit ends the run", async () => {
  const [all, few] = await effect(LATCH, "limit error:2", "verify a:1 a:1 a:1 ;; comment end");
  expect([all, few].map((text) => text.match(/\[verify\]/g).length)).toEqual([3, 2]);
  expect(few).toMatch(/stopped after 2 errors.*\[error-limit\]$/);
});

test("pagewidth wraps values, and repeats the time", async () => {
  expect(await simulator(LATCH)("limit pagewidth:18 ;; get a ck held")).toBe("0.0.0| a:X ck:X\n0.0.0| held:X");
});

test("values, forces and a phase under way survive a change of engine", async () => {
  const commands = (between) =>
    `set stop:1 ;; force out:1 ;; step ;; ${between} ;; step ;; get x y z ;; sw explain:0 ;; phase ;; get z out`;
  expect(await simulator(RING)(commands("switch explain:1"))).toBe(await simulator(RING)(commands("switch explain:0")));
});
