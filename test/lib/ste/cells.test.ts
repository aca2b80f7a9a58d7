import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readLiberty } from "../../../formats/liberty/read.ts";
import { SpiceLibrary } from "../../../formats/spice/library.ts";
import { resultText } from "../../../formats/ste/report.ts";
import { NONE } from "../../../lib/netlist/netlist.ts";
import { withSupplies } from "../../../lib/netlist/supplies.ts";
import { PlainEngine } from "../../../lib/sim/plain-engine.ts";
import { fixturesOf } from "../../../lib/ste/cells/fixture.ts";
import { proveCell } from "../../../lib/ste/cells/prove-cell.ts";
import { circuit, hostWith, sourceOf } from "../../support/netlists.ts";
import { corpus, testWith } from "../../support/outside.ts";
import { inverter, NAND } from "../../support/proofs.ts";

const cellOf = (inputs, output, storage = "") =>
  readLiberty(
    sourceOf(
      `cell (C) { pin (${inputs}) { direction : input; } pin (y) { direction : output; ${output} } ${storage} }`,
    ),
  )[0];
const PASS = "i a ; i b ; s 1 y ; n 1 b a y ;";
const FLIP_FLOP = `i a ; i b ; s 1 m ; s 1 mb ; s 1 s ; s 1 y ; p 2 b a m ; ${inverter("m", "mb")} n 2 b mb s ; ${inverter("s", "y")}`;
const ff = (clock) => `ff (S, SN) { clocked_on : "${clock}"; next_state : "a"; }`;
const latch = (enable) => `latch (S, SN) { enable : "${enable}"; data_in : "a"; }`;

test.each([
  [NAND, 'function : "!(a b)";', "", "C: proved"],
  [NAND, 'function : "!(a + b)";', "", "C: failed: at time 0, y is 1, not 0, when a = 0, b = 1"],
  [PASS, 'function : "a"; three_state : "!b";', "", "C: proved"],
  [PASS, 'function : "a";', "", "C: unknown"],
  [NAND, 'function : "!a"; three_state : "!b";', "", "three-state outputs are weakly pulled down"],
  [PASS, 'function : "S";', latch("b"), "C: proved"],
  [PASS, 'function : "S";', latch("!b"), "C: failed"],
  [PASS, 'function : "S";', ff("b"), "C: failed: at time 2, y is 1, not 0, when a = 001, b = 011"],
  [FLIP_FLOP, 'function : "S";', ff("b"), "C: proved"],
  [FLIP_FLOP, 'function : "SN";', ff("b"), "C: failed"],
  [FLIP_FLOP, 'function : "S";', ff("!b"), "C: failed"],
  [FLIP_FLOP, 'function : "S";', ff("0"), "C: vacuous: its description never gives y a value"],
  ["i a ; i b ;", 'function : "a";', "", "C: failed: the circuit has no pin y"],
  ["i a b ; s 1 y ;", 'function : "a";', "", "C: failed: input b is joined to a"],
])("%#: a cell is held to its description", (statements, output, storage, text) => {
  expect(resultText(proveCell(circuit(statements), cellOf("a, b", output, storage)))).toContain(text);
});

/** Each transistor removed, by joining its ends' columns, and each with its gate moved to another input. */
function* mutantsOf(netlist, inputs) {
  const changed = (column, transistor, node) => ({
    ...netlist,
    transistors: { ...netlist.transistors, [column]: netlist.transistors[column].with(transistor, node) },
  });
  const { count, source, gate } = netlist.transistors;
  for (let transistor = 0; transistor < count; transistor++) {
    yield changed("drain", transistor, source[transistor]);
    yield changed(
      "gate",
      transistor,
      inputs.filter((input) => input !== gate[transistor]).at(transistor % (inputs.length - 1)),
    );
  }
}

/** The outputs along walks that begin at every pattern and change one input at a time, by plain simulation. */
function responsesOf(netlist, cell) {
  const responses = [];
  let random = 1;
  for (const { netlist: wired } of fixturesOf(netlist, cell)) {
    const [inputs, outputs] = [cell.inputs.map(({ name }) => name), cell.outputs.map(({ pin }) => pin)].map((pins) =>
      pins.map((pin) => wired.names.find(pin)),
    );
    for (let start = 0; start < 2 ** inputs.length; start++) {
      const engine = new PlainEngine(wired);
      for (let time = 0, pattern = start; time < (cell.storage.length > 0 ? 60 : 1); time++) {
        inputs.forEach((node, bit) => engine.set(node, (pattern >> bit) & 1));
        const settled = engine.settle(200);
        responses.push(...outputs.map((node) => (settled ? engine.value(node) : NONE)));
        random = (random * 48271) % 0x7fffffff;
        pattern ^= 1 << (random % inputs.length);
      }
    }
  }
  return responses;
}

testWith("corpus")(
  "a sky130 cell with one transistor removed or rewired is proved only if it behaves as before",
  () => {
    const file = (path) => ({ name: path, bytes: readFileSync(corpus(`layouts/sky130-hd/${path}`)) });
    const cells = readLiberty(file("functions.json"));
    const tally = { proved: 0, caught: 0 };
    for (const stem of ["nand2_2", "xor2_1", "mux2_1", "fa_1", "ebufn_1", "dlrtp_1", "dfrtp_1", "dlclkp_1"]) {
      const cell = cells.find(({ name }) => name === `sky130_fd_sc_hd__${stem}`);
      const netlist = withSupplies(
        new SpiceLibrary(file(`spice/${cell.name}.spice`), hostWith(), {}).flatten(cell.name),
      );
      const truth = responsesOf(netlist, cell);
      for (const mutant of mutantsOf(
        netlist,
        cell.inputs.map(({ name }) => netlist.names.find(name)),
      )) {
        const proved = proveCell(mutant, cell).verdict === "proved";
        tally[proved ? "proved" : "caught"]++;
        if (!proved && cell.storage.length > 0) continue;
        expect(
          responsesOf(mutant, cell).every((value, at) => value === truth[at] || truth[at] === 2),
          stem,
        ).toBe(proved);
      }
    }
    expect(tally.caught).toBeGreaterThan(3 * tally.proved);
  },
);
