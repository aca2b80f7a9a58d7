// Makes the netlist's nodes from the top cell's nets, and names them.
import { memoized } from "../collections/memo.ts";
import { StringTable } from "../collections/string-table.ts";
import type { Place } from "../diagnostics/finding.ts";
import type { NetlistBuilder } from "../netlist/builder.ts";
import { NONE, PORT } from "../netlist/netlist.ts";
import type { Circuit } from "./circuit.ts";
import type { Expansion, Occurrence } from "./expansion.ts";
import type { Plan } from "./plan.ts";
import type { Reports } from "./reports.ts";
import { RAILS, type Sighting, type Ties } from "./ties.ts";

const NANOMETRES_PER_MICRON = 1000;

/** A net's lowest shape among those that a cell's transistors are made of. */
interface Anchor extends Place {
  /** From its conductor and its corner in the cell, so that edits elsewhere leave it alone. */
  readonly name: string;
}

export class Nodes {
  /** By net, 1 if a gate, a source or a drain is on it. */
  readonly isUsed: Uint8Array;
  /** By the net that stands for tied nets. */
  private readonly nodeOfTie: Int32Array;
  /** The net to which each name was first given. */
  private readonly owners = new StringTable();
  /** By name, the other nets that bear it. */
  private readonly rivals = new Map<string, Set<number>>();
  private readonly anchorsOf = memoized((circuit: Circuit) => this.findAnchors(circuit));

  constructor(
    private readonly expansion: Expansion,
    private readonly ties: Ties,
    private readonly plan: Plan,
    private readonly builder: NetlistBuilder,
    private readonly reports: Reports,
  ) {
    this.nodeOfTie = new Int32Array(expansion.netCount).fill(NONE);
    const isUsed = (this.isUsed = new Uint8Array(expansion.netCount));
    for (const occurrence of expansion.occurrences) {
      for (const channel of occurrence.circuit.channels) {
        if (expansion.flawOf(occurrence, channel)) continue;
        const { gate, terminals } = channel;
        isUsed[expansion.net(occurrence, gate)] = 1;
        for (const { net } of terminals) isUsed[expansion.net(occurrence, net)] = 1;
      }
    }
  }

  /** NONE if the net has no node. */
  of(net: number): number {
    return this.nodeOfTie[this.ties.joined.find(net)];
  }

  /**
   * Makes a node of each net that has a label and matters: a transistor is on it, or it is a port or a supply.
   * A name on several nets goes to the first that has a transistor.
   */
  addLabelled(): void {
    const { expansion, isUsed, ties } = this;
    const matters = isUsed.slice();
    for (const rail of RAILS) for (const net of ties.supplies[rail].keys()) matters[net] = 1;
    const ports = expansion.top.labels.filter(({ placed }) => placed.depth === 0);
    for (const { net } of ports) matters[net] = 1;
    for (const { placed, net } of ports) if (isUsed[net]) this.claim(placed.name, net);

    const given = new Set<string>();
    const losers: Sighting[] = [];
    expansion.forEachLabel((label, net, occurrence, depth) => {
      if (!matters[net]) return;
      const name = occurrence.prefix + label.name;
      const owner = this.claim(name, net);
      if (owner !== NONE && owner !== net) return this.noteOpen(name, { label, occurrence, net, depth }, losers);
      if (depth === 0 ? given.has(name) : owner === net) return;
      if (depth === 0) given.add(name);
      this.addName(net, name, label, occurrence);
      if (depth === 0) this.builder.nodes.flags[this.of(net)] |= PORT;
    });
    const uses = new Map<string, number>();
    for (const { label, occurrence, net } of losers) {
      if (this.of(net) !== NONE) continue;
      const name = occurrence.prefix + label.name;
      const use = (uses.get(name) ?? 1) + 1;
      uses.set(name, use);
      this.addName(net, this.unique(name, use, net), label, occurrence);
    }
  }

  /** The node of a net of an occurrence's own transistor, made now if it has no label. */
  required(occurrence: Occurrence, ownNet: number): number {
    const net = this.expansion.net(occurrence, ownNet);
    const node = this.of(net);
    if (node !== NONE) return node;
    const anchor = this.anchorsOf(occurrence.circuit).get(ownNet) as Anchor;
    this.addName(net, this.unique(occurrence.prefix + anchor.name, 1, net), anchor, occurrence);
    return this.of(net);
  }

  addCapacitances(): void {
    const { capacitance } = this.expansion.top;
    if (!capacitance.some((picofarads) => picofarads > 0)) return;
    for (let net = 0; net < capacitance.length; net++)
      if (this.of(net) !== NONE) this.builder.addCapacitance(this.of(net), Math.max(0, capacitance[net]));
  }

  private addName(net: number, name: string, point: Place, occurrence: Occurrence): void {
    const { builder } = this;
    if (this.of(net) !== NONE) return builder.addAlias(this.of(net), name);
    const node = (this.nodeOfTie[this.ties.joined.find(net)] = builder.addNode(name));
    const { x, y } = this.expansion.place(occurrence, point);
    builder.nodes.x[node] = x;
    builder.nodes.y[node] = y;
  }

  /** Gives a name to a net, unless it has an owner. Returns that owner, or NONE. */
  private claim(name: string, net: number): number {
    const owner = this.owners.set(name, net);
    if (owner !== NONE && owner !== net) this.owners.set(name, owner);
    return owner;
  }

  /** A made-up name that nothing else has: "a#" for the first use, then "a#2#". */
  private unique(stem: string, use: number, net: number): string {
    for (; ; use++) {
      const name = use === 1 ? `${stem}#` : `${stem}#${use}#`;
      if (this.claim(name, net) === NONE) return name;
    }
  }

  private noteOpen(name: string, sighting: Sighting, losers: Sighting[]): void {
    const { label, occurrence, net } = sighting;
    const rivals = this.rivals.get(name) ?? new Set();
    if (rivals.has(net)) return;
    this.rivals.set(name, rivals.add(net));
    losers.push(sighting);
    this.reports.addOnce(`open ${label.cell} ${label.label.text}`, () => {
      const isTied = this.ties.joined.find(net) === this.ties.joined.find(this.owners.get(name));
      return {
        rule: "open-net",
        severity: "warning",
        message: `the name ${name} is on nets that are not connected${isTied ? ", which are taken as one" : ""}`,
        nodes: [name],
        place: this.expansion.place(occurrence, label),
        cell: label.cell,
      };
    });
  }

  private findAnchors({ body: { layers } }: Circuit): Map<number, Anchor> {
    const lowest = new Map<number, { layer: number; shape: number; left: number; bottom: number }>();
    for (const layer of new Set(this.plan.devices.flatMap(({ gate, diffusion }) => [diffusion, gate]))) {
      const shapes = layers[layer];
      for (let shape = 0; shape < shapes.count; shape++) {
        const [left, bottom] = [shapes.left(shape), shapes.bottom(shape)];
        const best = lowest.get(shapes.tags[shape]);
        if (!best || (bottom - best.bottom || left - best.left) < 0)
          lowest.set(shapes.tags[shape], { layer, shape, left, bottom });
      }
    }
    const spelled = (units: number): string =>
      String(Math.round((units / this.expansion.unitsPerMicron) * NANOMETRES_PER_MICRON)).replace("-", "n");
    const anchors = new Map<number, Anchor>();
    for (const [net, { layer, shape, left, bottom }] of lowest) {
      const [x, y] = layers[layer].middle(shape);
      anchors.set(net, { name: `${this.plan.layers[layer].name}_${spelled(left)}_${spelled(bottom)}`, x, y });
    }
    return anchors;
  }
}
