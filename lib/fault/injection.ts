// One network that can be any of several faulty circuits (Schuster and Bryant, "Fault injection").
import { resized } from "../collections/grow.ts";
import { D_TYPE, INPUT, type Netlist } from "../netlist/netlist.ts";
import { type Defect, type Fault, readingTransistors, rewires } from "./fault.ts";

/** What a fault switches on. An `added` transistor is open in every other circuit. */
export type Switch =
  | Extract<Defect, { kind: "stuck" | "stuck-input" | "stuck-open" | "stuck-closed" }>
  | { readonly kind: "added"; readonly transistor: number };

/** A node that exists in one faulty circuit alone, as a piece of `origin`. */
export interface SplitNode {
  readonly node: number;
  readonly origin: number;
}

export interface Injection {
  /** The nodes and transistors of the original come first. Only the columns that simulation reads are extended. */
  readonly netlist: Netlist;
  /** By fault. */
  readonly switches: readonly (readonly Switch[])[];
  readonly splitNodes: readonly (readonly SplitNode[])[];
}

interface Device {
  type: number;
  strength: number;
  gate: number;
  source: number;
  drain: number;
}

const TERMINALS = ["gate", "source", "drain"] as const;

/** A transistor that a fault changes is opened, and a changed copy is added, so that no other circuit sees a trace. */
class Additions {
  readonly nodes: { flags: number; size: number }[] = [];
  readonly devices: Device[] = [];
  private readonly hard: number;

  constructor(private readonly netlist: Netlist) {
    this.hard = 1 + netlist.transistors.strength.reduce((most, strength) => Math.max(most, strength), 0);
  }

  add({ defects }: Fault): { switches: Switch[]; splitNodes: SplitNode[] } {
    const { netlist } = this;
    const switches: Switch[] = [];
    const splitNodes: SplitNode[] = [];
    const copies = new Map<number, Device>();
    const wires: Device[] = [];
    const removed = new Set<number>();
    const copyOf = (transistor: number): Device => {
      if (!copies.has(transistor)) copies.set(transistor, this.deviceAt(transistor));
      return copies.get(transistor) as Device;
    };
    const move = (transistors: readonly number[], from: number, to: number): void => {
      for (const copy of transistors.map(copyOf)) for (const end of TERMINALS) if (copy[end] === from) copy[end] = to;
    };
    const wire = (source: number, drain: number, strength = this.hard): number =>
      wires.push({ type: D_TYPE, strength, gate: source, source, drain });

    for (const defect of defects) {
      if (defect.kind === "stuck") switches.push(defect);
      else if (defect.kind === "short") wire(defect.node, defect.other, defect.strength);
      else if (defect.kind === "stuck-input") {
        const node = this.addNode(INPUT, 1);
        switches.push({ kind: "stuck", node, value: defect.value });
        move(readingTransistors(netlist, defect.node, defect.into), defect.node, node);
      } else if (defect.kind === "open") {
        const node = this.addNode(0, netlist.nodes.size[defect.node]);
        splitNodes.push({ node, origin: defect.node });
        move(defect.transistors, defect.node, node);
        if (defect.strength !== undefined) wire(defect.node, node, defect.strength);
      } else {
        copyOf(defect.transistor).type = D_TYPE;
        if (defect.kind === "stuck-open") removed.add(defect.transistor);
      }
    }
    for (const [transistor, copy] of copies) {
      switches.push({ kind: "stuck-open", transistor });
      if (!removed.has(transistor)) wires.push(copy);
    }
    for (const device of wires)
      switches.push({ kind: "added", transistor: netlist.transistors.count + this.devices.push(device) - 1 });
    return { switches, splitNodes };
  }

  extended(): Netlist {
    const { nodes, transistors } = this.netlist;
    const longer = <Column extends Uint8Array | Int32Array>(column: Column, values: number[]): Column => {
      const copy = resized(column, column.length + values.length);
      copy.set(values, column.length);
      return copy;
    };
    const ofNodes = (key: "flags" | "size"): number[] => this.nodes.map((node) => node[key]);
    const ofDevices = (key: keyof Device): number[] => this.devices.map((device) => device[key]);
    return {
      ...this.netlist,
      nodes: {
        ...nodes,
        count: nodes.count + this.nodes.length,
        flags: longer(nodes.flags, ofNodes("flags")),
        size: longer(nodes.size, ofNodes("size")),
      },
      transistors: {
        ...transistors,
        count: transistors.count + this.devices.length,
        type: longer(transistors.type, ofDevices("type")),
        strength: longer(transistors.strength, ofDevices("strength")),
        gate: longer(transistors.gate, ofDevices("gate")),
        source: longer(transistors.source, ofDevices("source")),
        drain: longer(transistors.drain, ofDevices("drain")),
      },
    };
  }

  private addNode(flags: number, size: number): number {
    return this.netlist.nodes.count + this.nodes.push({ flags, size }) - 1;
  }

  private deviceAt(t: number): Device {
    const { type, strength, gate, source, drain } = this.netlist.transistors;
    return { type: type[t], strength: strength[t], gate: gate[t], source: source[t], drain: drain[t] };
  }
}

/** Unless a fault rewires it, the netlist is the one given. */
export function inject(netlist: Netlist, faults: readonly Fault[]): Injection {
  if (!faults.some(rewires))
    return { netlist, switches: faults.map(({ defects }) => defects as Switch[]), splitNodes: faults.map(() => []) };
  const additions = new Additions(netlist);
  const added = faults.map((fault) => additions.add(fault));
  return {
    netlist: additions.extended(),
    switches: added.map(({ switches }) => switches),
    splitNodes: added.map(({ splitNodes }) => splitNodes),
  };
}
