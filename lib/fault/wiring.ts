// A network with some faults in it, as units that read and write signals. The first signals are the nodes.
import { NetworkAnalysis } from "../analysis/network.ts";
import type { ShapeFault } from "../analysis/steady-state.ts";
import { type Groups, members, packGroups } from "../collections/groups.ts";
import { resized } from "../collections/grow.ts";
import { D_TYPE, NONE } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import { FIRST_OWN_SLOT } from "../netlist/shapes.ts";
import type { Fault } from "./fault.ts";
import { inject, type Injection, type Switch } from "./injection.ts";
import type { TestAccess } from "./stimulus.ts";
import { type Alterations, type Unit, UnitCompiler } from "./unit.ts";

export interface Wiring extends Injection {
  readonly faults: readonly Fault[];
  /** By subnetwork. */
  readonly units: readonly Unit[];
  readonly signalCount: number;
  /** A signal that must be kept at 0. */
  readonly zero: number;
  /** By signal: the units that read it, and the one that computes it or NONE. */
  readonly readers: Groups;
  readonly ownerOf: Int32Array;
  /** Signals that must be 1 in the circuits where one of their faults is present, and 0 elsewhere. */
  readonly controls: ReadonlyMap<number, readonly number[]>;
  /** By storage node: a signal that must be 1 in the circuits where it is stuck or forced. */
  readonly holds: ReadonlyMap<number, number>;
}

const UNALTERED: Alterations = { faults: [], taps: [] };

/** Gives each site of a fault a signal, and sorts them by subnetwork. */
class Sites {
  readonly alterations = new Map<number, Alterations>();
  readonly controls = new Map<number, number[]>();
  readonly holds = new Map<number, number>();
  signalCount: number;
  private readonly signals = new Map<string, number>();

  constructor(
    private readonly analysis: NetworkAnalysis,
    firstSignal: number,
  ) {
    this.signalCount = firstSignal;
  }

  hold(node: number): void {
    const subnetwork = this.analysis.subnetworkOf[node];
    if (subnetwork === NONE || this.holds.has(node)) return;
    const signal = this.signalCount++;
    this.holds.set(node, signal);
    const index = this.analysis.nodesOf(subnetwork).indexOf(node) - FIRST_OWN_SLOT;
    this.of(subnetwork).faults.push({ kind: "held", index, signal });
  }

  add(site: Switch, fault: number): void {
    const { netlist, subnetworkOf } = this.analysis;
    if (site.kind === "stuck") return this.hold(site.node);
    if (site.kind === "stuck-input") {
      const subnetwork = subnetworkOf[site.into];
      const slot = this.analysis.nodesOf(subnetwork).indexOf(site.node);
      return this.control(`${subnetwork} ${slot} ${site.value}`, fault, (signal) =>
        this.of(subnetwork).taps.push({ slot, value: site.value, signal }),
      );
    }
    const { transistor } = site;
    const { type, source, drain } = netlist.transistors;
    const subnetwork = Math.max(subnetworkOf[source[transistor]], subnetworkOf[drain[transistor]]);
    const kind: ShapeFault["kind"] = site.kind === "stuck-closed" ? "closed" : "open";
    if (subnetwork === NONE || source[transistor] === drain[transistor]) return;
    if (kind === "closed" && type[transistor] === D_TYPE) return;
    const index = members(partitionOf(netlist).transistors, subnetwork).indexOf(transistor);
    this.control(kind + transistor, fault, (signal) =>
      this.of(subnetwork).faults.push({ kind, index, signal, inverted: site.kind === "added" }),
    );
  }

  private control(key: string, fault: number, connect: (signal: number) => void): void {
    let signal = this.signals.get(key);
    if (signal === undefined) {
      this.signals.set(key, (signal = this.signalCount++));
      this.controls.set(signal, []);
      connect(signal);
    }
    this.controls.get(signal)?.push(fault);
  }

  private of(subnetwork: number): Alterations {
    if (!this.alterations.has(subnetwork)) this.alterations.set(subnetwork, { faults: [], taps: [] });
    return this.alterations.get(subnetwork) as Alterations;
  }
}

/** Wires one netlist with group after group of faults, and shares what does not change. */
export class Wirer {
  private readonly compiler = new UnitCompiler();
  private readonly analysis: NetworkAnalysis;
  private readonly soundUnits: Unit[] = [];

  constructor(readonly access: TestAccess) {
    this.analysis = new NetworkAnalysis(access.netlist, access.observed);
  }

  wire(faults: readonly Fault[]): Wiring {
    const { observed, forced } = this.access;
    const injection = inject(this.access.netlist, faults);
    const { netlist, switches, splitNodes } = injection;
    const isOriginal = netlist === this.access.netlist;
    // A piece that an intermittent open cuts off takes its charge from its origin.
    const origins = splitNodes.flat().map(({ origin }) => origin);
    const analysis = isOriginal ? this.analysis : new NetworkAnalysis(netlist, [...observed, ...origins]);
    const zero = netlist.nodes.count;
    const sites = new Sites(analysis, zero + 1);
    for (const node of forced) sites.hold(node);
    switches.forEach((list, fault) => list.forEach((site) => sites.add(site, fault)));

    const compile = (subnetwork: number, alterations = UNALTERED): Unit =>
      this.compiler.compile(analysis.useOf(subnetwork), analysis.nodesOf(subnetwork), zero, alterations);
    const units = Array.from({ length: analysis.subnetworkCount }, (_, subnetwork) => {
      const alterations = sites.alterations.get(subnetwork);
      if (alterations || !isOriginal) return compile(subnetwork, alterations);
      return (this.soundUnits[subnetwork] ??= compile(subnetwork));
    });
    const { signalCount, controls, holds } = sites;
    const readers = packGroups(signalCount, (add) => {
      for (let unit = 0; unit < units.length; unit++) for (const signal of units[unit].reads) add(signal, unit);
    });
    const ownerOf = resized(analysis.subnetworkOf, signalCount, NONE);
    return { ...injection, faults, units, signalCount, zero, readers, ownerOf, controls, holds };
  }
}
