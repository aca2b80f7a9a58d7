// From a declaration to a symmetry that may be relied on, or to a witness against it (Pandey and Bryant, section VI).
import type { Bdd } from "../../bdd/bdd.ts";
import { findAutomorphism, type Obstacle } from "../../compare/isomorphism.ts";
import { isInput, type Netlist, NONE } from "../../netlist/netlist.ts";
import { outputNodes } from "../../netlist/ports.ts";
import type { SymmetryDeclaration } from "./declaration.ts";
import { type Moves, movesOf } from "./moves.ts";
import { nearestDifference, transistorText } from "./nearest-difference.ts";
import { entryFor, inverts, type NodeMap, targetOf } from "./node-map.ts";
import { settledDomain, stepWitness, type Witness } from "./simulated-checks.ts";
import { Split } from "./split.ts";

export interface Symmetry {
  readonly name: string;
  /** What the map keeps: the transistors; the function of a unit step; or the values on which some nodes settle. */
  readonly keeps: "structure" | "steps" | "settled";
  /** Where each node's value goes. */
  readonly image: NodeMap;
  /** Where the value goes that the gates on a node see. It differs from `image` only at captured nodes. */
  readonly gates: NodeMap;
  readonly captured: ReadonlySet<number>;
  /** If it keeps settled values: the storage nodes of which that is known. */
  readonly domain?: ReadonlySet<number>;
}

function obstacleWitness(netlist: Netlist, { nodes, transistor }: Obstacle): Witness {
  const node = netlist.names.of(nodes[0]);
  const part = transistor === NONE ? node : transistorText(netlist, transistor);
  return { reason: `with these moves, ${part} has no counterpart that is wired alike`, node };
}

function inputWitness(netlist: Netlist, map: NodeMap, named: Iterable<number>): Witness | undefined {
  const lost = [...named].find((node) => isInput(netlist, node) && !isInput(netlist, targetOf(map, node)));
  if (lost === undefined) return undefined;
  const [node, target] = [lost, targetOf(map, lost)].map((each) => netlist.names.of(each));
  return { reason: `${node} is an input and ${target} is not`, node };
}

function checkSettled(design: Netlist, bdd: Bdd, name: string, { map, named, captured }: Moves): Symmetry | Witness {
  const outputs = captured.size > 0 ? [] : outputNodes(design);
  const domain = inputWitness(design, map, named) ?? settledDomain(design, bdd, map, [...named, ...captured], outputs);
  if ("reason" in domain) return domain;
  return { name, keeps: "settled", image: map, gates: map, captured: new Set(), domain };
}

export function checkSymmetry(design: Netlist, bdd: Bdd, declaration: SymmetryDeclaration): Symmetry | Witness {
  const { name } = declaration;
  const moves = movesOf(design, declaration);
  if (declaration.settled) return checkSettled(design, bdd, name, moves);

  const split = new Split(design, moves);
  const { netlist, map, named } = split;
  const found = (keeps: Symmetry["keeps"], whole: NodeMap): Symmetry => ({
    name,
    keeps,
    captured: moves.captured,
    ...split.joined(whole),
  });
  const mismatch = inputWitness(netlist, map, named);
  if (mismatch) return mismatch;
  if (named.some((node) => inverts(map, node))) return stepWitness(netlist, bdd, map) ?? found("steps", map);
  const automorphism = findAutomorphism(
    netlist,
    named.map((node) => [node, targetOf(map, node)]),
  );
  if (!automorphism.found) return nearestDifference(netlist, map, named) ?? obstacleWitness(netlist, automorphism);
  return found(
    "structure",
    automorphism.nodes.map((target) => entryFor(target)),
  );
}
