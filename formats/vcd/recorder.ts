import type { Finding } from "../../lib/diagnostics/finding.ts";
import { isGeneratedName } from "../../lib/netlist/names.ts";
import type { Netlist, NodeVector } from "../../lib/netlist/netlist.ts";
import type { RunObserver } from "../../lib/sim/observer.ts";
import type { Simulation } from "../../lib/sim/simulation.ts";
import { type VcdSignal, VcdWriter } from "./write.ts";

const BUS_BIT = /^(.+)\[(0|[1-9]\d*)\]$/;

/** The labelled nodes, with "a[1]" and "a[0]" as one bus, and the vectors. */
export function signalsOf({ names, nodes }: Netlist, vectors: Iterable<NodeVector>): VcdSignal[] {
  const signals = new Map<string, VcdSignal>();
  const buses = new Map<string, { index: number; node: number }[]>();
  for (let node = 0; node < nodes.count; node++) {
    for (const name of names.allOf(node).filter((each) => !isGeneratedName(each))) {
      const [, stem, index] = BUS_BIT.exec(name) ?? [];
      if (stem === undefined) signals.set(name, { name, nodes: [node] });
      else (buses.get(stem) ?? buses.set(stem, []).get(stem))?.push({ index: Number(index), node });
    }
  }
  for (const [stem, bits] of buses) {
    bits.sort((a, b) => b.index - a.index);
    const [high, low] = [bits[0].index, bits[bits.length - 1].index];
    if (high > low && high - low + 1 === bits.length && !signals.has(stem)) {
      signals.set(stem, { name: stem, nodes: bits.map(({ node }) => node), lowestBit: low });
    } else
      for (const { index, node } of bits)
        signals.set(`${stem}[${index}]`, { name: `${stem}[${index}]`, nodes: [node] });
  }
  for (const vector of vectors) signals.set(vector.name, vector);
  return [...signals.values()];
}

/** Writes the state in which each phase ends, at the time when that phase began. The first phase fixes the signals. */
export class VcdRecorder implements RunObserver {
  private netlist?: Netlist;
  private vectors: NodeVector[] = [];
  private writer?: VcdWriter;
  private time = 0;
  private abandoned = false;

  constructor(
    private readonly write: (text: string) => void,
    private readonly report: (finding: Finding) => void,
  ) {}

  started({ netlist }: Simulation): void {
    if (netlist === this.netlist) return;
    if (!this.writer) [this.netlist, this.vectors] = [netlist, [...netlist.vectors]];
    else if (!this.abandoned && [...netlist.names].join("\n") !== [...(this.netlist as Netlist).names].join("\n")) {
      this.abandoned = true;
      this.note("the waveforms end here, since another network was read");
    }
  }

  vectorDefined(vector: NodeVector): void {
    if (this.vectors.some(({ name }) => name === vector.name) && this.writer) return;
    this.vectors.push(vector);
    if (this.writer) this.note(`vector ${vector.name} is not in the waveforms; define it before the first phase`);
  }

  phaseEnded({ network, phaseLength }: Simulation): void {
    if (this.abandoned) return;
    this.begin()?.sample(Math.round(this.time), (node) => network.value(node));
    this.time += phaseLength;
  }

  finish(): void {
    this.begin()?.advance(Math.round(this.time));
  }

  private begin(): VcdWriter | undefined {
    const { netlist } = this;
    return (this.writer ??=
      netlist && new VcdWriter(signalsOf(netlist, this.vectors), this.write, { top: netlist.name }));
  }

  private note(message: string): void {
    this.report({ rule: "vcd", severity: "note", message, nodes: [] });
  }
}
