// Extracts each cell once, children first. An instance stays a whole unless something laid over or beside it makes or
// changes a device or a conductor in it; then it is dissolved into its parent, one level at a time.
import type { Progress } from "../diagnostics/progress.ts";
import { withinEffort } from "../layout/effort.ts";
import { cellsUnder, copyCount, flatSize, forEachCopy } from "../layout/hierarchy.ts";
import type { Cell, Instance, Layout } from "../layout/layout.ts";
import { inverted, isUpright } from "../layout/transform.ts";
import { NONE } from "../netlist/netlist.ts";
import { Body } from "./body.ts";
import { Content, type Placement } from "./content.ts";
import { type Channel, electricalsOf, findChannels } from "./devices.ts";
import { type AttachedLabels, attachLabels } from "./labels.ts";
import { Limits } from "./limits.ts";
import type { Meeting } from "./meetings.ts";
import type { Plan } from "./plan.ts";
import { connect, type Neighbours, type Tools, toolsFor } from "./wiring.ts";

/** A cell as small as a via costs less as shapes than as an instance. */
const SMALL_CELL = 16;
const TICKS_PER_PROGRESS = 4096;

/** A cell, extracted. Its nets include those of its placements. */
export interface Circuit extends AttachedLabels {
  readonly cell: Cell;
  /** Its place in the order of extraction. */
  readonly number: number;
  readonly content: Content;
  readonly body: Body;
  /** By net, in picofarads. */
  readonly capacitance: Float64Array;
  /** Its own, without those of its placements. */
  readonly channels: readonly Channel[];
  /** These are as if flattened. */
  readonly channelCount: number;
  readonly labelCount: number;
  /** Of itself and the instances under it, those that have channels or labels. */
  readonly occurrenceCount: number;
}

type Counts = Pick<Circuit, "channelCount" | "labelCount" | "occurrenceCount">;

class CircuitFinder {
  private readonly circuits = new Map<Cell, Circuit>();
  private readonly tools: Tools;

  constructor(
    private readonly layout: Layout,
    private readonly plan: Plan,
    private readonly limits: Limits,
    tick: () => void,
  ) {
    this.tools = toolsFor(plan, layout.unitsPerMicron, tick);
  }

  /** The cells that it places must have been added. */
  add(cell: Cell): Circuit {
    const { plan, circuits, tools } = this;
    const number = circuits.size;
    const content = new Content(plan, cell, number, this.placementsOf(cell));
    const { body, own, neighbours } = this.settle(content);
    const capacitance = connect(body, own, neighbours, tools);
    const channels = plan.devices.flatMap((device) => findChannels(body.layers, device));
    for (const channel of channels) {
      const underGate = plan.layers[channel.plan.gate].capacitance;
      const extra = (electricalsOf(channel).capacitance ?? underGate) - underGate;
      if (channel.gate !== NONE) capacitance[channel.gate] += (extra * channel.area) / this.layout.unitsPerMicron ** 2;
    }
    const counts = { channelCount: channels.length, labelCount: content.labels.length, occurrenceCount: 0 };
    for (const placement of body.placements) addCounts(counts, placement.circuit, 1);
    if (counts.channelCount + counts.labelCount > 0) counts.occurrenceCount++;
    this.checkCounts(cell, counts);
    const circuit = { cell, number, content, body, capacitance, channels, ...attachLabels(content, body), ...counts };
    circuits.set(cell, circuit);
    return circuit;
  }

  /** Arrays are expanded only once they are known to be within the limits, and to hold something of the circuit. */
  private placementsOf(cell: Cell): Placement[] {
    const circuitOf = (instance: Instance): Circuit => this.circuits.get(instance.cell) as Circuit;
    const instances = cell.instances.filter((instance) => !isBlank(circuitOf(instance)));
    const counts = { channelCount: 0, labelCount: 0, occurrenceCount: 0 };
    let [copies, nets, strays] = [0, 0, 0];
    for (const instance of instances) {
      const count = copyCount(instance);
      addCounts(counts, circuitOf(instance), count);
      copies += count;
      nets += count * circuitOf(instance).capacitance.length;
      strays += count * circuitOf(instance).strays.length;
    }
    this.checkCounts(cell, counts);
    this.limits.add("instances", copies);
    this.limits.add("nets", nets);
    this.limits.add("labels", strays);

    const placements: Placement[] = [];
    for (const instance of instances) {
      const circuit = circuitOf(instance);
      forEachCopy(instance, (name, transform) => placements.push({ circuit, name, depth: 1, transform }));
    }
    return placements;
  }

  private checkCounts(cell: Cell, { channelCount, labelCount, occurrenceCount }: Counts): void {
    this.limits.checkCell(cell, "transistors", channelCount);
    this.limits.checkCell(cell, "labels", labelCount);
    this.limits.checkCell(cell, "occurrences", occurrenceCount);
  }

  private checkDissolving(placements: readonly Placement[]): void {
    let [shapes, instances, nets] = [0, 0, 0];
    for (const { circuit } of placements) {
      shapes += circuit.content.weight;
      instances += circuit.content.placements.length;
      nets += circuit.body.placedNetCount;
    }
    this.limits.add("dissolved", shapes);
    this.limits.add("instances", instances);
    this.limits.add("nets", nets);
  }

  /** Dissolves placements until the rest can each be taken as a whole. */
  private settle(content: Content): { body: Body; own: Body; neighbours: Neighbours } {
    const { plan, tools } = this;
    for (;;) {
      const { placements } = content;
      const isUnfit = new Uint8Array(placements.length).map((_, index) => Number(isBetterDissolved(placements[index])));
      if (!isUnfit.includes(1)) {
        const layers = content.layers(tools.overlay, tools.tick);
        const own = new Body(layers, [], plan);
        const body = placements.length === 0 ? own : new Body(layers, placements, plan);
        placements.forEach(({ circuit, transform }, index) => {
          if (tools.meetings.conflict(own, circuit.body, inverted(transform))) isUnfit[index] = 1;
        });
        const neighbours = this.neighbours(body, isUnfit);
        if (!isUnfit.includes(1)) return { body, own, neighbours };
      }
      this.checkDissolving(placements.filter((_, index) => isUnfit[index]));
      content.dissolve(isUnfit);
    }
  }

  /** Marks both of a pair as unfit if they conflict. The larger comes second, since the first's shapes are listed. */
  private neighbours({ places, placements }: Body, isUnfit: Uint8Array): Neighbours {
    const start = new Int32Array(placements.length + 1);
    const first: number[] = [];
    const meetings: Meeting[] = [];
    const sizes = placements.map(({ circuit }) => flatSize(circuit.cell));
    for (let index = 0; index < placements.length; index++) {
      for (let hit = 0, hits = places.searchAround(places, index); hit < hits; hit++) {
        const other = places.found[hit];
        if ((sizes[other] - sizes[index] || other - index) >= 0) continue;
        const meeting = this.tools.meetings.between(placements[other], placements[index]);
        if (!meeting) isUnfit[other] = isUnfit[index] = 1;
        else if (meeting.length > 0) {
          first.push(other);
          meetings.push(meeting);
        }
      }
      start[index + 1] = first.length;
      this.tools.tick();
    }
    return { start, first, meetings };
  }
}

function addCounts(sum: Record<keyof Counts, number>, counts: Counts, copies: number): void {
  sum.channelCount += copies * counts.channelCount;
  sum.labelCount += copies * counts.labelCount;
  sum.occurrenceCount += copies * counts.occurrenceCount;
}

/** Such as a logo, or fill on layers that carry no net. */
function isBlank({ content }: Circuit): boolean {
  return content.placements.length + content.labels.length === 0 && content.masks.every(({ count }) => count === 0);
}

function isBetterDissolved({ circuit, transform }: Placement): boolean {
  return !isUpright(transform) || (circuit.occurrenceCount === 0 && flatSize(circuit.cell) <= SMALL_CELL);
}

/** The circuit of the layout's top cell, and the names of the cells by their numbers. */
export function findCircuit(layout: Layout, plan: Plan, progress: Progress): { top: Circuit; cellNames: string[] } {
  const cells = cellsUnder(layout.top);
  const limits = new Limits(layout, cells);
  let [done, ticks] = [0, 0];
  const show = (): void => progress(`extracting ${cells[done].name}`, done, cells.length);
  const finder = new CircuitFinder(layout, plan, limits, () => {
    if (++ticks % TICKS_PER_PROGRESS === 0) show();
  });
  const tooCrowded = (): Error =>
    limits.refusal(`in cell ${cells[done].name}, too many shapes or instances lie on top of one another`);
  const circuits = withinEffort(limits.effort, tooCrowded, () =>
    cells.map((cell, number) => {
      done = number;
      show();
      return finder.add(cell);
    }),
  );
  return { top: circuits[circuits.length - 1], cellNames: cells.map(({ name }) => name) };
}
