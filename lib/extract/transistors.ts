// Makes the netlist's transistors from the channels of every occurrence.
import type { NetlistBuilder } from "../netlist/builder.ts";
import { NONE } from "../netlist/netlist.ts";
import { SUBSTRATE_NET } from "./body.ts";
import { type Channel, electricalsOf } from "./devices.ts";
import type { Expansion, Occurrence } from "./expansion.ts";
import type { Nodes } from "./nodes.ts";
import type { Reports } from "./reports.ts";

/** Sizes are rounded to this many parts of a micrometre, so that equal transistors have equal numbers. */
const SIZE_STEPS = 1e6;

/** A node beside a channel, with the length of the edge that they share. */
interface End {
  readonly node: number;
  length: number;
}

export class Transistors {
  /** By cell number, the value of the `cell` column. */
  private readonly cellIndices: number[] = [];
  /** By transistor, the net of its bulk, whose node may be made after it. */
  private readonly bulkNets: number[] = [];

  constructor(
    private readonly expansion: Expansion,
    private readonly nodes: Nodes,
    private readonly cellNames: readonly string[],
    private readonly builder: NetlistBuilder,
    private readonly reports: Reports,
  ) {}

  /** Every occurrence of a cell gives its transistors together and in the same order. */
  addAll(): void {
    for (const occurrence of this.expansion.occurrences)
      for (const channel of occurrence.circuit.channels) this.addChannel(channel, occurrence);
    this.addBulks();
  }

  private addChannel(channel: Channel, occurrence: Occurrence): void {
    const { terminals } = channel;
    const flaw = this.expansion.flawOf(occurrence, channel);
    if (flaw) return this.warn(channel, occurrence, [], `a channel has ${flaw}, and is left out`);
    const gate = this.nodes.required(occurrence, channel.gate);
    if (terminals.length <= 2) {
      const source = this.nodes.required(occurrence, terminals[0].net);
      const drain = this.nodes.required(occurrence, terminals[terminals.length - 1].net);
      return this.add(channel, occurrence, gate, source, drain, channel.width);
    }
    const ends: End[] = [];
    for (const { net, length } of terminals) {
      const node = this.nodes.required(occurrence, net);
      const end = ends.find((end) => end.node === node);
      if (end) end.length += length;
      else ends.push({ node, length });
    }
    this.addStar(channel, occurrence, gate, ends);
  }

  /** Joins the longest end to each other one. */
  private addStar(channel: Channel, occurrence: Occurrence, gate: number, ends: readonly End[]): void {
    const { width } = channel;
    if (ends.length <= 2) return this.add(channel, occurrence, gate, ends[0].node, ends[ends.length - 1].node, width);
    const message = `a channel has ${ends.length} terminals, and becomes ${ends.length - 1} transistors`;
    this.warn(channel, occurrence, ends, message);
    const hub = ends.reduce((longest, end) => (end.length > longest.length ? end : longest));
    for (const { node, length } of ends)
      if (node !== hub.node)
        this.add(channel, occurrence, gate, hub.node, node, (width * length) / (2 * width - hub.length));
  }

  private add(
    channel: Channel,
    occurrence: Occurrence,
    gate: number,
    source: number,
    drain: number,
    width: number,
  ): void {
    const { builder, expansion } = this;
    const transistor = builder.addTransistor(channel.type, gate, source, drain);
    const columns = builder.transistors;
    const scale = SIZE_STEPS / expansion.unitsPerMicron;
    columns.width[transistor] = Math.round(width * scale) / SIZE_STEPS;
    const length = channel.area / channel.width;
    columns.length[transistor] = Math.round(length * scale) / SIZE_STEPS;
    columns.resistance[transistor] = (electricalsOf(channel).resistance ?? NaN) * (length / width);
    const { x, y } = expansion.place(occurrence, channel);
    columns.x[transistor] = x;
    columns.y[transistor] = y;
    columns.cell[transistor] = this.cellIndices[channel.cell] ??= builder.cellIndex(this.cellNames[channel.cell]);
    this.bulkNets.push(channel.bulk === NONE ? NONE : expansion.net(occurrence, channel.bulk));
  }

  /** A bulk that is tied to nothing stays unknown. That is usual in a sketch, but not where other wells are tied. */
  private addBulks(): void {
    const { bulk, x, y } = this.builder.transistors;
    const floating = new Map<number, number>();
    let anyWellTied = false;
    this.bulkNets.forEach((net, transistor) => {
      if (net === NONE) return;
      bulk[transistor] = this.nodes.of(net);
      if (net === SUBSTRATE_NET) return;
      if (bulk[transistor] !== NONE) anyWellTied = true;
      else if (!floating.has(net)) floating.set(net, transistor);
    });
    for (const transistor of floating.values()) {
      this.reports.addOnce("floating-well", () => ({
        rule: "floating-well",
        severity: anyWellTied ? "warning" : "note",
        message: "a well that holds transistors is tied to nothing",
        nodes: [],
        place: { x: x[transistor], y: y[transistor] },
      }));
    }
  }

  private warn(channel: Channel, occurrence: Occurrence, ends: readonly End[], message: string): void {
    this.reports.addOnce(channel, () => ({
      rule: "channel-terminals",
      severity: "warning",
      message,
      nodes: ends.map(({ node }) => this.builder.primaryNames[node]),
      place: this.expansion.place(occurrence, channel),
      cell: this.cellNames[channel.cell],
    }));
  }
}
