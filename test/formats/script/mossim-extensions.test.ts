import { expect, test } from "vitest";
import latch from "../../../examples/blocks/latch.ts";
import { inputs, inverter, simulator, storage } from "../../support/simulator.ts";

const STAGE = `${inputs("d g")} ${storage("q out")} b latch "" l d g ; q ; ${inverter("q", "out")}`;

test("a block follows its inputs by one step, and only when they change", async () => {
  let calls = 0;
  const buffer = () => ({ evaluate: ([value], outputs) => void ((outputs[0] = value), calls++) });
  const run = simulator(`i a ; ${storage("q out")} b buffer "" one a ; q ; ${inverter("q", "out")}`, {
    modules: { buffer },
  });
  expect(await run("set a:1 ;; watch q out ;; step 2 ;; unwatch * ;; cycle 9")).toBe(
    "1.1.1| q:1 out:X\n1.1.2| q:1 out:0",
  );
  expect(calls).toBe(1);
});

test("transistors cannot move a block's output, but a force can", async () => {
  const run = simulator(`${STAGE} n 9 Vdd q Gnd ;`, { modules: { latch } });
  expect(
    await run.values("set d:1 g:1 ;; phase ;; get q ;; force q:0 ;; phase ;; get q ;; unforce q ;; phase ;; get q"),
  ).toBe("q:1\nq:0\nq:1");
});

test("a block's state is shown, dumped, loaded, updated and initialized", async () => {
  const modules = { latch };
  const run = simulator(STAGE, { modules });
  await run("set d:1 g:1 ;; phase ;; set g:0 ;; phase ;; dump one");
  expect(await run.values("init ;; phase ;; get l q ;; load one ;; watch l q ;; phase")).toBe(
    "q:X\nl holds X\nq:1\nl holds 1",
  );
  modules.latch = (setup) => ({ ...latch(setup), status: (text) => `new ${text}` });
  expect(await run.values("update latch ;; unwatch l ;; phase ;; status l a  b")).toBe("q:1\nnew a  b");
});

test("ternary simulation passes through a block", async () => {
  const commands = "switch ternary:1 ;; set d:1 g:1 ;; phase ;; set d:0 g:0 ;; phase ;; get q";
  expect(await simulator(STAGE, { modules: { latch } }).values(commands)).toBe("q:X");
});

test.each([
  [{}, /no block module latch: .*--blocks/],
  [{ latch: () => ({}) }, /block l: the module must return an object with evaluate/],
  [{ latch: () => ({ evaluate: (_, outputs) => (outputs[0] = 7) }) }, /block l: output 0 was given 7/],
])("a faulty block is named", async (modules, message) => {
  expect(await simulator(STAGE, { modules })("phase")).toMatch(message);
});

test("enum prints a truth table", async () => {
  const nand = `${inputs("a b")} ${storage("y m")} d 1 y y Vdd ; n 2 a y m ; n 2 b m Gnd ;`;
  expect(await simulator(nand).values("vector /h in a b ;; execute enum in y")).toBe(
    "in:0 y:1\nin:1 y:1\nin:2 y:1\nin:3 y:0",
  );
  expect(await simulator(nand)("execute enum none")).toMatch(/t.src:1:9: error: enum needs/);
});

test("a driver learns of failures and breakpoints, and may catch a refusal", async () => {
  const driver = async ({ command, get, print }, argument) => {
    print(JSON.stringify([argument, get("nothing"), await command("break a:1", { echo: true })]));
    print(JSON.stringify(await command("set a:1\nphase\nverify a:0")));
    await command("nonsense").catch((error) => print(error.message));
  };
  expect((await simulator("i a ;", { modules: { driver } })("execute driver x  y")).split("\n")).toEqual([
    ">break a:1",
    '["x  y","",{"failed":false,"broken":false}]',
    "break at 1.1: a:1",
    "t.src:1:1: error: at 1.1, a is 1, not 0 [verify]",
    '{"failed":true,"broken":true}',
    'there is no command "nonsense"',
  ]);
});

test("a driver that forgets await is told so", async () => {
  const driver = ({ command }) => void [command("phase"), command("phase")];
  expect(await simulator("i a ;", { modules: { driver } })("execute driver")).toMatch(/write await/);
});
