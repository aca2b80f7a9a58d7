import { members } from "../collections/groups.ts";
import { D_TYPE, type Netlist, NONE } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { FIRST_OWN_SLOT, type Shape, shapesOf } from "../netlist/shapes.ts";
import { analyzeShape, type ShapeProgram } from "./analyze-shape.ts";
import { inputsRead, railOf, RAILS } from "./program.ts";
import type { Variant } from "./steady-state.ts";

/** The subnetworks that have one shape, and the same own nodes observed. They share an analysis. */
export class ShapeUse {
  private analysed?: ShapeProgram;
  private read?: number[];

  constructor(
    readonly shape: Shape,
    readonly observed: readonly boolean[],
    readonly variant: Variant,
  ) {}

  get program(): ShapeProgram {
    return (this.analysed ??= analyzeShape(this.shape, this.variant, this.observed));
  }

  /** The slots of the nodes, own or not, that the program reads. */
  get slotsRead(): readonly number[] {
    if (this.read) return this.read;
    const read = inputsRead(this.program);
    const slots = Array.from({ length: this.shape.slotCount - FIRST_OWN_SLOT }, (_, index) => FIRST_OWN_SLOT + index);
    return (this.read = slots.filter((slot) => RAILS.some((rail) => read[railOf(slot, rail)] === 1)));
  }
}

/** A netlist's pruned programs, made as they are needed. A node is observed if it is an output, or a gate elsewhere. */
export class NetworkAnalysis {
  readonly subnetworkOf: Int32Array;
  private readonly observed: Uint8Array;
  private readonly uses = new Map<string, ShapeUse>();
  private readonly useBySubnetwork: (ShapeUse | undefined)[];

  constructor(
    readonly netlist: Netlist,
    outputs: readonly number[],
    private readonly variantOf: (shape: Shape) => Variant = () => ({}),
  ) {
    const { count, type, gate, source, drain } = netlist.transistors;
    const subnetworkOf = (this.subnetworkOf = partitionOf(netlist).subnetworkOf);
    this.useBySubnetwork = new Array(partitionOf(netlist).count);
    this.observed = new Uint8Array(netlist.nodes.count);
    for (const node of outputs) this.observed[node] = 1;
    for (let transistor = 0; transistor < count; transistor++) {
      const subnetwork = Math.max(subnetworkOf[source[transistor]], subnetworkOf[drain[transistor]]);
      if (type[transistor] !== D_TYPE && subnetwork !== NONE && subnetwork !== subnetworkOf[gate[transistor]])
        this.observed[gate[transistor]] = 1;
    }
  }

  get subnetworkCount(): number {
    return this.useBySubnetwork.length;
  }

  /** The node in each of a subnetwork's slots. */
  nodesOf(subnetwork: number): Int32Array {
    return members(shapesOf(this.netlist).slots, subnetwork);
  }

  useOf(subnetwork: number): ShapeUse {
    return (this.useBySubnetwork[subnetwork] ??= this.findUse(subnetwork));
  }

  /** The nodes that a subnetwork's program computes. */
  nodesKept(subnetwork: number): number[] {
    const nodes = this.nodesOf(subnetwork);
    return this.useOf(subnetwork).program.kept.map((own) => nodes[FIRST_OWN_SLOT + own]);
  }

  /** The nodes, own or not, that it reads. */
  nodesRead(subnetwork: number): number[] {
    const nodes = this.nodesOf(subnetwork);
    return this.useOf(subnetwork).slotsRead.map((slot) => nodes[slot]);
  }

  /** The subnetworks of these nodes; inputs have none. */
  subnetworksOf(nodes: readonly number[]): number[] {
    return nodes.map((node) => this.subnetworkOf[node]).filter((subnetwork) => subnetwork !== NONE);
  }

  private findUse(subnetwork: number): ShapeUse {
    const { shapes, shapeOf } = shapesOf(this.netlist);
    const shape = shapes[shapeOf[subnetwork]];
    const nodes = this.nodesOf(subnetwork);
    const isObserved = (own: number): boolean => this.observed[nodes[FIRST_OWN_SLOT + own]] === 1;
    let key = `${shapeOf[subnetwork]}`;
    for (let own = 0; own < shape.sizes.length; own++) if (isObserved(own)) key += ` ${own}`;
    let use = this.uses.get(key);
    if (!use) {
      const observed = Array.from(shape.sizes, (_, own) => isObserved(own));
      this.uses.set(key, (use = new ShapeUse(shape, observed, this.variantOf(shape))));
    }
    return use;
  }
}
