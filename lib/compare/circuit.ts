import { type Groups, packGroups } from "../collections/groups.ts";
import { memoized } from "../collections/memo.ts";
import { type Netlist, TYPE_LETTERS } from "../netlist/netlist.ts";
import { concatenated, tabulate } from "./columns.ts";

/** Nets, and devices of three terminals whose source and drain may be exchanged. */
export interface Wiring {
  readonly netCount: number;
  readonly type: Int32Array;
  readonly gate: Int32Array;
  readonly source: Int32Array;
  readonly drain: Int32Array;
}

/**
 * A netlist as it is compared. A net stands for one or more nodes, and a device for one or more transistors.
 * A functional block is wired from the same parts: one more node, past the netlist's own, and for each pin one more
 * transistor, of a type that says which pin of which block, with its gate on the pin and its channel on that node.
 */
export interface Circuit extends Wiring {
  readonly netlist: Netlist;
  /** For each node; NONE if it is left out. */
  readonly netOf: Int32Array;
  /** For each net, its first node. */
  readonly nodeOf: Int32Array;
  /** For each transistor. */
  readonly deviceOf: Int32Array;
  /** For each device, its first transistor. */
  readonly transistorOf: Int32Array;
}

export const isTransistorType = (type: number): boolean => type < TYPE_LETTERS.length;

/** The netlist as it stands. Circuits that will be compared must share `pinTypes`. */
export function circuitOf(netlist: Netlist, pinTypes: Map<string, number>): Circuit {
  const { nodes, transistors, blocks } = netlist;
  const pins = blocks.flatMap(({ module, argument, inputs, outputs }, index) => {
    const body = nodes.count + index;
    return [body, ...inputs, ...outputs].map((node, pin) => {
      const key = JSON.stringify([module, argument, inputs.length, pin]);
      if (!pinTypes.has(key)) pinTypes.set(key, TYPE_LETTERS.length + pinTypes.size);
      return { type: pinTypes.get(key) as number, gate: node, source: body, drain: body };
    });
  });
  const column = (name: keyof (typeof pins)[number]): Int32Array =>
    concatenated(
      transistors[name],
      pins.map((pin) => pin[name]),
    );
  const nets = tabulate(nodes.count + blocks.length, (node) => node);
  const devices = tabulate(transistors.count + pins.length, (transistor) => transistor);
  return {
    netlist,
    netCount: nets.length,
    type: column("type"),
    gate: column("gate"),
    source: column("source"),
    drain: column("drain"),
    netOf: nets,
    nodeOf: nets,
    deviceOf: devices,
    transistorOf: devices,
  };
}

/** A terminal is numbered `TERMINALS * device + role`. */
export const TERMINALS = 3;
export const GATE = 0;
export const SOURCE = 1;
export const DRAIN = 2;

export const deviceAt = (terminal: number): number => (terminal / TERMINALS) | 0;

export function netAt({ gate, source, drain }: Wiring, terminal: number): number {
  const role = terminal % TERMINALS;
  return (role === GATE ? gate : role === SOURCE ? source : drain)[deviceAt(terminal)];
}

/** The net at the other end of the channel from a source or drain. */
export function netAcross({ source, drain }: Wiring, terminal: number): number {
  return (terminal % TERMINALS === SOURCE ? drain : source)[deviceAt(terminal)];
}

/** For each net, the terminals on it. */
export const terminalsOf = memoized(({ netCount, gate, source, drain }: Wiring): Groups =>
  packGroups(netCount, (add) => {
    for (let device = 0; device < gate.length; device++) {
      add(gate[device], TERMINALS * device + GATE);
      add(source[device], TERMINALS * device + SOURCE);
      add(drain[device], TERMINALS * device + DRAIN);
    }
  }),
);

/** Columns whose rows are equal for devices in parallel, once each net is called `nameOf[net]`. */
export function deviceRows({ type, gate, source, drain }: Wiring, nameOf: Int32Array): Int32Array[] {
  return [
    type,
    tabulate(type.length, (device) => nameOf[gate[device]]),
    tabulate(type.length, (device) => Math.min(nameOf[source[device]], nameOf[drain[device]])),
    tabulate(type.length, (device) => Math.max(nameOf[source[device]], nameOf[drain[device]])),
  ];
}
