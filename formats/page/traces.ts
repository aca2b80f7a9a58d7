// Traces, from a simulation as it runs or from a counterexample.
import { packGroups } from "../../lib/collections/groups.ts";
import { isPort, isInput, isSupply, type Netlist, NONE, type NodeVector } from "../../lib/netlist/netlist.ts";
import type { RunObserver } from "../../lib/sim/observer.ts";
import type { Simulation } from "../../lib/sim/simulation.ts";
import { HIGH, X } from "../../lib/sim/values.ts";
import type { Circuit, VectorPorts } from "../../lib/sim/vectors.ts";
import type { Run } from "../../lib/ste/replay.ts";
import { signalsOf } from "../vcd/recorder.ts";
import { type Instant, type Named, type Trace, VALUE_BITS } from "./model.ts";

const MOST_MOMENTS = 100_000;
const MOST_CHANGES = 5_000_000;
const MOST_SIGNALS = 64;
/** In a flat layout every label is a port. With more than this, the inputs stand for them. */
const MOST_PORTS = 300;
export const MOST_TRACES = 20;

export function primaryNames({ names, nodes }: Netlist): string[] {
  return Array.from(nodes.flags, (_, node) => names.of(node));
}

class TraceBuilder {
  readonly times: string[] = [];
  /** What a script or an assertion names. */
  readonly mentioned = new Set<number>();
  readonly vectors = new Map<string, NodeVector>();
  /** Some moment was left out. */
  cut = false;
  private readonly values: Uint8Array;
  private readonly changedNodes: number[] = [];
  private readonly changes: number[] = [];

  constructor(readonly netlist: Netlist) {
    this.values = new Uint8Array(netlist.nodes.count).fill(X);
  }

  /** Begins a moment, unless the trace is full. */
  begin(time: string): boolean {
    this.cut ||= this.times.length >= MOST_MOMENTS || this.changes.length >= MOST_CHANGES;
    if (!this.cut) this.times.push(time);
    return !this.cut;
  }

  set(node: number, value: number): void {
    if (this.values[node] === value) return;
    this.values[node] = value;
    this.changedNodes.push(node);
    this.changes.push(((this.times.length - 1) << VALUE_BITS) | value);
  }

  /** Whether the last moment has just these values. */
  holds(valueOf: (node: number) => number): boolean {
    return this.times.length > 0 && this.values.every((value, node) => value === valueOf(node));
  }

  build(title: string): Named<Trace> {
    const { netlist, times } = this;
    const changes = packGroups(netlist.nodes.count, (add) =>
      this.changedNodes.forEach((node, at) => add(node, this.changes[at])),
    );
    return {
      title: this.cut ? `${title} (cut short after ${times.at(-1)})` : title,
      times,
      changes,
      signals: this.signals(),
      names: primaryNames(netlist),
    };
  }

  /** The mentioned nodes in order, and then the other ports; each as part of its bus, if it has one. */
  private signals(): NodeVector[] {
    const { netlist } = this;
    const ports = [...netlist.nodes.flags.keys()].filter((node) => isPort(netlist, node) || isInput(netlist, node));
    const others = ports.length > MOST_PORTS ? ports.filter((node) => isInput(netlist, node)) : ports;
    const wanted = new Set([...this.mentioned, ...others].filter((node) => !isSupply(netlist, node)));
    const buses = [...this.vectors.values(), ...signalsOf(netlist, netlist.vectors)].filter(
      ({ nodes }) => nodes.length > 1 && nodes.every((node) => wanted.has(node)),
    );
    const signals: NodeVector[] = [];
    for (const node of wanted) {
      if (signals.length === MOST_SIGNALS) break;
      const { name, nodes } = buses.find((bus) => bus.nodes.includes(node)) ?? {
        name: netlist.names.of(node),
        nodes: [node],
      };
      signals.push({ name, nodes });
      for (const bit of nodes) wanted.delete(bit);
    }
    return signals;
  }
}

export function counterexampleTrace(title: string, { netlist, moments }: Run): Named<Trace> {
  const builder = new TraceBuilder(netlist);
  for (const [time, { changed, after }] of moments.entries())
    if (builder.begin(String(time))) changed.forEach((node, at) => builder.set(node, after[at]));
  for (const side of ["givens", "expects"] as const)
    for (const moment of moments) for (const node of moment[side].keys()) builder.mentioned.add(node);
  return builder.build(title);
}

/** Keeps the state in which each phase ends, and any within a phase that a finding is about. */
export class TraceRecorder implements RunObserver {
  private readonly builders: TraceBuilder[] = [];
  private current?: TraceBuilder;
  private simulation?: Simulation;
  private lastVerified?: NodeVector;
  /** By row of a vector table, the moment at which its outputs were read. */
  private readonly rowMoments: number[] = [];
  private recalledRow?: number;

  /** Each network that a script reads has a trace of its own. */
  started(simulation: Simulation): void {
    this.simulation = simulation;
    if (simulation.netlist === this.current?.netlist) return;
    if (this.builders.at(-1)?.times.length === 0) this.builders.pop();
    this.current = this.builders.length < MOST_TRACES ? new TraceBuilder(simulation.netlist) : undefined;
    if (this.current) this.builders.push(this.current);
  }

  phaseEnded(simulation: Simulation): void {
    if (this.current?.times.length === 0) for (const { node } of simulation.clock) this.current.mentioned.add(node);
    this.sample(simulation);
  }

  inspected(how: "watch" | "get" | "verify", signal: NodeVector): void {
    if (how === "verify") this.lastVerified = signal;
    if (!this.current || this.current.vectors.has(signal.name)) return;
    this.current.vectors.set(signal.name, signal);
    for (const node of signal.nodes) this.current.mentioned.add(node);
  }

  vectorDefined(vector: NodeVector): void {
    this.inspected("get", vector);
  }

  /** A runner reads the outputs once a row, and then pulses the clock; so the moments can be named by their rows. */
  followTable({ clock, inputs, outputs }: VectorPorts, circuit: Circuit): Circuit {
    const { current, rowMoments } = this;
    if (!current) return circuit;
    for (const node of [clock, ...inputs, ...outputs]) if (node !== NONE) current.mentioned.add(node);
    if (outputs.length === 0) return circuit;
    const retime = (time: string): void => void (current.cut || (current.times[current.times.length - 1] = time));
    let edge = "";
    return {
      ...circuit,
      force(node, value) {
        if (node === clock && rowMoments.length > 0) edge = value === HIGH ? " ↑" : " ↓";
        circuit.force(node, value);
      },
      settle(limit) {
        const settled = circuit.settle(limit);
        retime(`row ${rowMoments.length}${edge}`);
        return settled;
      },
      value(node) {
        const moment = current.times.length - 1;
        if (rowMoments.at(-1) !== moment && !current.cut) retime(`row ${rowMoments.push(moment)}`);
        return circuit.value(node);
      },
    };
  }

  recallRow(row: number): void {
    this.recalledRow = row;
  }

  /** The instant of a finding that is being reported, if the trace holds it. */
  now(): Instant | undefined {
    const { current, simulation, recalledRow } = this;
    if (!current || !simulation) return undefined;
    const trace = this.builders.length - 1;
    if (recalledRow !== undefined)
      return recalledRow < this.rowMoments.length ? { trace, moment: this.rowMoments[recalledRow] } : undefined;
    const { network } = simulation;
    if (!current.holds((node) => network.value(node))) this.sample(simulation);
    return current.cut ? undefined : { trace, moment: current.times.length - 1 };
  }

  /** A failed verify may name a vector; these are its nodes. */
  nodesNamed(name: string): string[] {
    const { lastVerified, simulation } = this;
    if (!simulation || lastVerified?.name !== name) return [name];
    return lastVerified.nodes.map((node) => simulation.netlist.names.of(node));
  }

  traces(title: string): Named<Trace>[] {
    const used = this.builders.filter(({ times }) => times.length > 0);
    return used.map((builder, index) => builder.build(used.length > 1 ? `${title}, network ${index + 1}` : title));
  }

  private sample(simulation: Simulation): void {
    const { current } = this;
    if (!current?.begin(simulation.time())) return;
    const { network, netlist } = simulation;
    for (let node = 0; node < netlist.nodes.count; node++) current.set(node, network.value(node));
  }
}
