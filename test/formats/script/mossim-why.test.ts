import fc from "fast-check";
import { expect, test } from "vitest";
import { Simulation } from "../../../lib/sim/simulation.ts";
import { Tracer } from "../../../lib/sim/why.ts";
import { circuit } from "../../support/netlists.ts";
import { networkInState } from "../../support/random-networks.ts";
import { inputs, inverter, nor, simulator, storage } from "../../support/simulator.ts";

const OUT = storage("x out") + inverter("x", "out");
const SHARED = `${inputs("ck")} ${OUT} s 1 y ; n 1 ck x y ;`;

test.each([
  [
    "a value",
    `i a ; ${OUT} ${inverter("a", "x")}`,
    "set a:1 ;; phase",
    /^out is 1: driven by Vdd\n1 from Vdd -\[p1 x:0\]- out$/,
  ],
  [
    "an undriven input",
    `i a ; ${OUT} ${inverter("a", "x")}`,
    "phase",
    /depends on x[^]*depends on a[^]*a is X: an undriven input/,
  ],
  ["an input behind a switch", `i a ; ${OUT} n 1 Vdd a x ;`, "phase", /a is X: an undriven input/],
  [
    "a fight",
    `${OUT} p 1 Gnd Vdd x ; n 1 Vdd x Gnd ;`,
    "phase",
    /x is X: a fight.*\n1 from Vdd -\[p1 Gnd:0\]- x\n0 from Gnd/,
  ],
  ["shared charge", SHARED, "set ck:1 x:0 y:1 ;; phase", /x is X: nothing drives it, and it shares charge with y/],
  [
    "shared charge, later",
    SHARED,
    "sw explain:1 ;; set ck:1 x:0 y:1 ;; phase ;; set ck:0 ;; phase",
    /x is C: .*shared charge/,
  ],
  ["a node never driven", SHARED, "sw explain:1 ;; set ck:0 ;; phase", /x is U: .*never been driven/],
  ["an unrestored level", `${OUT} n 1 Vdd Vdd x ;`, "sw restored:1 ;; set x:0 ;; phase", /x is X: an unrestored level/],
  ["a loop", `${OUT} ${inverter("out", "x")}`, "phase", /feedback loop through out/],
  ["a network in motion", OUT, "set x:0", /has not settled/],
  ["a force", OUT, "force x:X ;; phase", /x is X: it is forced/],
])("why finds %s", async (_, statements, commands, expected) => {
  expect(await simulator(statements)(`${commands} ;; why out`)).toMatch(expected);
});

test("why ignores an X that does not matter", async () => {
  const statements = inputs("a b c") + storage("x out") + nor("a", "b", "x") + nor("x", "c", "out");
  const printed = await simulator(statements)("set a:1 ;; phase ;; why out");
  expect(printed.match(/\w+(?= is X)/g)).toEqual(["out", "c"]);
});

test("why passes a latch that only inherits its X, and names the loop that feeds it", async () => {
  const source = storage("p q") + inverter("p", "q") + inverter("q", "p");
  const latch = storage("out bar") + nor("bar", "p", "out") + nor("out", "q", "bar");
  const printed = await simulator(source + latch)("phase ;; why out");
  expect(printed.match(/(?<=feedback loop through )\w+/g)).toEqual(["p"]);
});

test("a long trail is shortened, and keeps its origin", async () => {
  const stages = Array.from({ length: 3000 }, (_, at) => `s 1 n${at + 1} ; ${inverter(`n${at}`, `n${at + 1}`)}`);
  const lines = (await simulator(`i n0 ; ${stages.join("")}`)("phase ;; why n3000")).split("\n");
  expect(lines.length).toBeLessThan(40);
  expect(lines.at(-1)).toMatch(/^n0 is X: an undriven input/);
});

test("in any stable network, a 0 or 1 has one path and an X has both, and every suspect is X", () => {
  fc.assert(
    fc.property(networkInState(), ({ text, values }) => {
      const simulation = new Simulation(circuit(text));
      values.forEach((value, node) => simulation.set(node, value));
      fc.pre(simulation.runPhase());
      const { network } = simulation;
      const tracer = new Tracer(network);
      for (let node = 5; node < values.length; node++) {
        const { paths, suspects } = tracer.explain(node);
        expect(paths.map(({ value }) => value)).toEqual(network.value(node) === 2 ? [1, 0] : [network.value(node)]);
        expect(suspects.filter((suspect) => network.value(suspect) !== 2)).toEqual([]);
        expect(tracer.trails(node)[0].steps()[0].node).toBe(node);
      }
    }),
  );
});
