import fc from "fast-check";
import { expect, test } from "vitest";
import { programOf } from "../../../lib/analysis/analyze-shape.ts";
import { runProgram } from "../../../lib/analysis/program.ts";
import { members } from "../../../lib/collections/groups.ts";
import { shapesOf } from "../../../lib/netlist/shapes.ts";
import { bruteForceStep } from "../../support/brute-force.ts";
import { circuit } from "../../support/netlists.ts";
import { networkInState } from "../../support/random-networks.ts";

const BITS = { and: (a, b) => a & b, or: (a, b) => a | b };
const railsOf = (value) => [Number(value !== 0), Number(value !== 1)];

test("the formulas give the step that brute force gives", () => {
  fc.assert(
    fc.property(networkInState({ storage: 5, transistors: 10 }), ({ text, values }) => {
      const netlist = circuit(text);
      const expected = bruteForceStep(netlist, values);
      const { shapes, shapeOf, slots } = shapesOf(netlist);
      shapeOf.forEach((shape, subnetwork) => {
        const program = programOf(shapes[shape]);
        const nodes = [...members(slots, subnetwork)];
        const registers = new Int32Array(program.inputCount + program.isAnd.length);
        registers.set(nodes.flatMap((node) => railsOf(values[node])));
        runProgram(program, BITS, registers);
        const own = nodes.slice(2, 2 + shapes[shape].sizes.length);
        expect([...program.results].map((register) => registers[register])).toEqual(
          own.flatMap((node) => railsOf(expected[node])),
        );
      });
    }),
  );
});
