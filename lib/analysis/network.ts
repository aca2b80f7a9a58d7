import { members } from "../collections/groups.ts";
import { D_TYPE, type Netlist } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { FIRST_OWN_SLOT, type Shape, shapesOf } from "../netlist/shapes.ts";
import { analyzeShape, type ShapeProgram } from "./analyze-shape.ts";
import type { Variant } from "./steady-state.ts";

/** The subnetworks that have one shape, and the same own nodes observed. They share an analysis. */
export class ShapeUse {
  private analysed?: ShapeProgram;

  constructor(
    readonly shape: Shape,
    readonly observed: readonly boolean[],
    private readonly variant: Variant,
  ) {}

  get program(): ShapeProgram {
    return (this.analysed ??= analyzeShape(this.shape, this.variant, this.observed));
  }
}

/** A netlist's pruned programs, made as they are needed. A node is observed if it is an output, or a gate elsewhere. */
export class NetworkAnalysis {
  private readonly observed: Uint8Array;
  private readonly uses = new Map<string, ShapeUse>();

  constructor(
    readonly netlist: Netlist,
    outputs: readonly number[],
    private readonly variantOf: (shape: Shape) => Variant = () => ({}),
  ) {
    const { count, type, gate, source, drain } = netlist.transistors;
    const { subnetworkOf } = partitionOf(netlist);
    this.observed = new Uint8Array(netlist.nodes.count);
    for (const node of outputs) this.observed[node] = 1;
    for (let transistor = 0; transistor < count; transistor++) {
      const subnetwork = Math.max(subnetworkOf[source[transistor]], subnetworkOf[drain[transistor]]);
      if (type[transistor] !== D_TYPE && subnetwork !== subnetworkOf[gate[transistor]])
        this.observed[gate[transistor]] = 1;
    }
  }

  /** The node in each of a subnetwork's slots. */
  nodesOf(subnetwork: number): Int32Array {
    return members(shapesOf(this.netlist).slots, subnetwork);
  }

  useOf(subnetwork: number): ShapeUse {
    const { shapes, shapeOf, slots } = shapesOf(this.netlist);
    const shape = shapes[shapeOf[subnetwork]];
    const first = slots.start[subnetwork] + FIRST_OWN_SLOT;
    const isObserved = (own: number): boolean => this.observed[slots.items[first + own]] === 1;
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
