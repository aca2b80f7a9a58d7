// A partial pairing of the nets of two circuits that differ, and hashes of how each unpaired net stands towards it.
import { mix } from "../collections/classify.ts";
import type { Groups } from "../collections/groups.ts";
import { WorkList } from "../collections/work-list.ts";
import { NONE } from "../netlist/netlist.ts";
import { deviceAt, GATE, netAcross, netAt, TERMINALS, terminalsOf, type Wiring } from "./circuit.ts";
import { type Both, concatenated, tabulate } from "./columns.ts";

function sideBySide([a, b]: Both<Wiring>): Wiring {
  const nets = (name: "gate" | "source" | "drain"): Int32Array =>
    concatenated(
      a[name],
      tabulate(b.type.length, (device) => a.netCount + b[name][device]),
    );
  const type = concatenated(a.type, b.type);
  return { netCount: a.netCount + b.netCount, type, gate: nets("gate"), source: nets("source"), drain: nets("drain") };
}

/** Nets are numbered across both circuits: A's, and from `firstOfB`, B's. */
export class Alignment {
  readonly wiring: Wiring;
  readonly terminals: Groups;
  readonly firstOfB: number;
  readonly partner: Int32Array;
  /** For each terminal, a hash of its device's type and of the labels on its other terminals. */
  readonly view: Int32Array;
  /** For each net, the sum of its terminals' views. */
  readonly context: Int32Array;
  /** The unpaired nets whose contexts have changed. */
  readonly changed: WorkList;
  /** Terminals hashed so far. */
  work = 0;
  /** Partners share a label; that of every unpaired net is 0. */
  private readonly label: Int32Array;
  private readonly shape: Int32Array;
  private open: Int32Array;

  constructor(circuits: Both<Wiring>) {
    this.wiring = sideBySide(circuits);
    const { netCount, type } = this.wiring;
    this.terminals = terminalsOf(this.wiring);
    this.firstOfB = circuits[0].netCount;
    this.partner = new Int32Array(netCount).fill(NONE);
    this.view = new Int32Array(TERMINALS * type.length);
    this.context = new Int32Array(netCount);
    this.changed = new WorkList(netCount);
    this.label = new Int32Array(netCount);
    this.shape = new Int32Array(netCount);
    this.open = tabulate(netCount, (net) => net);
    for (let device = 0; device < type.length; device++) this.refresh(device);
  }

  isPaired(net: number): boolean {
    return this.partner[net] !== NONE;
  }

  /** A's come first. The next call overwrites them. */
  unpaired(): Int32Array {
    const { open, partner } = this;
    let count = 0;
    for (let at = 0; at < open.length; at++) if (partner[open[at]] === NONE) open[count++] = open[at];
    return (this.open = open.subarray(0, count));
  }

  pair(netOfA: number, netOfB: number): void {
    this.partner[netOfA] = netOfB;
    this.partner[netOfB] = netOfA;
    this.relabel(netOfA, netOfA + 1);
    this.relabel(netOfB, netOfA + 1);
  }

  /**
   * For each unpaired net, a hash of all within `depth` further nets, short of the paired ones. Valid until the next
   * call.
   */
  shapes(depth: number): Int32Array {
    const { shape, context } = this;
    const { start, items } = this.terminals;
    const nets = this.unpaired();
    for (let at = 0; at < nets.length; at++) shape[nets[at]] = context[nets[at]];
    this.work += nets.length;
    for (let round = 0; round < depth; round++) {
      const next = tabulate(nets.length, (index) => {
        const net = nets[index];
        let sum = 0;
        for (let at = start[net]; at < start[net + 1]; at++) sum = (sum + this.hashOf(items[at], shape)) | 0;
        return mix(shape[net], sum);
      });
      for (let at = 0; at < nets.length; at++) shape[nets[at]] = next[at];
    }
    return shape;
  }

  private relabel(net: number, label: number): void {
    const { start, items } = this.terminals;
    this.label[net] = this.shape[net] = label;
    for (let at = start[net]; at < start[net + 1]; at++) this.refresh(deviceAt(items[at]));
  }

  private refresh(device: number): void {
    for (let terminal = TERMINALS * device; terminal < TERMINALS * (device + 1); terminal++) {
      const net = netAt(this.wiring, terminal);
      const view = this.hashOf(terminal, this.label);
      this.context[net] += view - this.view[terminal];
      this.view[terminal] = view;
      if (!this.isPaired(net)) this.changed.add(net);
    }
  }

  private hashOf(terminal: number, values: Int32Array): number {
    const { type, gate, source, drain } = this.wiring;
    const device = deviceAt(terminal);
    this.work++;
    if (terminal % TERMINALS === GATE)
      return mix(mix(type[device], values[source[device]]) + mix(type[device], values[drain[device]]), 0);
    return mix(mix(~type[device], values[gate[device]]), values[netAcross(this.wiring, terminal)]);
  }
}
