import { variableSlot } from "../../analysis/node-formulas.ts";
import { type Program, railOf } from "../../analysis/program.ts";
import { SettledLogic } from "../../analysis/settled-logic.ts";
import { strongComponents } from "../../collections/strong-components.ts";
import { members } from "../../collections/groups.ts";
import { Refusal } from "../../diagnostics/finding.ts";
import { withInputs } from "../../netlist/edit.ts";
import { D_TYPE, isInput, type Netlist, NONE } from "../../netlist/netlist.ts";
import { partitionOf } from "../../netlist/partition.ts";
import type { VectorPorts, VectorResults, VectorRows, VectorRunner } from "../vectors.ts";
import { ifWebAssemblyWorks } from "../webassembly.ts";
import { compileLanes, LANE_BYTES, type LaneMachine, LANES } from "./lanes.ts";
import { lanesToRows, rowBuffer, rowsToLanes } from "./transpose.ts";

/** Loops with more gate nodes than this are taken to hold state, without the cost of an analysis. */
const LARGEST_LOOP = 32;

/** Runs rows 128 at a time, each on its own. */
export class BatchRunner implements VectorRunner {
  readonly machine: LaneMachine;

  constructor(
    private readonly ports: VectorPorts,
    program: Program,
    /** If not, a row with an X input may depend on the rows before it, and must not be run here. */
    readonly takesUnknowns: boolean,
  ) {
    this.machine = compileLanes(program);
  }

  run({ count, inputs }: VectorRows): VectorResults {
    const { machine } = this;
    const [inputWidth, outputWidth] = [this.ports.inputs.length, this.ports.outputs.length];
    const [given, computed] = [rowBuffer(inputWidth), rowBuffer(outputWidth)];
    const givenBytes = new Uint8Array(given.buffer);
    const inputLanes = machine.inputs.subarray(railOf(variableSlot(0), 0) * LANE_BYTES);
    const outputs = new Uint8Array(count * outputWidth);
    for (let row = 0; row < count; row += LANES) {
      givenBytes.set(inputs.subarray(row * inputWidth, (row + LANES) * inputWidth));
      rowsToLanes(given, inputWidth, inputLanes);
      machine.run();
      lanesToRows(machine.results, outputWidth, computed);
      outputs.set(new Uint8Array(computed.buffer, 0, Math.min(LANES, count - row) * outputWidth), row * outputWidth);
    }
    return { outputs, oscillations: [] };
  }
}

/** For each loop of subnetworks that gate one another, the nodes that close it. */
function* loopsOf(netlist: Netlist): Generator<number[]> {
  const { count, subnetworkOf, transistors } = partitionOf(netlist);
  const { type, gate } = netlist.transistors;
  const gatesOf = (subnetwork: number): number[] => {
    const nodes: number[] = [];
    for (const transistor of members(transistors, subnetwork))
      if (type[transistor] !== D_TYPE && subnetworkOf[gate[transistor]] !== NONE) nodes.push(gate[transistor]);
    return nodes;
  };
  const feeders = (subnetwork: number): number[] => gatesOf(subnetwork).map((node) => subnetworkOf[node]);
  for (const component of strongComponents(count, new Int32Array(count).keys(), feeders)) {
    const inside = new Set(component);
    const nodes = new Set(component.flatMap(gatesOf).filter((node) => inside.has(subnetworkOf[node])));
    if (nodes.size > 0) yield [...nodes];
  }
}

/**
 * A batch runner, if it can be proved to give what the scalar runner would: no output depends on earlier rows, and no
 * loop anywhere can oscillate.
 */
export function batchRunnerFor(original: Netlist, ports: VectorPorts): BatchRunner | undefined {
  if (ports.clock !== NONE) return undefined;
  const netlist = ports.inputs.every((node) => isInput(original, node)) ? original : withInputs(original, ports.inputs);
  const loops = [...loopsOf(netlist)];
  if (loops.some((nodes) => nodes.length > LARGEST_LOOP)) return undefined;
  const watched = [...ports.outputs, ...loops.flat()];
  try {
    const { exact, definite, formulas } = new SettledLogic(netlist, ports.inputs, watched);
    if (!watched.every((node) => exact[node] === 1 || definite[node] === 1)) return undefined;
    const program = formulas.compile(ports.outputs.flatMap((node) => formulas.of(node)));
    const takesUnknowns = watched.every((node) => exact[node] === 1);
    return ifWebAssemblyWorks(() => new BatchRunner(ports, program, takesUnknowns));
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
