import fc from "fast-check";
import { expect, test } from "vitest";
import { createEngine } from "../../../lib/sim/create-engine.ts";
import { FastEngine } from "../../../lib/sim/fast/fast-engine.ts";
import { PlainEngine } from "../../../lib/sim/plain-engine.ts";
import { corpusSim } from "../../support/corpus-netlists.ts";
import { Board, loopingProgram } from "../../support/mos6502.ts";
import { circuit } from "../../support/netlists.ts";
import { testWith } from "../../support/outside.ts";
import { networkText } from "../../support/random-networks.ts";

const stateOf = (engine, netlist) => Array.from(netlist.nodes.flags, (_, node) => engine.value(node)).join("");
const sorted = (nodes) => nodes.sort((a, b) => a - b).join();

/** Mostly 0 and 1, since the short cuts apply where there is no X. */
function actionsOn(firstNode, nodeCount) {
  const action = fc.tuple(
    fc.constantFrom("set", "set", "set", "force", "release", "step", "step", "step"),
    fc.integer({ min: firstNode, max: nodeCount - 1 }),
    fc.constantFrom(0, 1, 0, 1, 0, 1, 0, 1, 2),
  );
  return fc.array(action, { minLength: 150, maxLength: 150 });
}

function expectSameSteps(netlist, fast, actions) {
  const plain = new PlainEngine(netlist);
  const traces = [fast, plain].map((engine) =>
    actions.map(([action, node, value]) => {
      const result = engine[action](node, value);
      return `${result} ${stateOf(engine, netlist)} ${sorted(engine.changed())}`;
    }),
  );
  expect(traces[0]).toEqual(traces[1]);
}

test.each([
  ["tables", { inputs: 3, storage: 5, transistors: 8 }, undefined],
  ["the vicinity solver", { inputs: 5, storage: 5, transistors: 9 }, 0],
  ["both together", { inputs: 8, storage: 16, transistors: 20 }, 2000],
])("with %s, every step equals the plain engine's while nodes are set, forced and released", (_, size, budget) => {
  fc.assert(
    fc.property(networkText(size), actionsOn(2, 2 + size.inputs + size.storage), (text, actions) => {
      const netlist = circuit(text);
      expectSameSteps(netlist, new FastEngine(netlist, budget), actions);
    }),
  );
});

test("the supplies can be set like any other input", () => {
  fc.assert(
    fc.property(networkText(), actionsOn(0, 9), fc.constantFrom(0, undefined), (text, actions, budget) => {
      const netlist = circuit(text);
      expectSameSteps(netlist, new FastEngine(netlist, budget), actions);
    }),
  );
});

test("a bus with more transistors than a word has bits follows the plain engine", () => {
  const cells = Array.from({ length: 70 }, (_, k) => `i w${k} ; s 1 c${k} ; n 2 w${k} bus c${k} ;`);
  const netlist = circuit(`s 2 bus ; d 1 bus bus Vdd ; ${cells.join(" ")}`);
  fc.assert(
    fc.property(actionsOn(2, netlist.nodes.count), (actions) => {
      const closed = cells.map((_, k) => ["set", netlist.names.find(`w${k}`), 0]);
      expectSameSteps(netlist, new FastEngine(netlist), [...closed, ...actions]);
    }),
    { numRuns: 20 },
  );
});

test("any number of settings may come between two steps", () => {
  const netlist = circuit("i a ; s 1 y ; p 1 a Vdd y ; n 1 a Gnd y ;");
  const [a, y] = ["a", "y"].map((name) => netlist.names.find(name));
  const engine = createEngine(netlist);
  expect(engine).toBeInstanceOf(FastEngine);
  for (let count = 0; count < 100_000; count++) engine.set(a, count % 2);
  expect([engine.settle(1), engine.value(y)]).toEqual([true, 0]);
});

test("a ring oscillator stops one step past the limit", () => {
  const netlist = circuit("s 1 a ; d 1 a a Vdd ; n 2 a Gnd a ;");
  const engine = createEngine(netlist);
  engine.set(2, 0);
  expect([engine.settle(4), engine.value(2), engine.changed()]).toEqual([false, 1, [2]]);
});

testWith("corpus")("the 6502 passes through the plain engine's states, from all X into its program", () => {
  const netlist = corpusSim("netlists/6502/6502.sim");
  const boards = [new FastEngine(netlist), new PlainEngine(netlist)].map(
    (engine) => new Board(netlist, engine, loopingProgram()),
  );
  for (let halfCycle = 0; halfCycle < 400; halfCycle++) {
    for (const board of boards) board.halfCycle();
    expect(stateOf(boards[0].engine, netlist)).toBe(stateOf(boards[1].engine, netlist));
  }
  expect(boards[0].address).toBeGreaterThan(0);
});
