import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { plainLogicOf } from "../../../lib/analysis/plain-logic.ts";
import { SettledLogic } from "../../../lib/analysis/settled-logic.ts";
import { PlainEngine } from "../../../lib/sim/plain-engine.ts";
import { layeredText } from "../../support/layered-networks.ts";
import { circuit } from "../../support/netlists.ts";
import { corpus, testWith } from "../../support/outside.ts";
import { design } from "../assign/bench-top.ts";
import { decodedShifter, tally } from "../../support/pass-networks.ts";
import { networkText } from "../../support/random-networks.ts";

const numbered = (stem, length) => Array.from({ length }, (_, index) => stem + index);
const bitsOf = (number, length) => Array.from({ length }, (_, bit) => (number >> bit) & 1);
const randomBits = (length) => fc.sample(fc.noBias(fc.nat(1)), length);

function logicOf(netlist, inputs, outputs) {
  const nodes = (names) => names.map((name) => netlist.names.find(name));
  return new SettledLogic(netlist, nodes(inputs), nodes(outputs), true);
}

function provedLogic(netlist, inputs, outputs) {
  const logic = logicOf(netlist, inputs, outputs);
  expect(logic.outputs.filter((node) => logic.definite[node] === 0)).toEqual([]);
  return logic;
}

function evaluate({ gates, outputs }, inputs) {
  const signals = [0, 1, ...inputs];
  for (const { kind, operands } of gates) {
    const [a, b] = operands.map((operand) => signals[operand]);
    signals.push(kind === "not" ? 1 - a : kind === "and" ? a & b : a | b);
  }
  return outputs.map((signal) => signals[signal]);
}

/** The output that the inputs give, when every other node starts at X. */
function settled(netlist, { inputs, outputs }, values) {
  const engine = new PlainEngine(netlist);
  inputs.forEach((node, index) => engine.set(node, values[index]));
  engine.settle(100);
  return engine.value(outputs[0]);
}

test.each([
  ["random networks", networkText({ transistors: 7 })],
  ["random layers of gates and switches", layeredText],
])("in %s, an output has the logic that the solver gives, or inputs that leave it X", (_, texts) => {
  const seen = new Set();
  fc.assert(
    fc.property(texts, (text) => {
      const netlist = circuit(text);
      const logic = logicOf(netlist, numbered("i", 3), ["s0"]);
      const [output] = logic.outputs;
      seen.add(logic.definite[output]);
      if (logic.definite[output] === 1) {
        const plain = plainLogicOf(logic);
        for (let row = 0; row < 8; row++)
          expect(evaluate(plain, bitsOf(row, 3))).toEqual([settled(netlist, logic, bitsOf(row, 3))]);
      } else {
        const ones = logic.counterexample(output);
        const values = logic.inputs.map((node) => Number(ones.has(node)));
        expect(settled(netlist, logic, values)).toBe(2);
      }
    }),
    { numRuns: 3 * fc.readConfigureGlobal().numRuns },
  );
  expect(seen.size).toBe(2);
});

test("a Tally network of 24 inputs is proved to count, in a few gates for each transistor", () => {
  const netlist = circuit(tally(24));
  const plain = plainLogicOf(provedLogic(netlist, numbered("x", 24), numbered("t24_", 25)));
  expect(plain.gates.length).toBeLessThan(8 * netlist.transistors.count);
  for (let count = 0; count <= 24; count++) {
    const [bits] = fc.sample(fc.shuffledSubarray(bitsOf(2 ** count - 1, 24), { minLength: 24 }), 1);
    expect(evaluate(plain, bits)).toEqual(bitsOf(2 ** count, 25));
  }
});

test("a 32-bit barrel shifter behind a decoder is proved to rotate, in a few gates for each transistor", () => {
  const netlist = circuit(decodedShifter(32));
  const plain = plainLogicOf(provedLogic(netlist, [...numbered("a", 5), ...numbered("d", 32)], numbered("y", 32)));
  expect(plain.gates.length).toBeLessThan(4 * netlist.transistors.count);
  for (let amount = 0; amount < 32; amount++) {
    const data = randomBits(32);
    const rotated = data.map((_, bit) => 1 - data.at(bit - amount));
    expect(evaluate(plain, [...bitsOf(amount, 5), ...data])).toEqual(rotated);
  }
});

testWith("corpus")("each sky130 cell's layout has its Liberty function, unless it holds state or floats", async () => {
  const cells = JSON.parse(readFileSync(corpus("layouts/sky130-hd/functions.json"), "utf8"));
  const [wrong, proved] = [[], []];
  for (const [cell, { pins, ...state }] of Object.entries(cells)) {
    const named = (direction) => Object.keys(pins).filter((name) => pins[name].direction === direction);
    const [inputs, outputs] = [named("input"), named("output")];
    if (outputs.length === 0) continue;
    const logic = logicOf(await design(`layouts/sky130-hd/gds/${cell}.gds`), inputs, outputs);
    const isPlain =
      Object.keys(state).length === 0 && outputs.every((name) => pins[name].function && !pins[name].three_state);
    const definite = logic.outputs.every((node) => logic.definite[node] === 1);
    if (definite !== isPlain) wrong.push(cell);
    if (!definite || !isPlain) continue;
    const plain = plainLogicOf(logic);
    const liberty = new Function(...inputs, `return [${outputs.map((name) => pins[name].function)}].map(Number)`);
    const rows = Array.from({ length: 2 ** inputs.length }, (_, row) => bitsOf(row, inputs.length));
    (rows.every((row) => `${evaluate(plain, row)}` === `${liberty(...row)}`) ? proved : wrong).push(cell);
  }
  expect([wrong, proved.length]).toEqual([[], 334]);
});
