// The examples and theorems of Bryant's thesis, A Switch-Level Simulation Model for Integrated Logic Circuits.
import fc from "fast-check";
import { expect, test } from "vitest";
import { MAX_RANK } from "../../../lib/netlist/netlist.ts";
import { initialSettings } from "../../../lib/sim/settings.ts";
import { Simulation } from "../../../lib/sim/simulation.ts";
import { circuit } from "../../support/netlists.ts";
import { networkInState, ternary } from "../../support/random-networks.ts";
import { inputs, nor, simulator, storage } from "../../support/simulator.ts";

const X = 2;
const NAND = `i g ; ${storage("n1 n2 n3")} d 1 n1 Vdd n1 ; n 2 Vdd n1 n2 ; n 2 Vdd n2 Gnd ;`;
const PAIR = `i g ; ${storage("n1 n2")}`;

test.each([
  ["2.7, a 1 decides a NOR", inputs("a b") + storage("y") + nor("a", "b", "y"), "a:1", "y:0"],
  ["2.7, a 0 does not", inputs("a b") + storage("y") + nor("a", "b", "y"), "a:0", "y:X"],
  ["figure 6.1", `${NAND} n 2 Vdd n1 n3 ; n 2 Vdd n3 n3 ;`, "g:X", "n1:0 n2:0 n3:0"],
  ["figure 6.2", `${NAND} n 1 Vdd n1 n3 ;`, "g:X", "n1:0 n2:0 n3:0"],
  ["figure 6.3, from 0", `${NAND} n 2 g n1 n3 ;`, "n3:0", "n1:0 n2:0 n3:0"],
  ["figure 6.3, from 1", `${NAND} n 2 g n1 n3 ;`, "n3:1", "n1:0 n2:0 n3:X"],
  ["figure 4.7, blocked", `${PAIR} d 1 g Vdd n1 ; d 2 g Gnd n1 ; d 1 g n1 n2 ;`, "g:X", "n2:0"],
  ["figure 4.7, independent", `${PAIR} d 1 g Vdd n2 ; d 2 g Gnd n1 ; d 1 g n1 n2 ;`, "g:X", "n2:X"],
  ["figure 7.2a", `${PAIR} d 1 g Vdd n1 ; n 2 g Vdd n1 ;`, "n1:0", "n1:1"],
  ["figure 7.2b", `${PAIR} n 2 g Vdd n1 ;`, "n1:1", "n1:1"],
  ["figure 7.2c", "i g ; s 1 n1 ; s 2 n2 ; n 1 g n1 n2 ;", "n1:0 n2:1", "n1:X n2:1"],
  ["figure 2.3", `${PAIR} d 1 g Vdd n1 ; n 2 g n1 Gnd ; n 1 Vdd n1 n2 ; n 2 Vdd n2 Gnd ;`, "g:0", "n1:X n2:0"],
])("%s", async (_, statements, state, expected) => {
  const printed = await simulator(statements).values(`set ${state} ;; phase ;; get ${expected.replace(/:./g, "")}`);
  expect(printed).toBe(expected);
});

test("figure 6.3 has r = (g2, g2, k1)", () => {
  const solver = new Simulation(circuit(`${NAND} n 2 g n1 n3 ;`)).network.solver();
  solver.solve(3);
  expect([...solver.r.subarray(3)]).toEqual([MAX_RANK + 2, MAX_RANK + 2, 1]);
});

function simulationIn(text, values, switches = {}) {
  const settings = initialSettings();
  Object.assign(settings.switches, switches);
  const simulation = new Simulation(circuit(text), settings);
  values.forEach((value, node) => simulation.set(node, value));
  return simulation;
}

const valuesOf = ({ network }) => Array.from(network.holds, (_, node) => network.value(node));

function afterStep(text, values, switches) {
  const simulation = simulationIn(text, values, switches);
  simulation.advance();
  return valuesOf(simulation);
}

const modes = fc.record({ static: fc.boolean(), restored: fc.boolean() });

test("a step is monotonic (theorem 6.6)", () => {
  fc.assert(
    fc.property(networkInState(), modes, fc.integer({ min: 2, max: 8 }), ({ text, values }, switches, node) => {
      const exact = afterStep(text, values, switches);
      afterStep(text, values.with(node, X), switches).forEach((value, at) => expect([X, exact[at]]).toContain(value));
    }),
  );
});

test("with the transistors held, a step is idempotent (theorem 6.7)", () => {
  fc.assert(
    fc.property(networkInState(), modes, ({ text, values }, switches) => {
      const held = text.replace(/([npd] \d) s(\d)/g, (_, device, gate) => `${device} i${gate % 3}`);
      const once = afterStep(held, values, switches);
      expect(afterStep(held, once, switches)).toEqual(once);
    }),
  );
});

test("from a stable state, each half of a ternary phase ends within a step a node, and covers unit delay (8.3.1)", () => {
  const changes = fc.array(ternary, { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(networkInState(), changes, ({ text, values }, next) => {
      const [unit, checked] = [simulationIn(text, values), simulationIn(text, values)];
      fc.pre(unit.runPhase() && checked.runPhase());
      checked.settings.switches.ternary = true;
      for (const simulation of [unit, checked]) next.forEach((value, input) => simulation.set(2 + input, value));
      unit.runPhase();
      expect(checked.runPhase()).toBe(true);
      expect(checked.step).toBeLessThanOrEqual(2 * 4);
      valuesOf(checked).forEach((value, node) => expect([X, unit.network.value(node)]).toContain(value));
    }),
  );
});
