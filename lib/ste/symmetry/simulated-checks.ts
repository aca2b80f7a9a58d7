// Data and mixed symmetries, checked by symbolic simulation (Pandey and Bryant, VI-B).
import { programOf } from "../../analysis/analyze-shape.ts";
import { applyProgram, HIGH_RAIL, LOW_RAIL, railOf, slotOf } from "../../analysis/program.ts";
import { type Bdd, FALSE, not, TRUE } from "../../bdd/bdd.ts";
import { supportOf } from "../../bdd/queries.ts";
import { members } from "../../collections/groups.ts";
import { isInput, isSupply, type Netlist } from "../../netlist/netlist.ts";
import { partitionOf } from "../../netlist/partition.ts";
import { inputNodes } from "../../netlist/ports.ts";
import { FIRST_OWN_SLOT, GND_SLOT, readersOf, shapesOf, VDD_SLOT } from "../../netlist/shapes.ts";
import { VALUE_LETTERS } from "../../sim/values.ts";
import { definite, type Rails, scalarOf } from "../rails.ts";
import { SymbolicNetwork } from "../symbolic-network.ts";
import { carried, fixes, inverseOf, inverts, type NodeMap, targetOf } from "./node-map.ts";
import { reducedModel } from "./reduced-model.ts";

/** Why a declaration is false. */
export interface Witness {
  readonly reason: string;
  readonly node: string;
  /** Values of nodes that show it. */
  readonly counterexample?: Record<string, string>;
}

function letterOf(bdd: Bdd, { high, low }: Rails, ones: ReadonlySet<number>): string {
  const constant = (f: number): number => (bdd.evaluate(f, ones) ? TRUE : FALSE);
  return VALUE_LETTERS[scalarOf({ high: constant(high), low: constant(low) })];
}

function difference(bdd: Bdd, a: Rails, b: Rails): number {
  return bdd.or(bdd.xor(a.high, b.high), bdd.xor(a.low, b.low));
}

/** The nodes on whose variables the values depend. Node n has the variables 2n and 2n + 1. */
function nodesIn(bdd: Bdd, values: readonly Rails[]): number[] {
  const variables = values.flatMap(({ high, low }) => [high, low].flatMap((rail) => supportOf(bdd, rail)));
  return [...new Set(variables.map(slotOf))].sort((a, b) => a - b);
}

/** By own node of a subnetwork, its value one step after the state that `valueOf` gives. */
function stepOf(netlist: Netlist, bdd: Bdd, subnetwork: number, valueOf: (node: number) => Rails): Map<number, Rails> {
  const { shapes, shapeOf, slots } = shapesOf(netlist);
  const shape = shapes[shapeOf[subnetwork]];
  const nodes = members(slots, subnetwork);
  const results = applyProgram(programOf(shape), bdd, (register) => {
    const slot = slotOf(register);
    const value = slot > VDD_SLOT ? valueOf(nodes[slot]) : definite(slot === GND_SLOT ? FALSE : TRUE);
    return register === railOf(slot, HIGH_RAIL) ? value.high : value.low;
  });
  return new Map(
    Array.from(shape.sizes, (_, own) => [
      nodes[FIRST_OWN_SLOT + own],
      { high: results[railOf(own, HIGH_RAIL)], low: results[railOf(own, LOW_RAIL)] },
    ]),
  );
}

/** A state of 0, 1 and X from which a step and the map do not commute (definition 7), if there is one. */
export function stepWitness(netlist: Netlist, bdd: Bdd, map: NodeMap): Witness | undefined {
  const { names } = netlist;
  const { subnetworkOf } = partitionOf(netlist);
  const anyValue = (node: number): Rails => {
    const high = bdd.variable(2 * node);
    return { high, low: bdd.or(not(high), bdd.variable(2 * node + 1)) };
  };
  const imageValue = (node: number): Rails => {
    const origin = targetOf(inverseOf(map), node);
    return carried(map, origin, anyValue(origin));
  };
  const touched = new Set<number>();
  for (let node = 0; node < map.length; node++)
    if (!fixes(map, node)) for (const subnetwork of members(readersOf(netlist), node)) touched.add(subnetwork);

  const fromImage = new Map<number, Rails>();
  for (const subnetwork of touched)
    stepOf(netlist, bdd, subnetwork, imageValue).forEach((value, node) => fromImage.set(node, value));
  for (const subnetwork of touched) {
    for (const [node, value] of stepOf(netlist, bdd, subnetwork, anyValue)) {
      const target = targetOf(map, node);
      if (!touched.has(subnetworkOf[target])) throw new Error("a moved node is in no subnetwork that reads it");
      const [wanted, found] = [carried(map, node, value), fromImage.get(target) as Rails];
      const differs = difference(bdd, wanted, found);
      if (differs === FALSE) continue;
      const ones = bdd.witness(differs);
      const [own, other, expected] = [value, found, wanted].map((each) => letterOf(bdd, each, ones));
      const state = nodesIn(bdd, [value, found]).map((each) => [names.of(each), letterOf(bdd, anyValue(each), ones)]);
      return {
        reason: `a step makes ${names.of(node)} ${own}, but from the image of that state it makes ${names.of(target)} ${other}, not ${expected}`,
        node: names.of(node),
        counterexample: Object.fromEntries(state),
      };
    }
  }
  return undefined;
}

/**
 * Compares the values on which nodes settle from X, for inputs of 0 and 1 and for their image. The `required` nodes
 * must be functions of the inputs; the `optional` ones count only if they are. It returns the nodes that counted.
 */
export function settledDomain(
  design: Netlist,
  bdd: Bdd,
  map: NodeMap,
  required: readonly number[],
  optional: readonly number[],
): Set<number> | Witness {
  const { names } = design;
  const { netlist, kept, origins } = reducedModel(design, [...required, ...optional]);
  const inputValue = (node: number): Rails => definite(bdd.variable(2 * node));
  const network = new SymbolicNetwork(netlist, bdd);
  network.constrain(new Map(inputNodes(netlist).map((input) => [input, inputValue(origins[input])])));
  network.descend();
  network.settle();
  const valueOf = (node: number): Rails => network.railsOf(kept.get(node) as number);
  const unknownWhen = (node: number): number => bdd.and(valueOf(node).high, valueOf(node).low);
  const witness = (node: number, reason: string, values: readonly Rails[], ones: ReadonlySet<number>): Witness => {
    const inputs = nodesIn(bdd, values).map((each) => [names.of(each), letterOf(bdd, inputValue(each), ones)]);
    return { reason, node: names.of(node), counterexample: Object.fromEntries(inputs) };
  };

  for (const node of required) {
    if (unknownWhen(node) !== FALSE)
      return witness(
        node,
        `the inputs do not decide ${names.of(node)}`,
        [valueOf(node)],
        bdd.witness(unknownWhen(node)),
      );
  }
  const imageOfInput = (node: number): [number, number] => [
    2 * targetOf(map, node),
    bdd.variable(2 * node) ^ Number(inverts(map, node)),
  ];
  const underImage = bdd.composer(new Map(required.filter((node) => isInput(design, node)).map(imageOfInput)));
  const domain = new Set([...required, ...optional.filter((node) => unknownWhen(node) === FALSE)]);
  for (const node of domain) {
    if (isSupply(design, node)) continue;
    const target = targetOf(map, node);
    const [wanted, found] = [carried(map, node, valueOf(node)), definite(underImage(valueOf(target).high))];
    const differs = difference(bdd, wanted, found);
    if (differs === FALSE) continue;
    const ones = bdd.witness(differs);
    const [own, other, expected] = [valueOf(node), found, wanted].map((each) => letterOf(bdd, each, ones));
    const reason = `${names.of(node)} is ${own}, but for the image of the inputs ${names.of(target)} is ${other}, not ${expected}`;
    return witness(node, reason, [wanted, found], ones);
  }
  return domain;
}
