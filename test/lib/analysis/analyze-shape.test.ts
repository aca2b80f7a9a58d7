import fc from "fast-check";
import { expect, test } from "vitest";
import { analyzeShape, programOf } from "../../../lib/analysis/analyze-shape.ts";
import { scrambled } from "../../../lib/analysis/formula-graph.ts";
import { applyProgram, BITS } from "../../../lib/analysis/program.ts";
import { allFaults } from "../../../lib/analysis/steady-state.ts";
import { members } from "../../../lib/collections/groups.ts";
import { withInputs } from "../../../lib/netlist/edit.ts";
import { partitionOf } from "../../../lib/netlist/partition.ts";
import { shapesOf } from "../../../lib/netlist/shapes.ts";
import { PlainEngine } from "../../../lib/sim/plain-engine.ts";
import { bruteForceStep } from "../../support/brute-force.ts";
import { railsOf } from "../../support/formulas.ts";
import { circuit } from "../../support/netlists.ts";
import { barrelShifter, sramColumn, tally } from "../../support/pass-networks.ts";
import { networkInState } from "../../support/random-networks.ts";

const NETWORKS = networkInState({ storage: 5, transistors: 10 });

function subnetworksOf(netlist) {
  const { shapes, shapeOf, slots } = shapesOf(netlist);
  return Array.from(shapeOf, (shape, subnetwork) => {
    const nodes = [...members(slots, subnetwork)];
    const transistors = members(partitionOf(netlist).transistors, subnetwork);
    return { shape: shapes[shape], nodes, own: nodes.slice(2, 2 + shapes[shape].sizes.length), transistors };
  });
}

const run = (program, slotValues) => [...applyProgram(program, BITS, (at) => railsOf(slotValues[at >> 1])[at & 1])];
const railsAt = (nodes, values) => nodes.flatMap((node) => railsOf(values[node]));

test("the formulas give the step that brute force gives", () => {
  fc.assert(
    fc.property(NETWORKS, ({ text, values }) => {
      const netlist = circuit(text);
      const expected = bruteForceStep(netlist, values);
      for (const { shape, nodes, own } of subnetworksOf(netlist))
        expect(
          run(
            programOf(shape),
            nodes.map((node) => values[node]),
          ),
        ).toEqual(railsAt(own, expected));
    }),
  );
});

test("a pruned program gives the same values without reading the nodes that it leaves out", () => {
  fc.assert(
    fc.property(NETWORKS, ({ text, values }) => {
      const netlist = circuit(text);
      const expected = bruteForceStep(netlist, values);
      for (const { shape, nodes, own } of subnetworksOf(netlist)) {
        const program = analyzeShape(
          shape,
          {},
          own.map((_, index) => index === 0),
        );
        const kept = program.kept.map((index) => own[index]);
        const known = nodes.map((node) => (own.includes(node) && !kept.includes(node) ? 2 : values[node]));
        expect(kept).toContain(own[0]);
        expect(run(program, known)).toEqual(railsAt(kept, expected));
      }
    }),
  );
});

test("fault variables give the step of the netlist with those faults built in", () => {
  fc.assert(
    fc.property(NETWORKS, fc.array(fc.nat(), { maxLength: 3 }), ({ text, values }, picks) => {
      const netlist = circuit(text);
      for (const { shape, nodes, own, transistors } of subnetworksOf(netlist)) {
        const faults = allFaults(shape);
        const present = picks.map((pick) => faults[pick % faults.length]);
        const ofKind = (kind) => present.filter((fault) => fault.kind === kind).map((fault) => fault.index);
        const [type, gate] = [netlist.transistors.type.slice(), netlist.transistors.gate.slice()];
        for (const index of ofKind("closed")) type[transistors[index]] = 2;
        for (const index of ofKind("open")) [type[transistors[index]], gate[transistors[index]]] = [0, netlist.gnd];
        const held = withInputs(
          netlist,
          ofKind("held").map((index) => own[index]),
        );
        const expected = bruteForceStep({ ...held, transistors: { ...held.transistors, type, gate } }, values);
        const slotValues = [
          ...nodes.map((node) => values[node]),
          ...faults.map((fault) => Number(present.includes(fault))),
        ];
        expect(run(analyzeShape(shape, { faults }), slotValues)).toEqual(railsAt(own, expected));
      }
    }),
  );
});

test("pruning changes no formula of the variants", () => {
  const variants = fc.record({ restoring: fc.boolean(), decay: fc.boolean(), faulty: fc.boolean() });
  fc.assert(
    fc.property(NETWORKS, variants, fc.noBias(fc.nat()), ({ text }, { faulty, ...modes }, seed) => {
      for (const { shape, own } of subnetworksOf(circuit(text))) {
        const variant = { ...modes, faults: allFaults(shape).slice(0, faulty ? 3 : 0) };
        const pruned = analyzeShape(
          shape,
          variant,
          own.map((_, index) => index === 0),
        );
        const lanes = (register) => (register < 2 ? -register : scrambled(seed + register));
        const [ours, all] = [pruned, analyzeShape(shape, variant)].map((program) => applyProgram(program, BITS, lanes));
        const rails = pruned.kept.flatMap((index) => [all[2 * index], all[2 * index + 1]]);
        const flags = modes.decay ? pruned.kept.map((index) => all[2 * own.length + index]) : [];
        expect([...ours]).toEqual([...rails, ...flags]);
      }
    }),
  );
});

test("restoring logic can only turn values into X", () => {
  fc.assert(
    fc.property(NETWORKS, ({ text, values }) => {
      for (const { shape, nodes } of subnetworksOf(circuit(text))) {
        const slotValues = nodes.map((node) => values[node]);
        const restoring = run(analyzeShape(shape, { restoring: true }), slotValues);
        expect(run(programOf(shape), slotValues).map((rail, at) => rail | restoring[at])).toEqual(restoring);
      }
    }),
  );
});

test.each([
  ["a Tally network of 5,000 transistors", tally(70), 500],
  ["a 32-bit barrel shifter", barrelShifter(32), 70],
  ["an SRAM column of 5,000 transistors", sramColumn(840), 10],
])("%s follows the solver, within its bound of operations per transistor", (_, text, bound) => {
  const netlist = circuit(text);
  const { shape, nodes, own } = subnetworksOf(netlist).reduce((a, b) => (b.own.length > a.own.length ? b : a));
  const program = programOf(shape);
  expect(program.isAnd.length / shape.type.length).toBeLessThan(bound);
  const length = netlist.nodes.count;
  // Few transistors conduct, so that not everything is joined.
  const state = fc.array(fc.constantFrom(0, 0, 0, 0, 0, 0, 1, 1, 1, 2), { minLength: length, maxLength: length });
  for (const values of fc.sample(state, 5)) {
    values.splice(0, 2, 1, 0);
    const engine = new PlainEngine(netlist);
    values.forEach((value, node) => engine.set(node, value));
    engine.step();
    expect(
      run(
        program,
        nodes.map((node) => values[node]),
      ),
    ).toEqual(own.flatMap((node) => railsOf(engine.value(node))));
  }
});
