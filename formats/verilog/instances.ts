// Connects an instance, or an array of them, to the ports of a module or a library cell.
import { counted, didYouMean } from "../../lib/diagnostics/wording.ts";
import type { Cell } from "../../lib/netlist/hierarchy.ts";
import { NONE } from "../../lib/netlist/netlist.ts";
import { usualRail } from "../../lib/netlist/supplies.ts";
import { indicesOf, type Nets, type Range, widthOf } from "./nets.ts";
import { type Expression, fitted, ownBits, type Signal, type SignalReader } from "./signals.ts";
import { BIT_COST, type Tokens } from "./tokens.ts";

/** A cell with Verilog's view of its ports: each is a list of indices into `cell.ports`. */
export interface Component {
  readonly cell: Cell;
  readonly ports: ReadonlyMap<string, readonly number[]>;
  /** The ports that connections without names go to. */
  readonly order: readonly string[];
  /** A SPICE cell's pins are case-blind, and a netlist may leave out its supplies. */
  readonly fromSpice: boolean;
}

export interface Instance {
  readonly name: string;
  readonly range?: Range;
  readonly start: number;
  readonly connections: readonly { port?: string; expression?: Expression; start: number }[];
}

/** SPICE pins "a[1]" and "a[0]", or "a<1>" and "a<0>", are also the bus a, highest index first. */
export function spiceComponent(cell: Cell, order?: readonly string[]): Component {
  const names = cell.ports.map((port) => cell.primaryNames[port]);
  const ports = new Map(names.map((name, pin) => [name.toLowerCase(), [pin]]));
  const bits = names.flatMap((name, pin) => {
    const [, bus, index] = /^(.+)[[<](\d+)[\]>]$/.exec(name.toLowerCase()) ?? [];
    return bus && !ports.has(bus) ? [{ bus, index: Number(index), pin }] : [];
  });
  for (const { bus, pin } of bits.sort((a, b) => b.index - a.index))
    (ports.get(bus) ?? ports.set(bus, []).get(bus))?.push(pin);
  return { cell, ports, order: order ?? names, fromSpice: true };
}

export class Connector {
  constructor(
    private readonly tokens: Tokens,
    private readonly nets: Nets,
    private readonly signals: SignalReader,
  ) {}

  /** The bits for each member of an array: all get the same, or each a slice. */
  shares(expression: Expression, width: number, members: number, start: number): Signal[] {
    if (members > 1 && expression.width === width * members) {
      const bits = ownBits(expression);
      return Array.from({ length: members }, (_, member) => bits.slice(member * width, (member + 1) * width));
    }
    this.tokens.spend(members * BIT_COST);
    // Only a constant may be cut or widened: for a net, that is nearly always a mistake.
    const bits =
      expression.width === width ? ownBits(expression) : fitted(expression, Math.max(width, expression.width));
    if (expression.width !== width && bits.some((bit) => bit >= 0)) {
      throw this.tokens.refusal(`expected ${counted(width, "bit")} here, not ${expression.width}`, start);
    }
    return new Array<Signal>(members).fill(bits.slice(-width));
  }

  place(component: Component, instance: Instance): void {
    const { tokens, nets } = this;
    const { cell, ports, fromSpice } = component;
    tokens.spend(
      widthOf(instance.range) * (1 + cell.ports.length * BIT_COST),
      widthOf(instance.range) * instance.name.length,
    );
    const names = instance.range
      ? indicesOf(instance.range).map((index) => `${instance.name}[${index}]`)
      : [instance.name];
    const nodes = names.map(() => new Array<number>(cell.ports.length).fill(NONE));
    const order = this.orderFor(component, instance);
    const connected = new Set<readonly number[]>();
    instance.connections.forEach(({ port, expression, start }, position) => {
      const name = port ?? order[position];
      if (name === undefined) throw tokens.refusal(`${cell.name} has only ${counted(order.length, "port")}`, start);
      const pins = ports.get(fromSpice ? name.toLowerCase() : name);
      // Libraries differ in whether their cells have pins for the wells.
      if (!pins && fromSpice && usualRail(name)) return;
      if (!pins) throw tokens.refusal(`${cell.name} has no port ${name}${didYouMean(name, component.order)}`, start);
      if (connected.has(pins)) throw tokens.refusal(`the port ${name} is connected twice`, start);
      connected.add(pins);
      if (!expression) return;
      this.shares(expression, pins.length, names.length, start).forEach((bits, member) => {
        bits.forEach((bit, at) => (nodes[member][pins[at]] = bit === NONE ? NONE : this.signals.nodeOf(bit)));
      });
    });
    names.forEach((name, member) => {
      const connections = nodes[member].map((node, pin) => {
        const rail = node === NONE && usualRail(cell.primaryNames[cell.ports[pin]]);
        return rail ? nets.rail(rail) : node;
      });
      nets.cell.addInstance(name, cell, connections);
    });
  }

  private orderFor({ order, fromSpice }: Component, { connections }: Instance): readonly string[] {
    const withoutSupplies = fromSpice && connections[0]?.port === undefined && connections.length < order.length;
    return withoutSupplies ? order.filter((name) => !usualRail(name)) : order;
  }
}
