import { strongComponents } from "../collections/strong-components.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { NetworkAnalysis } from "./network.ts";
import { NodeFormulas } from "./node-formulas.ts";
import type { Program } from "./program.ts";

/** The exact unit-step behaviour of as much of a network as can affect its outputs. */
export interface StepModel {
  /** The storage nodes that matter. Their slots follow those of the inputs. */
  readonly state: readonly number[];
  /** Its results are the next rails of `state`. */
  readonly program: Program;
}

/** `inputs` must be inputs of the netlist. Any others that it has are X. */
export function stepModelOf(netlist: Netlist, inputs: readonly number[], outputs: readonly number[]): StepModel {
  const analysis = new NetworkAnalysis(netlist, outputs);
  const feeders = (subnetwork: number): number[] => analysis.subnetworksOf(analysis.nodesRead(subnetwork));
  const cone = [...strongComponents(analysis.subnetworkCount, analysis.subnetworksOf(outputs), feeders)].flat();
  const state = cone.flatMap((subnetwork) => analysis.nodesKept(subnetwork));
  const formulas = new NodeFormulas(analysis, [...inputs, ...state]);
  return { state, program: formulas.compile(cone.flatMap((subnetwork) => [...formulas.step(subnetwork)])) };
}
