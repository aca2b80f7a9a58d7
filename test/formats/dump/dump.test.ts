import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inputs, inverter, simulator, storage } from "../../support/simulator.ts";

const NETWORK = `${inputs("ck a rw")} ${storage("held out word")} n 1 ck a held ; ${inverter("held", "out")} b ram "" memory a a rw ; word ;`;
const PREPARE = "clock ck:010 ;; limit chargehold:7 ;; set a:1 rw:0 ;; cycle ;; set rw:1 ;; force out:1 ;; phase 2";
const PROBE = "force ? ;; limit ? ;; watch /* ck held out word ;; cycle 2 ;; status memory 0 1";
/** Written by the first release. Every later one must load it. */
const STORED = readFileSync(new URL("version-1.dmp", import.meta.url), "utf8");

test("the stored dump goes on as the run that made it", async () => {
  const original = await simulator(NETWORK)(`${PREPARE} ;; ${PROBE}`);
  expect(original).toMatch(/forced: out:1\n.*chargehold:7.*\n2.3\| ck:0 held:1 out:1 word:1[^]*0: X 1$/);
  expect(await simulator(NETWORK, { files: { "old.dmp": STORED } })(`load old ;; ${PROBE}`)).toBe(original);
});

test("a new dump does too, and loading drops future sets but not verifies", async () => {
  const run = simulator(NETWORK);
  const original = await run(`${PREPARE} ;; dump new ;; ${PROBE}`);
  expect(await run(`init ;; set /1 a:0 ;; load new ;; ${PROBE}`)).toBe(original);
  expect(await run("verify /1 a:0 ;; load new ;; unwatch /* * ;; cycle 2")).toMatch(/a is 1, not 0/);
});

test("a cut, damaged or foreign dump is refused, and the state stays", async () => {
  const run = simulator(NETWORK);
  const look = "get ck a held out word ;; limit ? ;; status memory 0 1";
  const before = await run(`set ck:1 a:0 rw:0 ;; phase ;; ${look}`);
  const cases = [
    ...Array.from({ length: STORED.trimEnd().length }, (_, length) => [STORED.slice(0, length), /not a whole dump/]),
    [STORED.replace('"version": 1', '"version": 2'), /needs a newer moskit/],
    [STORED.replace(/"network": "./, '"network": "-'), /another network/],
    [STORED.replace(/"states": "./, '"states": "'), /damaged/],
    [STORED.replace(/"states": "./, '"states": "?'), /damaged at states/],
    [STORED.replace('"memory"', '"other"'), /other blocks/],
    [STORED.replace(/"state": "/, '"state": "1:1:0 '), /not that of a memory of 2 words/],
    ["[]", /not a dump/],
  ];
  for (const [text, message] of cases) {
    run.files["bad.dmp"] = text;
    expect(await run("load bad")).toMatch(message);
    expect(await run(look)).toBe(before);
  }
});

test("one rewired transistor makes another network", async () => {
  const other = simulator(NETWORK.replace("n 1 ck a", "n 1 rw a"), { files: { "old.dmp": STORED } });
  expect(await other("load old")).toMatch(/another network/);
});

test("only a stable network is dumped", async () => {
  expect(await simulator(NETWORK)("set ck:1 a:1 ;; dump early")).toMatch(/held would still change/);
  expect(await simulator(NETWORK)("set ck:1 a:1 ;; step ;; dump early")).toMatch(/a phase is under way/);
});
