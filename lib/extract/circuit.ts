// Extracts each cell once, children first. An instance stays a whole unless something laid over or beside it makes or
// changes a device or a conductor in it; then it is dissolved into its parent, one level at a time.
import { Refusal } from "../diagnostics/finding.ts";
import type { Progress } from "../diagnostics/progress.ts";
import { withinEffort } from "../layout/effort.ts";
import { cellsUnder, flatSize, ownSize } from "../layout/hierarchy.ts";
import type { Cell, Layout } from "../layout/layout.ts";
import { inverted, isUpright } from "../layout/transform.ts";
import { NONE } from "../netlist/netlist.ts";
import { Body, SUBSTRATE_NET } from "./body.ts";
import { Content, type PlacedLabel, type Placement, raised } from "./content.ts";
import { type Channel, electricalsOf, findChannels } from "./devices.ts";
import type { Meeting } from "./meetings.ts";
import { type Plan, SUBSTRATE_LAYER } from "./plan.ts";
import { connect, type Neighbours, type Tools, toolsFor } from "./wiring.ts";

/** Limits on the layout as if flattened. */
const MAX_FLAT_SIZE = 200_000_000;
const MAX_TRANSISTORS = 8_000_000;
const MAX_LABELS = 12_000_000;
/** A limit on the shapes that are extracted together as one cell. */
const MAX_CELL_SHAPES = 30_000_000;
/** A limit on the nets of placements, summed over all cells. */
const MAX_PLACED_NETS = 60_000_000;
/** The steps allowed to crowded searches: a fixed number, and more for each thing that the file draws or places. */
const BASE_EFFORT = 50_000_000;
const EFFORT_PER_ITEM = 300;
/** A cell as small as a via costs less as shapes than as an instance. */
const SMALL_CELL = 16;

export interface NetLabel {
  readonly placed: PlacedLabel;
  readonly net: number;
}

/** A cell, extracted. Its nets include those of its placements. */
export interface Circuit {
  readonly cell: Cell;
  /** Its place in the order of extraction. */
  readonly number: number;
  readonly content: Content;
  readonly body: Body;
  /** By net, in picofarads. */
  readonly capacitance: Float64Array;
  /** Its own, without those of its placements. */
  readonly channels: readonly Channel[];
  readonly labels: readonly NetLabel[];
  /** Labels that lie on nothing in this cell. Its parent may draw something under them. */
  readonly strays: readonly PlacedLabel[];
  /** With those of its placements. */
  readonly channelCount: number;
  readonly labelCount: number;
}

class CircuitFinder {
  private readonly circuits = new Map<Cell, Circuit>();
  private readonly tools: Tools;
  private placedNets = 0;

  constructor(
    private readonly layout: Layout,
    private readonly plan: Plan,
  ) {
    this.tools = toolsFor(plan, layout.unitsPerMicron);
  }

  /** The cells that it places must have been added. */
  add(cell: Cell): Circuit {
    const { plan, circuits, tools } = this;
    const number = circuits.size;
    const placements = cell.instances.map(({ cell, name, transform }): Placement => {
      return { circuit: circuits.get(cell) as Circuit, name, depth: 1, transform };
    });
    const content = new Content(plan, cell, number, placements);
    const { body, own, neighbours } = this.settle(content);
    let [placedChannels, placedLabels] = [0, 0];
    for (const { circuit } of body.placements) {
      placedChannels += circuit.channelCount;
      placedLabels += circuit.labelCount;
      this.placedNets += circuit.capacitance.length;
    }
    this.within(placedChannels, MAX_TRANSISTORS, "transistors");
    this.within(placedLabels, MAX_LABELS, "labels");
    this.within(this.placedNets, MAX_PLACED_NETS, "nets");

    const capacitance = connect(body, own, neighbours, tools);
    const channels = plan.devices.flatMap((device) => findChannels(body.layers, device));
    for (const channel of channels) {
      const underGate = plan.layers[channel.plan.gate].capacitance;
      const extra = (electricalsOf(channel).capacitance ?? underGate) - underGate;
      if (channel.gate !== NONE) capacitance[channel.gate] += (extra * channel.area) / this.layout.unitsPerMicron ** 2;
    }
    const channelCount = placedChannels + channels.length;
    const labelCount = placedLabels + content.labels.length;
    const { labels, strays } = this.attachLabels(content, body);
    const circuit = { cell, number, content, body, capacitance, channels, labels, strays, channelCount, labelCount };
    circuits.set(cell, circuit);
    return circuit;
  }

  /** Refuses a count that is past its limit. */
  within(count: number, limit: number, things: string): void {
    if (count <= limit) return;
    const message = `flattened, the layout has more than ${limit} ${things}; extract a part of it with --top`;
    throw new Refusal("too-large", message, { file: this.layout.file });
  }

  /** Dissolves placements until the rest can each be taken as a whole. */
  private settle(content: Content): { body: Body; own: Body; neighbours: Neighbours } {
    const { plan, tools } = this;
    for (;;) {
      const unfit = new Set(content.placements.filter(isBetterDissolved));
      if (unfit.size === 0) {
        const layers = content.layers(tools.overlay);
        const own = new Body(layers, [], plan);
        const body = content.placements.length === 0 ? own : new Body(layers, content.placements, plan);
        for (const placement of content.placements)
          if (tools.meetings.conflict(own, placement.circuit.body, inverted(placement.transform))) unfit.add(placement);
        const neighbours = this.neighbours(body, unfit);
        if (unfit.size === 0) return { body, own, neighbours };
      }
      let shapes = content.shapeCount;
      for (const { circuit } of unfit) shapes += circuit.content.shapeCount + circuit.content.placements.length;
      this.within(shapes, MAX_CELL_SHAPES, "shapes that cannot be extracted cell by cell");
      content.dissolve(unfit);
    }
  }

  /** Adds both of a pair to `unfit` if they conflict. The larger comes second, since the first's shapes are listed. */
  private neighbours({ places, placements }: Body, unfit: Set<Placement>): Neighbours {
    const start = new Int32Array(placements.length + 1);
    const first: number[] = [];
    const meetings: Meeting[] = [];
    const sizes = placements.map(({ circuit }) => flatSize(circuit.cell));
    for (let index = 0; index < placements.length; index++) {
      for (let hit = 0, hits = places.searchAround(places, index); hit < hits; hit++) {
        const other = places.found[hit];
        if ((sizes[other] - sizes[index] || other - index) >= 0) continue;
        const meeting = this.tools.meetings.between(placements[other], placements[index]);
        if (!meeting) unfit.add(placements[other]).add(placements[index]);
        else if (meeting.length > 0) {
          first.push(other);
          meetings.push(meeting);
        }
      }
      start[index + 1] = first.length;
    }
    return { start, first, meetings };
  }

  private attachLabels(content: Content, body: Body): Pick<Circuit, "labels" | "strays"> {
    const labels: NetLabel[] = [];
    const strays: PlacedLabel[] = [];
    const attach = (placed: PlacedLabel): void => {
      const net = netUnder(placed, body);
      if (net === NONE) strays.push(placed);
      else labels.push({ placed, net });
    };
    content.labels.forEach(attach);
    for (const placement of content.placements)
      for (const stray of placement.circuit.strays) attach(raised(stray, placement));
    return { labels, strays };
  }
}

function netUnder({ target, x, y }: PlacedLabel, body: Body): number {
  for (const layer of target.layers) {
    const net = layer === SUBSTRATE_LAYER ? SUBSTRATE_NET : body.netAt(layer, x, y);
    if (net !== NONE) return net;
  }
  return NONE;
}

function isBetterDissolved({ circuit, transform }: Placement): boolean {
  return (
    !isUpright(transform) || (circuit.channelCount + circuit.labelCount === 0 && flatSize(circuit.cell) <= SMALL_CELL)
  );
}

/** The circuit of the layout's top cell, and the names of the cells by their numbers. */
export function findCircuit(layout: Layout, plan: Plan, progress: Progress): { top: Circuit; cellNames: string[] } {
  const cells = cellsUnder(layout.top);
  const finder = new CircuitFinder(layout, plan);
  finder.within(flatSize(layout.top), MAX_FLAT_SIZE, "shapes");
  const effort = cells.reduce((steps, cell) => steps + EFFORT_PER_ITEM * ownSize(cell), BASE_EFFORT);
  let current = layout.top;
  const tooCrowded = (): Error =>
    new Refusal("too-large", `in cell ${current.name}, too many shapes or instances lie on top of one another`, {
      file: layout.file,
    });
  const circuits = withinEffort(effort, tooCrowded, () =>
    cells.map((cell, done) => {
      progress(`extracting ${cell.name}`, done, cells.length);
      return finder.add((current = cell));
    }),
  );
  return { top: circuits[circuits.length - 1], cellNames: cells.map(({ name }) => name) };
}
