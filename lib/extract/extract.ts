import { flatten, type FlatLabel } from "../layout/flatten.ts";
import type { Layout } from "../layout/layout.ts";
import { NetlistBuilder } from "../netlist/builder.ts";
import { type Netlist, PORT } from "../netlist/netlist.ts";
import { usualRail } from "../netlist/supplies.ts";
import { type Channel, findChannels } from "./devices.ts";
import { Nets } from "./nets.ts";
import type { Technology } from "./technology.ts";

class Extraction {
  readonly builder = new NetlistBuilder();
  private readonly nodeOfNet = new Map<number, number>();
  private readonly nodeOfName = new Map<string, number>();

  constructor(
    private readonly nets: Nets,
    private readonly technology: Technology,
    private readonly unitsPerMicron: number,
  ) {}

  addLabel(label: FlatLabel): void {
    const { builder } = this;
    const net = this.netUnder(label);
    if (net === undefined) return this.warn("label-on-nothing", `label ${label.text} lies on no conductor`, [], label);
    const owner = this.nodeOfName.get(label.text);
    let node = this.nodeOfNet.get(net);
    if (owner !== undefined) {
      if (owner === node) return;
      this.warn("open-net", `the name ${label.text} is on nets that are not connected`, [label.text], label);
      if (node === undefined && usualRail(label.text)) this.nodeOfNet.set(net, owner);
      return;
    }
    if (node === undefined) node = this.addNode(net, label.text, label);
    else builder.addAlias(node, label.text);
    this.nodeOfName.set(label.text, node);
    if (label.depth === 0) builder.nodes.flags[node] |= PORT;
  }

  addChannel(channel: Channel): void {
    const terminals = [...channel.terminals].sort((a, b) => b[1] - a[1]);
    if (terminals.length === 0) return;
    if (terminals.length > 2)
      this.warn("channel-terminals", `a channel has ${terminals.length} terminals`, [], channel);
    const nodeOf = (net: number): number => this.nodeOfNet.get(net) ?? this.addNode(net, `n${net}#`, channel);
    const [[source], [drain] = [source]] = terminals;
    const transistor = this.builder.addTransistor(channel.type, nodeOf(channel.gate), nodeOf(source), nodeOf(drain));
    const width = terminals.reduce((sum, [, length]) => sum + length, 0) / 2;
    const columns = this.builder.transistors;
    columns.width[transistor] = width / this.unitsPerMicron;
    columns.length[transistor] = channel.area / width / this.unitsPerMicron;
    columns.x[transistor] = channel.x / this.unitsPerMicron;
    columns.y[transistor] = channel.y / this.unitsPerMicron;
  }

  /** A label belongs to a conductor made from its layer; on an unknown layer, to the uppermost conductor. */
  private netUnder({ layer, x, y }: FlatLabel): number | undefined {
    const { layers, conductors } = this.technology;
    const mask = Object.keys(layers).find((name) => layers[name].includes(layer));
    for (const [name, region] of this.nets.conductors) {
      if (mask !== undefined && !conductors[name].on.includes(mask)) continue;
      const [hit] = region.meeting([x, y, x, y]);
      if (hit) return this.nets.pieces.find(hit.piece);
    }
    return undefined;
  }

  private addNode(net: number, name: string, { x, y }: { x: number; y: number }): number {
    const node = this.builder.addNode(name);
    this.nodeOfNet.set(net, node);
    this.builder.nodes.x[node] = x / this.unitsPerMicron;
    this.builder.nodes.y[node] = y / this.unitsPerMicron;
    return node;
  }

  private warn(rule: string, message: string, nodes: string[], { x, y }: { x: number; y: number }): void {
    const place = { x: x / this.unitsPerMicron, y: y / this.unitsPerMicron };
    this.builder.findings.push({ rule, severity: "warning", message, nodes, place });
  }
}

export function extract(layout: Layout, technology: Technology): Netlist {
  const flat = flatten(layout);
  const nets = new Nets(flat, technology);
  const extraction = new Extraction(nets, technology, layout.unitsPerMicron);
  for (const label of flat.labels.toSorted((a, b) => a.depth - b.depth)) extraction.addLabel(label);
  for (const rule of technology.devices) for (const channel of findChannels(nets, rule)) extraction.addChannel(channel);
  return extraction.builder.build({ name: layout.top.name });
}
