import { INPUT, type Netlist, NONE } from "../../netlist/netlist.ts";
import type { Engine } from "../engine.ts";
import { HIGH, LOW, X } from "../values.ts";
import { KERNEL } from "./compiled-kernel.js";
import { EntrySolver, supplyState } from "./entry-solver.ts";
import { Image, WORD } from "./image.ts";
import * as L from "./layout.ts";
import { TABLE_BUDGET_BYTES } from "./plans.ts";
import { Wiring } from "./wiring.ts";

/** The exports of kernel/index.ts. */
interface Kernel {
  start(): void;
  value(node: number): number;
  impose(node: number, value: number, driven: number): void;
  setSupplies(state: number): void;
  step(): number;
  settle(limit: number): number;
  endOfChanges(): number;
}

let kernelModule: WebAssembly.Module | undefined;

/** Tables for small subnetworks and a vicinity solver for large ones, run in WebAssembly. */
export class FastEngine implements Engine {
  private readonly kernel: Kernel;
  private readonly image: Image;
  private readonly nodeAt: Int32Array;
  private supplies = supplyState(HIGH, LOW);

  /** Throws a RangeError if there is not enough address space. */
  constructor(
    private readonly netlist: Netlist,
    tableBudget = TABLE_BUDGET_BYTES,
  ) {
    const wiring = new Wiring(netlist, tableBudget);
    const entries = new EntrySolver(netlist, wiring.tables);
    this.nodeAt = wiring.nodeAt;
    this.image = new Image(wiring);
    kernelModule ??= new WebAssembly.Module(Buffer.from(KERNEL, "base64"));
    this.kernel = new WebAssembly.Instance(kernelModule, {
      env: { memory: this.image.memory },
      tables: { solveEntry: (variant: number, index: number) => entries.solve(variant, index) },
    }).exports as unknown as Kernel;
    this.kernel.start();
    netlist.nodes.flags.forEach((flags, node) => {
      if (flags & INPUT) this.kernel.impose(node, node === netlist.vdd ? HIGH : node === netlist.gnd ? LOW : X, 1);
    });
  }

  value(node: number): number {
    return this.kernel.value(node);
  }

  set(node: number, value: number): void {
    this.impose(node, value, this.netlist.nodes.flags[node] & INPUT);
  }

  force(node: number, value: number): void {
    this.impose(node, value, 1);
  }

  release(node: number): void {
    this.set(node, this.value(node));
  }

  step(): boolean {
    return this.kernel.step() !== 0;
  }

  settle(limit: number): boolean {
    return this.kernel.settle(limit) !== 0;
  }

  changed(): number[] {
    const { image, nodeAt } = this;
    const nodes: number[] = [];
    const end = this.kernel.endOfChanges();
    for (let change = image.get(L.AT_CHANGES); change < end; change += L.CHANGE_BYTES) {
      let place = (image.get(change) - image.places) / WORD;
      for (let rest = image.get(change + WORD); rest !== 0; rest >>>= L.TRANSITION_BITS, place++)
        if (rest & L.TRANSITION_MASK) nodes.push(nodeAt[place]);
    }
    return nodes;
  }

  private impose(node: number, value: number, driven: number): void {
    const { vdd, gnd } = this.netlist;
    this.kernel.impose(node, value, driven);
    if (node !== vdd && node !== gnd) return;
    const supplies = supplyState(vdd === NONE ? HIGH : this.value(vdd), gnd === NONE ? LOW : this.value(gnd));
    if (supplies !== this.supplies) this.kernel.setSupplies((this.supplies = supplies));
  }
}
