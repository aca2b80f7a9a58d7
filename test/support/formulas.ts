import { analyzeShape } from "../../lib/analysis/analyze-shape.ts";
import { applyProgram, BITS } from "../../lib/analysis/program.ts";
import { members } from "../../lib/collections/groups.ts";
import { partitionOf } from "../../lib/netlist/partition.ts";
import { shapesOf } from "../../lib/netlist/shapes.ts";

export const railsOf = (value) => [Number(value !== 0), Number(value !== 1)];
export const valueOf = (high, low) => (high && low ? 2 : high ? 1 : low ? 0 : undefined);

/** Every assignment of `values` to the names. */
export const assignments = ([name, ...rest], values = [0, 1, 2]) =>
  name === undefined
    ? [{}]
    : assignments(rest, values).flatMap((tail) => values.map((value) => ({ [name]: value, ...tail })));

/** The analysis of the subnetwork that holds the first `observed` node, pruned to those nodes. */
export function analysed(netlist, observed, variant = {}) {
  const { shapes, shapeOf, slots } = shapesOf(netlist);
  const subnetwork = partitionOf(netlist).subnetworkOf[netlist.names.find(observed[0])];
  const shape = shapes[shapeOf[subnetwork]];
  const names = Array.from(members(slots, subnetwork), (node) => netlist.names.of(node));
  const own = names.slice(2, 2 + shape.sizes.length);
  const program = analyzeShape(
    shape,
    variant,
    own.map((name) => observed.includes(name)),
  );
  const kept = program.kept.map((index) => own[index]);
  const slotNames = [...names, ...own.map((name) => `${name}*`)];
  return {
    kept,
    operations: program.isAnd.length,
    /** New values by name. "p*" is the stale flag of p, and a node that is not given is X. */
    step(values) {
      const given = { Gnd: 0, Vdd: 1, ...values };
      const results = applyProgram(program, BITS, (register) => railsOf(given[slotNames[register >> 1]])[register & 1]);
      return Object.fromEntries([
        ...kept.map((name, k) => [name, valueOf(results[2 * k], results[2 * k + 1])]),
        ...(variant.decay ? kept.map((name, k) => [`${name}*`, results[2 * kept.length + k]]) : []),
      ]);
    },
  };
}
